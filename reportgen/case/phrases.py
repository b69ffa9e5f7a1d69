"""Parse what people type for a name or a ratio: `4 bochten 45`, `1 deel water op 2 delen mest`."""

import re
from collections.abc import Iterator
from itertools import product

_LONGEST = 200
_NUMERALS = {
    word: str(number)
    for words in (
        "een twee drie vier vijf zes zeven acht negen tien elf twaalf",
        "one two three four five six seven eight nine ten eleven twelve",
    )
    for number, word in enumerate(words.split(), 1)
} | {"één": "1"}
_NUMERAL = re.compile(rf"\b(?:{'|'.join(_NUMERALS)})(?= \S)")
_TIMES = r"(?:[x×*]|keer|maal|stuks?|st\.?|pcs\.?)"
_DEGREES = r"(?:°|º|graden|gr\.?|degrees?|deg\.?)"
_COUNTED = (
    re.compile(r"(?P<count>\d+) ?[x×*] ?(?P<rest>.+)"),
    re.compile(rf"(?P<count>\d+) (?:{_TIMES} )?(?!{_DEGREES}(?: |$))(?P<rest>.+)"),
    re.compile(rf"(?P<rest>.+?) ?\((?P<count>\d+) ?{_TIMES}\)"),
    re.compile(rf"(?P<rest>.+?) (?P<count>\d+) ?{_TIMES}"),
    re.compile(r"(?P<rest>.+?) [x×*] ?(?P<count>\d+)"),
)
_ANGLED = (
    re.compile(rf"(?P<rest>\D+?)(?: van| of)?[ _-]*(?P<angle>\d+(?:[.,]\d+)?) ?(?P<unit>{_DEGREES})?"),
    re.compile(rf"(?P<angle>\d+(?:[.,]\d+)?)[ -]?(?P<unit>{_DEGREES})?[ -]*(?P<rest>\D+)"),
)
# Without its unit any other number may be a size, as in `bocht 110`.
_USUAL_ANGLES = (11, 11.25, 15, 22, 22.5, 30, 45, 60, 67, 87, 88, 90, 180)
_PLURALS = (
    (r"'?s$", ""),
    (r"(?:es|en|ën)$", ""),
    (r"(.)\1en$", r"\1"),
    (r"ven$", "f"),
    (r"([aeou])([^aeiou])en$", r"\1\1\2"),
    (r"even$", "eef"),
)
_SHARE = r"(\d+(?:[.,]\d+)?) ?(?:deel|delen|parts?|kuub|m3|m³)? ?(?:of )?"
_WATER = rf"{_SHARE}water"
_SLURRY = rf"{_SHARE}(?:\w*mest|digestaat|slurry|manure|digestate)"
_TO = r" ?(?:op|per|bij|en|met|to|and|with|[:+,]) ?"
_FLUID = re.compile(
    r"(?P<name>\D+?)[ ,;(]*(?:(?:met|van|with|at|of) )?(?P<share>\d[\d.,]* ?(?:%|procent|percent)[^\d)]*)\)?"
)


def normalised(text: str) -> str:
    """Return the text in lower case, with single spaces, and with digits for numerals such as `twee`."""
    text = " ".join(text[:_LONGEST].lower().split())
    return _NUMERAL.sub(lambda word: _NUMERALS[word[0]], text)


def split_list(text: str) -> list[str]:
    """Return the items of a text like `4 bochten, afsluiter en uitloop`."""
    parts = re.split(r"(?<!\d),|,(?!\d+ ?[°g])|[;+\n]|(?<!be)(?<!be-) (?:en|and) ", text)
    return [part.strip() for part in parts if part.strip()]


def split_count(text: str) -> tuple[str, str]:
    """Return the count in `6x bocht 90` or `bocht 90 (6x)`, which may be empty, and the rest."""
    text = normalised(text)
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _COUNTED)), None)
    return (match["count"], match["rest"]) if match else ("", text)


def split_angle(text: str) -> tuple[str, str]:
    """Return the angle in `bochten van 45 graden` or `45° bend`, which may be empty, and the rest."""
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _ANGLED)), None)
    if match and (match["unit"] or float(match["angle"].replace(",", ".")) in _USUAL_ANGLES):
        return match["angle"], match["rest"]
    return "", text


def singulars(text: str) -> Iterator[str]:
    """Return the text itself, and everything of which it could be the Dutch or English plural."""
    words = re.split("[ _-]+", text, maxsplit=3)
    forms = [dict.fromkeys([word, *(re.sub(*rule, word) for rule in _PLURALS)]) for word in words]
    return (" ".join(combination) for combination in product(*forms))


def water_to_slurry(text: str) -> str:
    """Return a dilution in words as `water:slurry`, whichever comes first. Other text is unchanged."""
    words = normalised(text)
    if match := re.fullmatch(_WATER + _TO + _SLURRY, words):
        return f"{match[1]}:{match[2]}"
    if match := re.fullmatch(_SLURRY + _TO + _WATER, words):
        return f"{match[2]}:{match[1]}"
    return {"half om half": "1:1", "geen": "0 %", "none": "0 %"}.get(words, text)


def split_dry_matter(text: str) -> tuple[str, str]:
    """Return the name in `rundveemest, 8 % ds`, and the percentage, which may be empty."""
    match = _FLUID.fullmatch(text.strip()) if len(text) <= _LONGEST else None
    return (match["name"], match["share"]) if match else (text, "")
