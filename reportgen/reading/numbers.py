"""Numbers and quantities as people write them."""

import math
import re
from dataclasses import dataclass
from typing import Self

from reportgen.messages import HANDFUL, Message
from reportgen.reading.raw import Refusal, Scalar, refuse
from reportgen.units import UNITS, Unit, find_unit, is_bare_gallon

PLAIN = Unit("", "number", 1.0)

_TIDY = str.maketrans(
    dict.fromkeys("−–‑‐", "-") | dict.fromkeys("\u00a0\u2007\u2009\u202f\t", " ") | {"’": "'"}
)
_QUANTITY = re.compile(
    r"(?P<currency>€|EUR)? *(?P<sign>[-+])? *"
    r"(?P<digits>[0-9]{1,3}(?:[ '][0-9]{3})+(?![0-9]|/s$)(?:[.,][0-9]+)?|[0-9][0-9.,]*|[.,][0-9]+)"
    r"(?P<exponent>[eE][-+]?[0-9]{1,3})? *(?P<unit>.*)",
    re.DOTALL,
)
_GROUPED = {mark: re.compile(rf"[1-9][0-9]{{0,2}}(?:\{mark}[0-9]{{3}})+") for mark in ".,"}
# What a spreadsheet makes of 1.5 where it expects a decimal comma, and the other way round.
_DATE = re.compile(r"\d{4}-\d\d-\d\d\b.*|\d\d?([-/])\d\d?\1\d{2,4}|\d\d?-[a-zA-Z]{3}(?:-\d{2,4})?")
_NO_VAT = r"(?:ex|excl|exclusief|excluding|zonder|without)\.? ?(?:btw|vat)"
WITHOUT_VAT = re.compile(rf"\({_NO_VAT}\)|,? ?\b{_NO_VAT}\b", re.IGNORECASE)
WITH_VAT = re.compile(r"\b(?:inc|incl|inclusief|including|met|with)\.? ?(?:btw|vat)\b", re.IGNORECASE)
_WHOLE_EUROS = re.compile(r"(?<=\d),--?(?= |/|$)")
ABOUT = re.compile(r"^(?:ca\.?|circa|ongeveer|about|approx\.?|±|~) *(?=\d)", re.IGNORECASE)
_LONGEST = 100
_ABSURD = 1e30
_NUMBER_IN_TEXT = re.compile(r"(?<![\d.,])\d")
_NUMBER_START = re.compile(r"\s*[-+−]?[.,]?\d")


class Amount(float):
    """An SI value of a field that takes several kinds of unit, with its unit and decimals as written."""

    unit: Unit
    decimals: int

    def __new__(cls, value: float, unit: Unit = PLAIN, decimals: int = 0) -> Self:
        self = super().__new__(cls, value)
        self.unit, self.decimals = unit, decimals
        return self


def _readings(digits: str) -> dict[str, str]:
    """The number in Python's spelling, for each decimal sign with which it makes sense."""
    readings = {}
    for decimal, thousands in (".,", ",."):
        whole, _, fraction = digits.partition(decimal)
        if (thousands not in whole or _GROUPED[thousands].fullmatch(whole)) and (fraction + "0").isdigit():
            readings[decimal] = f"{whole.replace(thousands, '')}.{fraction}"
    return readings


def evident_decimal_sign(text: str) -> str:
    """The decimal sign of a number that has only one reading, else nothing."""
    match = _QUANTITY.fullmatch(text.translate(_TIDY).strip()[:_LONGEST])
    readings = _readings(re.sub("[ ']", "", match["digits"])) if match else {}
    return next(iter(readings)) if len(readings) == 1 else ""


def starts_with_number(text: str) -> bool:
    return _NUMBER_START.match(text) is not None


def as_written(text: str, decimal_sign: str = "") -> tuple[float, str] | None:
    """The number and what follows it, to judge a row by. Of two readings it takes the smaller."""
    match = _QUANTITY.fullmatch(text.translate(_TIDY).strip()[:_LONGEST])
    if not match or not (readings := _readings(re.sub("[ ']", "", match["digits"]))):
        return None
    digits = readings.get(decimal_sign) or min(readings.values(), key=float)
    number = float(f"{match['sign'] or ''}{digits}{match['exponent'] or ''}")
    return (number, match["unit"]) if abs(number) < _ABSURD else None


def number_and_unit(text: str) -> tuple[str, str] | None:
    """Both as they were written, if it is no more than that."""
    match = _QUANTITY.fullmatch(text.strip()) if len(text) <= _LONGEST else None
    if not match or match["currency"]:
        return None
    return text.strip()[: match.start("unit")].strip(), match["unit"]


def on_its_own(cell: Scalar) -> str:
    """A table's figure with its column's unit, and with one reading whatever the decimal sign."""
    if not (parts := number_and_unit(cell.translate(_TIDY))):
        return str(cell)
    number, unit = parts
    if cell.decimal_sign:
        number = number.replace(",."[cell.decimal_sign == ","], "")
        number = re.sub(r"[.,]\d{3}$", r"\g<0>0", number)
    return f"{number} {unit or cell.unit.strip(' -')}".strip()


