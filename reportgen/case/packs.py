"""Reads how many metres or pieces a listed price is for, from a unit such as `rol 100 m` or `10 st`."""

import re

from reportgen.reading.numbers import Measure
from reportgen.reading.price_names import LENGTH, PACKS
from reportgen.reading.raw import Place, Refusal, Scalar

# No roll is longer than this, so a bare 5000 is probably in millimetres, and is not taken.
_METRES, _COUNT = Measure("5 m", 0.1, 2000), Measure("10", 1, 10_000)
_PIECES = r"st|stk|stuks?|pcs?|pieces?|ea|each|units?|x"
# A number counts pieces unless another unit follows it, or it is the power in m2 or m3.
_NUMBER_OF_PIECES = re.compile(
    rf"(?<![\d.,])(?<!\bm)(\d[\d.,]{{0,9}}+)(?:(?!\s*[^\W\d])|\s*(?:{_PIECES}|{PACKS}|per)\b)", re.IGNORECASE
)
_ONLY_A_LENGTH = re.compile(rf"(?:per |/)?(?:{LENGTH.pattern})\.?", re.IGNORECASE)


def is_length(unit: str) -> bool:
    """Return whether the unit is only a length, such as `m` or `100 m`. A roll of 100 m is a piece too."""
    return _ONLY_A_LENGTH.fullmatch(unit) is not None


def metres_in(unit: str, place: Place) -> float | None:
    """Return the one length that the unit names, or None."""
    lengths = list(LENGTH.finditer(unit))
    if len(lengths) != 1 or re.search(r"\d", LENGTH.sub("", unit)):
        return None
    number, name = lengths[0]["number"] or "1", lengths[0]["unit"].lower()
    return _read(_METRES, f"{number} {name if name in ('mm', 'cm', 'km') else 'm'}", place)


def pieces_in(unit: str, place: Place) -> float | None:
    """Return the number of pieces in the unit, or None for a pack that does not tell.

    Any other unit, such as an hour or a bag of 25 kg, is one piece.
    """
    counts = _NUMBER_OF_PIECES.findall(unit)
    if counts:
        return _read(_COUNT, counts[0], place) if len(counts) == 1 else None
    is_pack = re.search(rf"\b(?:{PACKS})\b", unit, re.IGNORECASE)
    return None if is_pack and not re.search(r"\d", unit) else 1.0


def _read(measure: Measure, text: str, place: Place) -> float | None:
    try:
        return float(measure.read(Scalar(text, place)))
    except Refusal:
        return None
