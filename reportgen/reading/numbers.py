"""Reads numbers and quantities as people write them, with either decimal sign."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple, Self

from reportgen.messages import HANDFUL, Message
from reportgen.reading.raw import Finding, Refusal, Scalar, refuse
from reportgen.units import UNITS, Unit, find_unit, is_bare_gallon

PLAIN = Unit("", "number", 1.0)

_PLAIN_SIGNS = str.maketrans(
    dict.fromkeys("−–‑‐", "-") | dict.fromkeys("\u00a0\u2007\u2009\u202f\t", " ") | {"’": "'"}
)
_QUANTITY = re.compile(
    r"(?P<currency>€|EUR)? *(?P<sign>[-+])? *"
    r"(?P<digits>[0-9]{1,3}(?:[ '][0-9]{3})+(?![0-9]|/s$)(?:[.,][0-9]+)?|[0-9][0-9.,]*|[.,][0-9]+)"
    r"(?P<exponent>[eE][-+]?[0-9]{1,3})? *(?P<unit>.*)",
    re.DOTALL,
)
_IN_THOUSANDS = {mark: re.compile(rf"[1-9][0-9]{{0,2}}(?:\{mark}[0-9]{{3}})+") for mark in ".,"}
# A spreadsheet makes such a date of 1.5 where it expects a decimal comma, and the other way round.
_DATE = re.compile(r"\d{4}-\d\d-\d\d\b.*|\d\d?([-/])\d\d?\1\d{2,4}|\d\d?-[a-zA-Z]{3}(?:-\d{2,4})?")
_NO_VAT = r"(?:ex|excl|exclusief|excluding|zonder|without)\.? ?(?:\d\d? ?% ?)?(?:btw|vat)"
WITHOUT_VAT = re.compile(rf"\({_NO_VAT}\)|,? ?\b{_NO_VAT}\b", re.IGNORECASE)
_WHOLE_EUROS = re.compile(r"(?<=\d),(?:--?|=)(?= |/|$)")
ABOUT = re.compile(r"^(?:ca\.?|circa|ongeveer|about|approx\.?|±|~) *(?=\d)", re.IGNORECASE)
_MAX_LENGTH = 100
_MAX_NUMBER = 1e30
_NUMBER_IN_TEXT = re.compile(r"(?<![\d.,])\d")
_NUMBER_START = re.compile(r"\s*[-+−]?[.,]?\d")


class Amount(float):
    """A value in SI that remembers the unit and the number of decimals with which it was written."""

    unit: Unit
    decimals: int

    def __new__(cls, value: float, unit: Unit = PLAIN, decimals: int = 0) -> Self:
        self = super().__new__(cls, value)
        self.unit, self.decimals = unit, decimals
        return self


class Written(NamedTuple):
    """A number as it stands in a text, and the text after it."""

    number: float
    unit: str


class UnitProblem(Message):
    """The problem that a unit is missing or does not fit. In a table it is reported once for the column."""


class UnitMissingInHeader(Refusal):
    """The refusal of a table's cell because neither the cell nor its column has a unit."""


def _readings(quantity: re.Match[str] | None) -> dict[str, str]:
    """Return the digits in Python's spelling, for each decimal sign with which they make sense."""
    readings: dict[str, str] = {}
    if not quantity:
        return readings
    digits = re.sub("[ ']", "", quantity["digits"])
    for decimal, thousands in (".,", ",."):
        whole, _, fraction = digits.partition(decimal)
        is_whole_valid = thousands not in whole or _IN_THOUSANDS[thousands].fullmatch(whole)
        if is_whole_valid and (not fraction or fraction.isdigit()):
            readings[decimal] = f"{whole.replace(thousands, '')}.{fraction}"
    return readings


def _number(quantity: re.Match[str], digits: str) -> float:
    return float(f"{quantity['sign'] or ''}{digits}{quantity['exponent'] or ''}")


def _match_quantity(text: str) -> re.Match[str] | None:
    return _QUANTITY.fullmatch(text.translate(_PLAIN_SIGNS).strip()[:_MAX_LENGTH])


def _unambiguous(number: str) -> str:
    """Return the number with a fourth decimal if it has three, which could be read as thousands."""
    return re.sub(r"[.,]\d{3}$", r"\g<0>0", number)


def evident_decimal_sign(text: str) -> str:
    """Return the decimal sign of a number that has only one reading, or else an empty string."""
    readings = _readings(_match_quantity(text))
    return next(iter(readings)) if len(readings) == 1 else ""


def starts_with_number(text: str) -> bool:
    return _NUMBER_START.match(text) is not None


def as_written(text: str, decimal_sign: str = "") -> Written | None:
    """Return the number that a text starts with, unchecked. Of two readings, the smaller is taken."""
    quantity = _match_quantity(text)
    if not quantity or not (readings := _readings(quantity)):
        return None
    number = _number(quantity, readings.get(decimal_sign) or min(readings.values(), key=float))
    return Written(number, quantity["unit"]) if abs(number) < _MAX_NUMBER else None


def number_and_unit(text: str) -> tuple[str, str] | None:
    """Return the text split into its number and its unit, or None if it is no quantity or has a currency."""
    quantity = _QUANTITY.fullmatch(text.strip()) if len(text) <= _MAX_LENGTH else None
    if not quantity or quantity["currency"]:
        return None
    return text.strip()[: quantity.start("unit")].strip(), quantity["unit"]


def self_contained(cell: Scalar) -> str:
    """Return a table's figure with its column's unit, written so that it needs no known decimal sign."""
    if not (parts := number_and_unit(cell.translate(_PLAIN_SIGNS))):
        return str(cell)
    number, unit = parts
    if cell.decimal_sign:
        thousands = "." if cell.decimal_sign == "," else ","
        number = _unambiguous(number.replace(thousands, ""))
    return f"{number} {unit or cell.unit.strip(' -')}".strip()


