"""Finds the table in a CSV file or workbook, and turns it into rows like those written inline."""

import re
from collections.abc import Mapping
from pathlib import Path

from reportgen.case import limits
from reportgen.case.files import Reader
from reportgen.case.headers import Column, find_header, is_unit_row, refuse_repeats
from reportgen.case.numbers import evident_decimal_sign
from reportgen.case.raw import Items, Keys, Place, Scalar, refuse
from reportgen.case.sheets import Number, read_grids, too_large

_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d")
_REMARK_HEADERS = ("opmerking", "opm", "toelichting", "notitie", "omschrijving", "remark", "note", "comment")

Body = list[tuple[int, list[str]]]


def read_table(reference: Scalar, keys: Mapping[str, bool], reader: Reader) -> Items:
    """`keys` holds the columns that the table may have, each with whether it must."""
    path, content = reader.follow(reference, limits.TABLE_BYTES)
    found = [(grid, *top) for grid in read_grids(path, content) if (top := find_header(grid, keys))]
    if not found:
        raise refuse("input.no-header", Place(path, 1), keys=list(keys))
    grid, start, columns = max(found, key=lambda each: (not each[0].is_hidden, len(each[2])))
    for other, _, _ in found:
        if other.sheet != grid.sheet:
            reader.remark("input.sheet-ignored", file=path.name, sheet=other.sheet, used=grid.sheet)
    header_number, headers = grid.rows[start]
    body = grid.rows[start + 1 :]
    if len(body) > limits.TABLE_ROWS:
        raise too_large(Place(path, body[limits.TABLE_ROWS][0]))
    refuse_repeats(columns, Place(path, header_number))
    present = {column.key for column in columns.values()}
    present |= {"shear_rate" for column in columns.values() if column.shear_rate}
    if missing := next((key for key, required in keys.items() if required and key not in present), None):
        others = [
            header.strip()[:40] for i, header in enumerate(headers) if i not in columns and header.strip()
        ]
        code = "input.unnamed-column" if others else "input.missing-column"
        raise refuse(code, Place(path, header_number), key=missing, others=others[:6])
    if grid.delimiter:
        _refuse_swallowed_rows(path, body, grid.delimiter, columns)
    if body and is_unit_row(body[0][1], columns):
        units = dict(enumerate(body.pop(0)[1]))
        columns = {
            i: Column(c.key, c.header, units.get(i, "").strip("[]() ") or c.unit, c.shear_rate)
            for i, c in columns.items()
        }
    ignored = sorted(
        {i for _, cells in body for i, cell in enumerate(cells) if cell.strip()} - columns.keys()
    )
    for index in ignored:
        header = headers[index].strip() if index < len(headers) else ""
        if grid.delimiter == "," and (index >= len(headers) or _holds_decimals(header, body, index)):
            number = next(number for number, cells in body if len(cells) > index)
            raise refuse("input.split-cells", Place(path, number))
        reader.remark("input.column-ignored", file=path.name, column=header or index + 1)
    signs = _decimal_signs(body, columns)
    rows = (row for number, cells in body for row in _rows(path, number, cells, columns, signs))
    return Items(Place(path, header_number), rows)


def _refuse_swallowed_rows(path: Path, body: Body, delimiter: str, columns: dict[int, Column]) -> None:
    """A stray quote makes one cell of the rows that follow it."""
    for number, cells in body:
        inner = [line.split(delimiter) for cell in cells for line in cell.split("\n")[1:]]
        for parts in inner:
            if sum(bool(_NUMBER.match(parts[index])) for index in columns if index < len(parts)) >= 2:
                first_line = number - "".join(cells).rstrip("\n").count("\n")
                raise refuse("input.bad-csv", Place(path, first_line))


def _holds_decimals(header: str, body: Body, index: int) -> bool:
    """Nothing but digits under a header for remarks, and no point anywhere: commas have split the numbers."""
    return (
        header.lower().removesuffix("s").removesuffix("en") in _REMARK_HEADERS
        and all(cells[index].isdigit() for _, cells in body if len(cells) > index)
        and not any("." in cell for _, cells in body for cell in cells)
    )


def _decimal_signs(body: Body, columns: dict[int, Column]) -> dict[int, str]:
    """What settles a cell like 1.500: the sign that its column's numbers show, or else the other columns'."""
    texts = {
        index: [
            row[index].strip() for _, row in body if index < len(row) and not isinstance(row[index], Number)
        ]
        for index in columns
    }
    own = {index: set(map(evident_decimal_sign, cells)) - {""} for index, cells in texts.items()}
    anywhere = set().union(*own.values())
    signs = {}
    for index, cells in texts.items():
        seen = own[index] or anywhere
        sign = next(iter(seen)) if len(seen) == 1 else ""
        # Beside a bare 950, the zero of 1.250 is no decimal, whatever the other columns do.
        looks_grouped = any(cell.isdecimal() and int(cell[:9]) >= 100 for cell in cells) and any(
            cell[-4:-3] == sign and cell.endswith("0") for cell in cells
        )
        signs[index] = "" if looks_grouped and not own[index] else sign
    return signs


def _rows(
    path: Path, number: int, cells: list[str], columns: dict[int, Column], signs: dict[int, str]
) -> list[Keys]:
    """One row, or in the wide form one for each viscosity."""
    shared, wide = Keys(Place(path, number)), []
    for index, column in columns.items():
        cell = cells[index] if index < len(cells) else ""
        place = Place(path, number, column.header)
        value = Scalar(cell.strip(), place, column.unit, "." if isinstance(cell, Number) else signs[index])
        if not column.shear_rate:
            shared.put(column.key, value, place)
        elif value:
            wide.append(Keys(shared.place))
            wide[-1].put("viscosity", value, place)
            wide[-1].put("shear_rate", Scalar(column.shear_rate, place, "1/s"), place)
    for row in wide:
        row.inherit(shared)
    return wide or ([shared] if any(shared.values()) else [])
