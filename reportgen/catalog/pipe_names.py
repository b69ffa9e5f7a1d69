"""Parse the name of a pipe or hose as people write it, in any order: `110 mm tyleen`, `PVC ø125 10 bar`."""

import re
from dataclasses import dataclass

from reportgen.language.terms import name_for

HOSES = ("drag-hose", "supply-hose")
_LONGEST = 100
_NUMBER = r"\d{1,4}(?:\.\d{1,2})?"
# Each part is taken out of the text in turn. What is left names the material.
_PARTS = (
    ("family", r"(?<![a-z])(?:hd)?pe[ -]?100(?![\d.]| ?(?:mm|x))"),
    # PE 40 is a size, unless another follows.
    ("other", r"(?<![a-z])(?:hd)?(pe[ -]?(?:80\b(?! ?mm)|40(?= -? ?ø? ?\d{2,3}(?![\d.]| ?(?:bar|ato)))))"),
    ("PN", rf"pn ?({_NUMBER})"),
    ("PN", rf"({_NUMBER}) ?(?:bar|ato)\b"),
    ("SN", rf"sn ?({_NUMBER})"),
    ("SDR", rf"sdr ?({_NUMBER})"),
    ("wall", rf"(?<=[\dm]) ?[x×] ?({_NUMBER})(?: ?mm)?"),
    ("inch", rf"({_NUMBER})[ -]?(?:duims?|inch|in\b|\"|”|'')"),
    ("length", rf"({_NUMBER}) ?(?:m|meter|metres?)\b"),
    ("size", rf"({_NUMBER})(?: ?(?:mm|millimeter)\b)?"),
)
_NO_MATERIAL = re.compile(
    r"(?:(?:pers|druk|water|mest)?(?:buis|buizen|leiding|pijp)|pipe|pressure)\b"
    r"|\b(?:ø|d|rond|van|of|diameter|klasse|class|rc|bestaande?|nieuwe?|existing|new)\b|[ø⌀(),]"
)
_SEWER = re.compile(r"riool|riolering|sewer")
_HOSE = re.compile(r"(?:slang|darm)\b|\bhose\b|lay[ -]?flat")
_FLAT = re.compile(r"\bplatte\b|lay[ -]?flat|\btpu\b")
_FAMILIES = {"pvc": "PVC", "pe100": "PE100"}


@dataclass(frozen=True)
class PipeName:
    """The parts of a pipe's name. A part that the name leaves out is empty.

    `words` is the material as it was written, and `family` the catalogue's name for it. A name `is_clear` if
    it says nothing twice and has no part that does not belong in a name, such as a length.
    """

    words: str
    family: str
    size: str
    inch: str
    grade: str
    wall: str
    is_sewer: bool
    is_hose: bool
    is_clear: bool


def read_name(name: str) -> PipeName:
    text = " ".join(re.sub(r"(?<=\d),(?=\d)", ".", name[:_LONGEST].lower().replace("_", " ")).split())
    text = re.sub(r" ?(?:½|\b1/2\b)", ".5", text)
    matches: list[tuple[str, str]] = []
    for part, pattern in _PARTS:
        matches += [(part, value.removesuffix(".0")) for value in re.findall(pattern, text)]
        text = re.sub(pattern, " ", text)
    parts, is_sewer, is_hose = dict(matches), bool(_SEWER.search(text)), bool(_HOSE.search(text))
    words = " ".join(_NO_MATERIAL.sub(" ", _SEWER.sub(" ", text)).replace("-", " ").split())
    words = parts.get("other", words)
    grades = [part + value for part, value in matches if part in ("PN", "SN", "SDR")]
    is_unambiguous = (
        len(parts) == len(matches) and "length" not in parts and not {"inch", "size"} <= parts.keys()
    )
    return PipeName(
        words,
        _family(words, "family" in parts, is_sewer or "SN" in parts),
        parts.get("size", ""),
        parts.get("inch", ""),
        grades[0] if grades else "",
        parts.get("wall", ""),
        is_sewer,
        is_hose,
        is_unambiguous and len(name) <= _LONGEST and (len(grades) < 2 or grades[1].startswith("SDR")),
    )


def is_any_flat_hose(name: PipeName) -> bool:
    """Return whether the name is that of a hose, without saying which kind or material."""
    return name.is_hose and _FLAT.sub("", name.words).strip() in ("", "slang", "darm", "hose", "mestslang")


def _family(words: str, is_pe100: bool, is_sewer: bool) -> str:
    if not words:
        return "PE100" if is_pe100 else "PVC" if is_sewer else ""
    if is_pe100:
        return "PE100" if name_for(words, "material", ("pe100",)) else ""
    material = name_for(words.removesuffix("slang"), "material", _FAMILIES)
    return _FAMILIES[material] if material else name_for(_FLAT.sub("", words), "hose", HOSES) or ""
