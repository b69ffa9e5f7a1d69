"""Finds the table in a CSV file or workbook, and turns it into rows like those written inline."""

import re
from collections.abc import Mapping
from pathlib import Path

from reportgen.reading import limits
from reportgen.reading.files import Reader
from reportgen.reading.headers import Column, find_header, is_unit_row, refuse_repeats, with_units
from reportgen.reading.numbers import evident_decimal_sign
from reportgen.reading.raw import Items, Keys, Place, Scalar, refuse
from reportgen.reading.sheets import Grid, Number, Rows, read_grids, too_large

_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d")
_REMARK_HEADERS = ("opmerking", "opm", "toelichting", "notitie", "omschrijving", "remark", "note", "comment")
_BLANKS = ("-", "–", "—", "n.v.t.", "nvt", "n/a")


def read_table(reference: Scalar, keys: Mapping[str, bool], reader: Reader) -> Items:
    """`keys` holds the columns that the table may have, each with whether it must."""
    path, content = reader.follow(reference, limits.TABLE_BYTES)
    grid, start, columns = _choose_grid(path, read_grids(path, content), keys, reader)
    header_number, headers = grid.top[start]
    if grid.row_count - start - 1 > limits.TABLE_ROWS:
        raise too_large(Place(path, header_number))
    body = [row for row in grid.read() if row[0] > header_number]
    reader.table_rows += len(body)
    if len(body) > limits.TABLE_ROWS:
        raise too_large(Place(path, header_number))
    if reader.table_rows > limits.CASE_TABLE_ROWS:
        raise refuse("input.too-many-rows", limit=limits.CASE_TABLE_ROWS)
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
        number, cells = body.pop(0)
        columns = with_units(columns, cells, Place(path, number))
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


def _choose_grid(
    path: Path, grids: list[Grid], keys: Mapping[str, bool], reader: Reader
) -> tuple[Grid, int, dict[int, Column]]:
    found = [(grid, *top) for grid in grids if (top := find_header(grid, keys))]
    if not found:
        raise refuse("input.no-header", Place(path, 1), keys=list(keys))
    best = max(found, key=lambda each: (not each[0].is_hidden, len(each[2])))
    for other in grids:
        if other.top and other.sheet != best[0].sheet:
            reader.remark("input.sheet-ignored", file=path.name, sheet=other.sheet, used=best[0].sheet)
    return best


def _refuse_swallowed_rows(path: Path, body: Rows, delimiter: str, columns: dict[int, Column]) -> None:
    """A stray quote makes one cell of the rows that follow it."""
    for number, cells in body:
        inner = [line.split(delimiter) for cell in cells for line in cell.split("\n")[1:]]
        for parts in inner:
            if sum(bool(_NUMBER.match(parts[index])) for index in columns if index < len(parts)) >= 2:
                first_line = number - "".join(cells).rstrip("\n").count("\n")
                raise refuse("input.bad-csv", Place(path, first_line))


def _holds_decimals(header: str, body: Rows, index: int) -> bool:
    """Nothing but digits under a header for remarks, and no point anywhere: commas have split the numbers."""
    return (
        header.lower().removesuffix("s").removesuffix("en") in _REMARK_HEADERS
        and all(cells[index].isdigit() for _, cells in body if len(cells) > index)
        and not any("." in cell for _, cells in body for cell in cells)
    )


def _decimal_signs(body: Rows, columns: dict[int, Column]) -> dict[int, str]:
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
        cell = cells[index] if index < len(cells) and cells[index].strip().lower() not in _BLANKS else ""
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