def quantity_in(text: str, *dimensions: str) -> float | None:
    """In SI, from a label such as `n = 2900 rpm`; None if it has several."""
    found = set()
    for start in _NUMBER_IN_TEXT.finditer(text[:_LONGEST]):
        number, rest = as_written(text[start.start() :]) or (0.0, "")
        unit = find_unit(re.split(r"[\s,;)\]]", rest)[0].rstrip(".:"))
        if unit and unit.dimension in dimensions:
            is_grouped = unit.dimension == "rotation" and re.match(
                r"\d[.,]\d{3}(?!\d)", text[start.start() :]
            )
            found.add(unit.to_si(1000 * number if is_grouped else number))
    return found.pop() if len(found) == 1 else None


def rough_value(cell: Scalar | None) -> float | None:
    """In SI if its unit is known. `Measure.read` has the last word."""
    if not cell or not (found := as_written(cell, cell.decimal_sign)):
        return None
    unit = find_unit(found[1] or cell.unit)
    return found[0] * unit.factor + unit.offset if unit else found[0]


@dataclass(frozen=True)
class Measure:
    """What a numeric field takes. Bounds are in SI; `usual` settles whether 1.500 is one and a half.

    The example's unit names the field's dimension; `also` lists others.
    """

    example: str
    low: float
    high: float
    usual: tuple[float, float] = (-math.inf, math.inf)
    also: tuple[str, ...] = ()

    @property
    def unit(self) -> Unit:
        name = self.example.partition(" ")[2]
        return UNITS[name] if name else PLAIN

    def takes(self, unit: Unit) -> bool:
        return unit.dimension in (self.unit.dimension, *self.also) or "any" in self.also

    def read(self, scalar: Scalar) -> Amount:
        text = _WHOLE_EUROS.sub("", WITHOUT_VAT.sub("", scalar.translate(_TIDY)).strip())
        text = ABOUT.sub("", text)
        match = _QUANTITY.fullmatch(text) if len(text) <= _LONGEST else None
        readings = _readings(re.sub("[ ']", "", match["digits"])) if match else {}
        if match and scalar.place.column and _DATE.fullmatch(text):
            raise refuse("input.date-for-number")
        if not match or not readings or (match["unit"] == "-" and scalar.unit.strip(" -")):
            raise refuse("input.not-a-number", example=self.example)
        unit = self._unit(f"{match['currency'] or ''} {match['unit']}".strip() or scalar.unit, scalar)
        if scalar.decimal_sign in readings:
            readings = {"": readings[scalar.decimal_sign]}
        numbers = sorted(
            {float(f"{match['sign'] or ''}{x}{match['exponent'] or ''}") for x in readings.values()}, key=abs
        )
        if match["exponent"] or (unit.dimension != self.unit.dimension and "any" in self.also):
            numbers = numbers[:1]
        possible = [number for number in numbers if self.low <= unit.to_si(number) <= self.high]
        if not possible:
            raise self._impossible(unit)
        usual = [
            number for number in possible if self.usual[0] <= unit.to_si(number) <= self.usual[1]
        ] or possible
        if len(usual) > 1:
            # With three decimals the smaller would have two readings again.
            plain = re.sub(r"\.\d{3}$", r"\g<0>0", f"{usual[0]:g}"), f"{usual[1]:.0f}"
            small, large = (f"{it} {unit.name}".strip() for it in plain)
            raise refuse("input.two-readings", small=small, large=large)
        decimals = max(len(reading.partition(".")[2]) for reading in readings.values())
        return Amount(unit.to_si(usual[0]), unit, max(decimals - int((match["exponent"] or "e0")[1:]), 0))

    def _can_read(self, text: str, scalar: Scalar) -> bool:
        try:
            return (
                find_unit(text.rpartition(" ")[2]) is not None
                and self.read(Scalar(text, scalar.place)) is not None
            )
        except Refusal:
            return False

    def _unit(self, spelling: str, scalar: Scalar) -> Unit:
        unit = find_unit(spelling) if spelling.strip(" -") else PLAIN
        if unit and unit.dimension == "angle" and self.unit.dimension == "temperature":
            return UNITS["°C"]
        if unit and self.takes(unit):
            return unit
        if self.unit is PLAIN and not self.also:
            raise refuse("input.no-unit-wanted", example=self.example)
        if unit is PLAIN:
            code = "input.no-unit-in-header" if scalar.place.column else "input.no-unit"
            # 0.07 may be a share or a percentage, so that number is not repeated.
            number = abs((as_written(scalar) or (0.0,))[0])
            is_own = not scalar.place.column and (number >= 1 or self.unit.dimension != "fraction")
            own = f"{scalar.strip()} {self.unit.name}"
            raise refuse(
                code,
                example=own if is_own and self._can_read(own, scalar) else self.example,
                unit=self.unit.name,
            )
        if is_bare_gallon(spelling):
            raise refuse("input.gallon")
        if self.unit is PLAIN:
            raise refuse("input.no-unit-wanted", example=self.example)
        choices = [
            self.unit.name,
            *(name for name, known in UNITS.items() if known.dimension == self.unit.dimension),
        ]
        raise refuse(
            "input.wrong-unit",
            unit=spelling,
            choices=list(dict.fromkeys(choices))[:HANDFUL],
            example=self.example,
        )

    def _impossible(self, unit: Unit) -> Exception:
        shown = unit if unit.dimension == self.unit.dimension else self.unit
        low, high = (
            Message("input.bound", number=shown.from_si(x), unit=shown.name) for x in (self.low, self.high)
        )
        return refuse("input.impossible", low=low, high=high, example=self.example)
