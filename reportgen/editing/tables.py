"""A table file as rows to write into the case."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from reportgen.case.links import Link, nested_row
from reportgen.case.prices import PriceRow
from reportgen.case.section import Section, table_kind
from reportgen.editing.parts import Part, raw
from reportgen.reading import limits
from reportgen.reading.files import Reader
from reportgen.reading.numbers import Amount, Measure, on_its_own
from reportgen.reading.raw import Finding, Items, Keys, Place, Refusal, Scalar
from reportgen.reading.tables import Table, read_table

UNUSED_COLUMNS = ("input.column-ignored", "input.columns-ignored")


def table_of(owner: Part, key: str, name: str, case: Path, reader: Reader) -> Table:
    """The file `name`, read as it would be under that key. Raises `Refusal`."""
    row = owner.slots[key].row
    assert row and owner.kind
    figures = raw({str(it): part.text for it, part in owner.children.items()})
    series = owner.children["series"].children if "series" in owner.children else {}
    asked = {str(it).lower(): raw(part.text) for it, part in series.items()}
    wishes = replace(owner.kind.wishes(figures), series=asked)
    return read_table(Scalar(name, Place(case)), table_kind(row), wishes, reader)


def columns_of(table: Table) -> list[str]:
    """The headings, as written, of those that were read."""
    cells = (it for row in table for it in row.values() if isinstance(it, Scalar))
    return list(dict.fromkeys(it.place.column for it in cells if it.place.column))


def require_units(table: Table, row: type[Section]) -> None:
    """One heading mends what would be a fault in every row."""
    measures = table_kind(row).measures
    for measure, cell in ((measures.get(key), it) for each in table for key, it in each.items()):
        try:
            if measure:
                measure.read(cell)
        except Refusal as refusal:
            if (problem := refusal.findings[0].problem).code == "input.no-unit-in-header":
                raise Refusal(Finding((), problem, cell.place._replace(line=None))) from None


def rows_of(table: Table, owner: Part, key: str) -> list[dict[str, Any]] | None:
    """None for one that is long, or that says more than its rows do."""
    row = owner.slots[key].row
    assert row
    remarks = [it for it in table.notes.reader.remarks if it.code not in UNUSED_COLUMNS]
    is_plain = not (remarks or table.settings or table.is_rough or owner.gives("series"))
    if not is_plain or len(table) > limits.FORM_ROWS:
        return None
    # A file that a cell names is looked for beside the table, which need not be beside the case.
    if any(it.has("curve") or it.has("profile") for it in table):
        return None
    measures = table_kind(row).measures
    rows = (
        nested_row(it) if row is Link else PriceRow.from_shorthand(it) if row is PriceRow else it
        for it in table
    )
    try:
        return [_written(it, measures) for it in rows]
    except _OnlyInTable:
        return None


class _OnlyInTable(Exception):
    """A cell would read otherwise in a case."""


def _written(value: Any, measures: Any, measure: Measure | None = None) -> Any:
    if isinstance(value, Keys):
        return {key: _written(it, measures, measures.get(key)) for key, it in value.items() if it != ""}
    if isinstance(value, Items):
        return [_written(it, measures) for it in value]
    return _figure(value, measure) if measure else str(value)


def _figure(cell: Scalar, measure: Measure) -> str:
    """So that it reads the same without its column, if possible to as many decimals. A fault stays one."""
    meant, texts = _amount(cell, measure), [on_its_own(cell), f"{cell} {cell.unit}".strip()]
    if meant is not None:
        number = f"{meant.unit.from_si(meant):.{meant.decimals}f}"
        texts += (f"{number}{zero} {meant.unit.name}".strip() for zero in ("", "0"))
    amounts = {text: _amount(raw(text), measure) for text in texts}
    for alike in (("unit", "decimals"), ("unit",)):
        for text, it in amounts.items():
            if it == meant and all(getattr(it, name, None) == getattr(meant, name, None) for name in alike):
                return text
    raise _OnlyInTable


def _amount(text: Scalar, measure: Measure) -> Amount | None:
    try:
        return measure.read(text)
    except Refusal:
        return None
