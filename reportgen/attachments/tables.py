"""Writes a table file anew from what was read of it, and reads it back to prove that it gives the same."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from reportgen.attachments import formats
from reportgen.attachments.cells import meaning, unambiguous, with_unit
from reportgen.language.wording import Wording
from reportgen.reading.blocks import SHEET
from reportgen.reading.excerpts import Excerpt, TakenRow
from reportgen.reading.facets import SETTINGS
from reportgen.reading.files import Notes, Reader
from reportgen.reading.raw import Refusal, Scalar
from reportgen.reading.series import Label
from reportgen.reading.tables import table_in
from reportgen.units import UNITS, find_unit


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
        return formats.csv_of(list(_Sheet(excerpts, words, is_plain).rows()), delimiter)
    by_sheet: dict[str, list[Excerpt]] = {}
    # Of sheets that serve equally well the first is read, unless one is asked by name.
    for excerpt in sorted(excerpts, key=lambda excerpt: SHEET in excerpt.criteria.series):
        by_sheet.setdefault(excerpt.sheet, []).append(excerpt)
    sheets = {}
    for name, on_sheet in by_sheet.items():
        # A sheet is picked by the speed or temperature in its title.
        titles = [[_setting(*setting)] for setting in on_sheet[0].settings.items() if len(by_sheet) > 1]
        title = words("pdf.prices") if on_sheet[0].kind.is_stock else name
        sheets[title] = [*titles, *_Sheet(on_sheet, words, is_plain).rows()]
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
        by_position[row.position] = TakenRow(
            row.position, {**other.cells, **row.cells}, {**other.labels, **row.labels}
        )
    return [by_position[position] for position in sorted(by_position)]


def _setting(role: str, value: float) -> str:
    unit = SETTINGS[role][0]
    return f"{UNITS[unit].from_si(value):.12g} {unit}"


class _Sheet:
    """A table with one header over all series taken, and a column for each label that one was picked by."""

    def __init__(self, excerpts: Sequence[Excerpt], words: Wording, is_plain: bool) -> None:
        self._is_plain, self._measures = is_plain, excerpts[0].kind.measures
        self._rows = _joined([row for excerpt in excerpts for row in _with_settings(excerpt, words)])
        self._names = (
            {} if is_plain else {key: name for excerpt in excerpts for key, name in excerpt.names.items()}
        )

    def rows(self) -> Iterator[Sequence[str]]:
        labels = sorted({label for row in self._rows for label in row.labels})
        columns = []
        for key in dict.fromkeys(name for row in self._rows for name in row.cells):
            headers = {row.cells[key].place.column for row in self._rows if key in row.cells}
            if label := next((label for label in labels if label.header in headers), None):
                # A column that was both read and picked by is written once, under the case's name for it.
                labels.remove(label)
                cells = (row.cells.get(key, row.labels.get(label, "")) for row in self._rows)
                columns.append([_header(label.header, label.unit), *map(str, cells)])
            else:
                columns.append(self._column(key))
        columns += (
            [_header(label.header, label.unit), *(row.labels.get(label, "") for row in self._rows)]
            for label in labels
        )
        return zip(*columns, strict=True)

    def _column(self, key: str) -> list[str]:
        cells, measure = [row.cells.get(key) for row in self._rows], self._measures.get(key)
        units = {cell.unit if measure and find_unit(cell.unit) else "" for cell in cells if cell}
        shared = units.pop() if len(units) == 1 else ""
        texts = []
        for cell in cells:
            text = unambiguous(cell, measure) if cell and self._is_plain else str(cell or "")
            texts.append(with_unit(text, cell.unit) if cell and measure and not shared else text)
        name = self._names.get(key, key)
        return [f"{name} [{shared}]" if shared else name, *texts]


def _header(name: str, unit: str) -> str:
    return name if unit in name else f"{name} [{unit}]"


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
        or meaning(cell, measures.get(key)) == meaning(theirs[key], measures.get(key))
        for key, cell in ours.items()
    )


def _as_typed(cell: Scalar) -> tuple[str, str, str]:
    return str(cell), cell.unit, cell.decimal_sign
