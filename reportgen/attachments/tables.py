"""Writes a table file anew from what was read of it, and reads it back to prove that it gives the same."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from reportgen.attachments import formats
from reportgen.case.money import Money
from reportgen.grouping import grouped
from reportgen.language.wording import Wording
from reportgen.reading.blocks import SHEET
from reportgen.reading.excerpts import Excerpt, TakenRow
from reportgen.reading.facets import SETTINGS
from reportgen.reading.files import Notes, Reader
from reportgen.reading.numbers import Measure, as_written
from reportgen.reading.raw import Refusal, Scalar
from reportgen.reading.series import Label
from reportgen.reading.tables import table_in
from reportgen.units import UNITS, find_unit

_TWO_READINGS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![\d.,])")


def table_file(name: str, excerpts: Sequence[Excerpt], words: Wording) -> bytes | None:
    """Return the table in the file's own words and numbers, else in plain ones, or None if both fail."""
    for is_plain in (False, True):
        content = _written(excerpts, words, is_plain)
        if all(_reads_the_same(name, content, excerpt) for excerpt in excerpts):
            return content
    return None


def _written(excerpts: Sequence[Excerpt], words: Wording, is_plain: bool) -> bytes:
    first = excerpts[0]
    if first.is_track:
        return formats.gpx_of(_tracks(excerpts))
    if not first.sheet:
        delimiter = ";" if is_plain or first.delimiter == " " else first.delimiter
        return formats.csv_of(_rows(excerpts, words, is_plain), delimiter)
    # Of sheets that serve equally well the first is read, unless one is asked by name.
    ordered = sorted(excerpts, key=lambda excerpt: SHEET in excerpt.criteria.series)
    by_sheet = grouped(ordered, lambda excerpt: excerpt.sheet)
    sheets = {}
    for name, on_sheet in by_sheet.items():
        # A sheet is picked by the speed or temperature in its title.
        titles = [[_setting(*setting)] for setting in on_sheet[0].settings.items() if len(by_sheet) > 1]
        title = words("pdf.prices") if on_sheet[0].kind.is_price_list else name
        sheets[title] = [*titles, *_rows(on_sheet, words, is_plain)]
    return formats.workbook_of(sheets, with_numbers=not is_plain)


def _tracks(excerpts: Sequence[Excerpt]) -> dict[str, list[list[str]]]:
    """Return the points of each track. A track keeps its name only if the case picks it by that."""
    tracks: dict[str, list[list[str]]] = {}
    for row in _joined([row for excerpt in excerpts for row in excerpt.rows]):
        point = [str(row.cells[key]) for key in ("latitude", "longitude", "elevation")]
        tracks.setdefault("".join(row.labels.values()), []).append(point)
    return tracks


def _joined(rows: Sequence[TakenRow]) -> list[TakenRow]:
    """Return each row once, with all the cells that any reading took from it."""
    by_position: dict[int, TakenRow] = {}
    for row in rows:
        other = by_position.get(row.position, row)
        cells, labels = {**other.cells, **row.cells}, {**other.labels, **row.labels}
        by_position[row.position] = TakenRow(row.position, cells, labels)
    return [by_position[position] for position in sorted(by_position)]


def _setting(role: str, value: float) -> str:
    unit = SETTINGS[role][0]
    return f"{UNITS[unit].from_si(value):.12g} {unit}"


def _rows(excerpts: Sequence[Excerpt], words: Wording, is_plain: bool) -> formats.Rows:
    """Return one header over all series taken, with a column for each label that one was picked by."""
    rows = _joined([row for excerpt in excerpts for row in _with_settings(excerpt, words)])
    names = {} if is_plain else {key: name for excerpt in excerpts for key, name in excerpt.names.items()}
    labels = sorted({label for row in rows for label in row.labels})
    columns = []
    for key in dict.fromkeys(name for row in rows for name in row.cells):
        headers = {row.cells[key].place.column for row in rows if key in row.cells}
        if label := next((label for label in labels if label.header in headers), None):
            # A column that was both read and picked by is written once, under the case's name for it.
            labels.remove(label)
            texts = (str(row.cells.get(key, row.labels.get(label, ""))) for row in rows)
            columns.append([_header(label), *texts])
        else:
            cells, measure = [row.cells.get(key) for row in rows], excerpts[0].kind.measures.get(key)
            columns.append(_column(names.get(key, key), cells, measure, is_plain))
    columns += ([_header(label), *(row.labels.get(label, "") for row in rows)] for label in labels)
    return list(zip(*columns, strict=True))


def _column(name: str, cells: Sequence[Scalar | None], measure: Measure | None, is_plain: bool) -> list[str]:
    units = {cell.unit if measure and find_unit(cell.unit) else "" for cell in cells if cell}
    shared = units.pop() if len(units) == 1 else ""
    texts = [f"{name} [{shared}]" if shared else name]
    for cell in cells:
        text = unambiguous(cell, measure) if cell and is_plain else str(cell or "")
        texts.append(with_unit(text, cell.unit) if cell and measure and not shared else text)
    return texts


def _header(label: Label) -> str:
    return label.header if label.unit in label.header else f"{label.header} [{label.unit}]"


def _with_settings(excerpt: Excerpt, words: Wording) -> Iterator[TakenRow]:
    """Return the rows with a column for each speed or temperature that a title stated."""
    roles = {label.role for row in excerpt.rows[:1] for label in row.labels}
    settings: Mapping[Label, str] = {
        Label(words(f"pdf.column.{role}"), "", role): _setting(role, value)
        for role, value in excerpt.settings.items()
        if role not in roles
    }
    return (row._replace(labels={**row.labels, **settings}) for row in excerpt.rows)


def _reads_the_same(name: str, content: bytes, excerpt: Excerpt) -> bool:
    again = Excerpt(excerpt.reference, excerpt.kind, excerpt.criteria)
    try:
        table_in(content, again, Notes(Reader(), Path(name)))
    except Refusal:
        return False
    # Of the settings only the speed is calculated with.
    if (again.settings.get("speed"), len(again.rows)) != (excerpt.settings.get("speed"), len(excerpt.rows)):
        return False
    return all(_mean_the_same(*rows, excerpt) for rows in zip(again.rows, excerpt.rows, strict=True))


def _mean_the_same(row: TakenRow, other: TakenRow, excerpt: Excerpt) -> bool:
    ours, theirs = ({key: cell for key, cell in version.cells.items() if cell} for version in (row, other))
    measures = excerpt.kind.measures
    return ours.keys() == theirs.keys() and all(
        _as_typed(cell) == _as_typed(theirs[key])
        or _meaning(cell, measures.get(key)) == _meaning(theirs[key], measures.get(key))
        for key, cell in ours.items()
    )


def _as_typed(cell: Scalar) -> tuple[str, str, str]:
    return str(cell), cell.unit, cell.decimal_sign


def _meaning(cell: Scalar, measure: Measure | None) -> Any:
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
    if isinstance(measure, Money) and not cell.decimal_sign:
        # No other cell settled this price. It is settled by the part that it is for, wherever it stands.
        return str(cell)
    before, after = cell[: match.start()], cell[match.end() :]
    whole, decimal = before + re.sub("[.,]", "", match[0]) + after, f"{before}0{match[0]}{after}"
    is_whole = _meaning(Scalar(whole, cell.place, cell.unit), measure)[0] == _meaning(cell, measure)[0]
    return whole if is_whole else decimal


def with_unit(text: str, unit: str) -> str:
    written = as_written(text)
    return f"{text} {unit}" if written and not written[1] and "€" not in text and find_unit(unit) else text
