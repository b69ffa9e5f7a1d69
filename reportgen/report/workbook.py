"""Renders the result tables as a workbook, in the dossier's language and units."""

from reportgen.language.wording import NO_BREAK, Wording
from reportgen.report.shown_units import pressure_unit
from reportgen.report.workbook_columns import PRESSURE, SHEETS, Column
from reportgen.report.xlsx import Cells, Properties, Value, xlsx_of
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.tables import Row, Table, tables_of
from reportgen.units import UNITS
from reportgen.version import __version__

# These are the dossier's colours.
_COLOURS = {"warn": "FF805400", "fail": "FFA82218"}


def render_xlsx(results: Results, language: str | None = None) -> bytes:
    """Return the result tables as a workbook, with a sheet for each. `language` overrides the case's."""
    words = results.case.wording(language)
    units = set(map(pressure_unit, results.pipework))
    # A column has one unit, so that it can be sorted and summed.
    pressure = units.pop() if len(units) == 1 else "bar"
    tables = tables_of(results.lines, results.networks, results.drains, results.parts)
    sheets = {
        words(f"name.table.{name}"): [
            _cells(table, key, column, pressure if column.unit == PRESSURE else column.unit, words)
            for key, column in SHEETS[name].items()
            if column
        ]
        for name, table in tables.items()
    }
    return xlsx_of(sheets, _properties(results, words))


def _cells(table: Table, key: str, column: Column, unit: str, words: Wording) -> Cells:
    colours = {words(f"label.status.{status}"): colour for status, colour in _COLOURS.items()}
    return Cells(
        head=words(column.head) + (f" [{words.unit(unit)}]" if unit else ""),
        values=[_value(row, key, column, unit, words) for row in table.rows],
        widest=column.widest,
        decimals=column.decimals,
        colours=colours if key in ("verdict", "status") else {},
    )


def _value(row: Row, key: str, column: Column, unit: str, words: Wording) -> Value:
    # The row of a node or a link belongs to one situation.
    line = row.owners[-1] if row.owners and isinstance(row.owners[-1], LineResult) else row.subject
    if (column.needs_duty_point and not line.delivers) or (column.needs_shut_relief and line.opens_relief):
        return None
    value = column.shown(row, words) if column.shown else row.cells.get(key)
    if value is None:
        return None
    if isinstance(value, float | int):
        return UNITS[unit].from_si(value) if unit else value
    text = " ".join(map(words.say, value)) if isinstance(value, tuple) else words.say(value)
    return text.replace(NO_BREAK, " ") or None


def _properties(results: Results, words: Wording) -> Properties:
    project, contractor = results.case.project, results.case.contractor
    known = filter(None, (project.reference, project.date, project.client, project.title))
    return Properties(
        title=words.say(project.title),
        author=words.say((contractor and contractor.name) or "reportgen"),
        program=f"reportgen {__version__}",
        language=words.language,
        time=project.file_time,
        page_head=" · ".join(map(words.say, known)),
    )