def quantity_in(label: str, *dimensions: str) -> float | None:
    """Return the quantity in a label such as `n = 2900 rpm`, in SI, or None unless there is exactly one."""
    values = set()
    for first_digit in _NUMBER_IN_TEXT.finditer(label[:_MAX_LENGTH]):
        text = label[first_digit.start() :]
        number, rest = as_written(text) or (0.0, "")
        unit = find_unit(re.split(r"[\s,;)\]]", rest)[0].rstrip(".:"))
        if unit and unit.dimension in dimensions:
            has_thousands = unit.dimension == "rotation" and re.match(r"\d[.,]\d{3}(?!\d)", text)
            values.add(unit.to_si(1000 * number if has_thousands else number))
    return values.pop() if len(values) == 1 else None


def rough_value(cell: Scalar | None) -> float | None:
    """Return a cell's number, in SI if its unit is known. Only `Measure.read` checks it."""
    if not cell or not (written := as_written(cell, cell.decimal_sign)):
        return None
    unit = find_unit(written.unit or cell.unit)
    return written.number * unit.factor + unit.offset if unit else written.number


@dataclass(frozen=True)
class Measure:
    """The quantity that a numeric field takes, with its bounds in SI.

    The unit of the `example` gives the field's dimension, and `also` lists any others. The `usual` range
    settles whether 1.500 means one and a half or fifteen hundred.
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
        """Return the value in SI. Raise a `Refusal` if it is no such quantity or lies outside the bounds."""
        text = WITHOUT_VAT.sub("", scalar.translate(_PLAIN_SIGNS)).strip()
        is_whole = bool(_WHOLE_EUROS.search(text))
        text = ABOUT.sub("", _WHOLE_EUROS.sub("", text))
        quantity = _QUANTITY.fullmatch(text) if len(text) <= _MAX_LENGTH else None
        readings = _readings(quantity)
        if quantity and scalar.place.column and _DATE.fullmatch(text):
            raise refuse("input.date-for-number")
        if not quantity or not readings or (quantity["unit"] == "-" and scalar.unit.strip(" -")):
            raise refuse("input.not-a-number", example=self.example)
        unit = self._unit(f"{quantity['currency'] or ''} {quantity['unit']}".strip() or scalar.unit, scalar)
        if (sign := "," if is_whole else scalar.decimal_sign) in readings:
            readings = {sign: readings[sign]}
        numbers = sorted({_number(quantity, digits) for digits in readings.values()}, key=abs)
        if quantity["exponent"] or (unit.dimension != self.unit.dimension and "any" in self.also):
            numbers = numbers[:1]
        decimals = max(len(digits.partition(".")[2]) for digits in readings.values())
        exponent = int(quantity["exponent"][1:]) if quantity["exponent"] else 0
        return Amount(unit.to_si(self._plausible(numbers, unit)), unit, max(decimals - exponent, 0))

    def _plausible(self, numbers: list[float], unit: Unit) -> float:
        """Return the one reading that is within the bounds, or else the one in the usual range."""
        possible = [number for number in numbers if self.low <= unit.to_si(number) <= self.high]
        if not possible:
            raise self._impossible(unit)
        usual = [number for number in possible if self.usual[0] <= unit.to_si(number) <= self.usual[1]]
        first, *others = usual or possible
        if others:
            small, large = f"{_unambiguous(f'{first:g}')} {unit.name}", f"{others[0]:.0f} {unit.name}"
            raise refuse("input.two-readings", small=small.strip(), large=large.strip())
        return first

    def _impossible(self, unit: Unit) -> Refusal:
        shown = unit if unit.dimension == self.unit.dimension else self.unit
        low = Message("input.bound", number=shown.from_si(self.low), unit=shown.name)
        high = Message("input.bound", number=shown.from_si(self.high), unit=shown.name)
        return refuse("input.impossible", low=low, high=high, example=self.example)

    def _unit(self, spelling: str, scalar: Scalar) -> Unit:
        unit = find_unit(spelling) if spelling.strip(" -") else PLAIN
        if unit and unit.dimension == "angle" and self.unit.dimension == "temperature":
            return UNITS["°C"]
        if unit and self.takes(unit):
            return unit
        if self.unit is PLAIN and not self.also:
            raise refuse("input.no-unit-wanted", example=self.example)
        if unit is PLAIN and scalar.place.column:
            problem = UnitProblem("input.no-unit-in-header", example=self.example, unit=self.unit.name)
            raise UnitMissingInHeader(Finding((), problem))
        if unit is PLAIN:
            raise refuse("input.no-unit", example=self._example_with(scalar), unit=self.unit.name)
        if is_bare_gallon(spelling):
            raise refuse("input.gallon")
        if self.unit is PLAIN:
            raise refuse("input.no-unit-wanted", example=self.example)
        names = [name for name, known in UNITS.items() if known.dimension == self.unit.dimension]
        choices = list(dict.fromkeys([self.unit.name, *names]))[:HANDFUL]
        problem = UnitProblem("input.wrong-unit", unit=spelling, choices=choices, example=self.example)
        raise Refusal(Finding((), problem))

    def _example_with(self, number: Scalar) -> str:
        """Return the user's bare number with the field's unit, or the standard example if that is invalid."""
        example, written = f"{number.strip()} {self.unit.name}", as_written(number)
        # 0.07 may be a share or a percentage, so that number is not repeated.
        may_be_share = self.unit.dimension == "fraction" and not (written and abs(written.number) >= 1)
        if not may_be_share and find_unit(example.rpartition(" ")[2]):
            with suppress(Refusal):
                self.read(Scalar(example, number.place))
                return example
        return self.example
