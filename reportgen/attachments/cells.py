"""Writes the cells of a table so that they mean the same without their neighbours."""

import re
from typing import Any

from reportgen.reading.numbers import Measure, as_written
from reportgen.reading.raw import Refusal, Scalar
from reportgen.units import find_unit

_TWO_READINGS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![\d.,])")


def meaning(cell: Scalar, measure: Measure | None) -> Any:
    """Return a value that is equal for cells that are read alike."""
    if not measure:
        return str(cell)
    try:
        amount = measure.read(cell)
    except Refusal:
        # This is a coordinate that has yet to get its unit, or a row that will be left out.
        return as_written(cell, cell.decimal_sign) or str(cell), find_unit(cell.unit)
    return float(amount), amount.unit, amount.decimals


def unambiguous(cell: Scalar, measure: Measure | None) -> str:
    """Return 1.500 as 1500 or 01.500, since the cells that settled its reading may be gone."""
    if not measure or not (match := _TWO_READINGS.search(cell)):
        return str(cell)
    whole, decimal = (
        cell[: match.start()] + digits + cell[match.end() :]
        for digits in (re.sub("[.,]", "", match[0]), f"0{match[0]}")
    )
    is_whole = meaning(Scalar(whole, cell.place, cell.unit), measure)[0] == meaning(cell, measure)[0]
    return whole if is_whole else decimal


def with_unit(text: str, unit: str) -> str:
    written = as_written(text)
    return f"{text} {unit}" if written and not written[1] and "€" not in text and find_unit(unit) else text
