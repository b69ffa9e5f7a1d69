"""Turns a table file into rows that can be written in the case itself."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from reportgen.case.links import Link, nested_row
from reportgen.case.prices import PriceRow
from reportgen.case.section import Section, table_kind
from reportgen.editing.in_full import raw
from reportgen.editing.parts import Part
from reportgen.reading import limits
from reportgen.reading.files import Reader, UnusedColumns
from reportgen.reading.numbers import Amount, Measure, UnitMissingInHeader, self_contained
from reportgen.reading.raw import Finding, Items, Keys, Place, Refusal, Scalar
from reportgen.reading.tables import Table, read_table


class _OnlyInTable(Exception):
    """The error for a cell that would be read differently in a case."""


def table_of(owner: Part, key: str, name: str, case: Path, reader: Reader) -> Table:
    """Return the file `name`, read as it would be under that key. Raise a `Refusal` if it cannot be."""
    row_class = owner.slots[key].row
    assert row_class and owner.kind
    siblings = raw({str(step): part.text for step, part in owner.children.items()})
    series_parts = owner.children["series"].children if "series" in owner.children else {}
    series = {str(column).lower(): raw(part.text) for column, part in series_parts.items()}
    criteria = replace(owner.kind.series_criteria(siblings), series=series)
    return read_table(Scalar(name, Place(case)), table_kind(row_class), criteria, reader)


def columns_of(table: Table) -> list[str]:
    """Return the headers of the columns that were read, as the file writes them."""
    cells = (cell for row in table for cell in row.values() if isinstance(cell, Scalar))
    return list(dict.fromkeys(cell.place.column for cell in cells if cell.place.column))


def require_units(table: Table, row_class: type[Section]) -> None:
    """Refuse a column without a unit. Mending its header is less work than mending every row in the case."""
    measures = table_kind(row_class).measures
    for key, cell in (entry for row in table for entry in row.items()):
        try:
            if measure := measures.get(key):
                measure.read(cell)
        except UnitMissingInHeader as refusal:
            raise Refusal(Finding((), refusal.findings[0].problem, cell.place._replace(line=None))) from None
        except Refusal:
            # The form shows any other fault at its own field.
            continue


def rows_of(table: Table, owner: Part, key: str) -> list[dict[str, Any]] | None:
    """Return the table as rows for the case, or None if it is long or its file says more than its rows do."""
    row_class = owner.slots[key].row
    assert row_class
    has_remarks = not all(isinstance(remark, UnusedColumns) for remark in table.notes.reader.remarks)
    says_more = has_remarks or table.settings or table.is_rough or owner.gives("series")
    if says_more or len(table) > limits.FORM_ROWS:
        return None
    # A file that a cell names is looked for beside the table, which need not be beside the case.
    if any(row.has("curve") or row.has("profile") for row in table):
        return None
    rows: Any = table
    if row_class is Link:
        rows = map(nested_row, table)
    elif row_class is PriceRow:
        rows = map(PriceRow.from_shorthand, table)
    measures = table_kind(row_class).measures
    try:
        return [_as_data(row, measures) for row in rows]
    except _OnlyInTable:
        return None


def _as_data(value: Any, measures: Mapping[str, Measure | None], key: str = "") -> Any:
    if isinstance(value, Keys):
        return {name: _as_data(value[name], measures, name) for name in value if value.has(name)}
    if isinstance(value, Items):
        return [_as_data(item, measures) for item in value]
    return _figure(value, measure) if (measure := measures.get(key)) else str(value)


def _figure(cell: Scalar, measure: Measure) -> str:
    """Return a text that reads as the cell does, if possible with as many decimals. A fault stays a fault."""
    meant = _amount(cell, measure)
    texts = [self_contained(cell), f"{cell} {cell.unit}".strip()]
    if meant is not None:
        number = f"{meant.unit.from_si(meant):.{meant.decimals}f}"
        texts += (f"{number}{zero} {meant.unit.name}".strip() for zero in ("", "0"))
    equivalent = []
    for text in texts:
        amount = _amount(raw(text), measure)
        if amount is None or meant is None:
            if amount is meant:
                return text
        elif (amount, amount.unit) == (meant, meant.unit):
            if amount.decimals == meant.decimals:
                return text
            equivalent.append(text)
    if not equivalent:
        raise _OnlyInTable
    return equivalent[0]


def _amount(text: Scalar, measure: Measure) -> Amount | None:
    try:
        return measure.read(text)
    except Refusal:
        return None
