"""The results as flat tables: a row a thing, and a column for each of its fields that holds one value."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple, get_type_hints

from reportgen.formula.formula import Step
from reportgen.formula.symbols import Citation
from reportgen.messages import Phrase
from reportgen.results.drain import DrainResult
from reportgen.results.json_document import as_document, public_fields
from reportgen.results.line import Energy, FluidResult, LineResult
from reportgen.results.route import FittingResult, PipeResult, PumpResult
from reportgen.results.worked import CheckResult, Part, Worked

if TYPE_CHECKING:
    import pandas

_SENTENCES = tuple[Phrase, ...]
_KINDS: dict[Any, type] = {float: float, float | None: float}
_KINDS |= dict.fromkeys((str, Phrase, Phrase | None, Citation, _SENTENCES), str)


class Row(NamedTuple):
    """`thing` is what the row describes, and `owners` what that belongs to, the line or drain first."""

    cells: Mapping[str, Any]
    thing: Any
    owners: tuple[Any, ...] = ()


class Table(NamedTuple):
    """`columns` gives the type of each: float, int or str."""

    columns: Mapping[str, type]
    rows: list[Row]


@cache
def _columns(kind: type) -> dict[str, type]:
    if kind is Step:
        return {name: float if name in ("value", "shown") else str for name in public_fields(kind)}
    hints = get_type_hints(kind)
    return {name: _KINDS[hints[name]] for name in public_fields(kind) if hints.get(name) in _KINDS}


def _cells(thing: Any) -> dict[str, Any]:
    kind: type = type(thing)
    return {name: getattr(thing, name) for name in _columns(kind)} if thing else {}


def _row(thing: Any, *owners: Any, **keys: Any) -> Row:
    if owners:
        keys["line" if isinstance(owners[0], LineResult) else "drain"] = owners[0].name
    return Row(keys | _cells(thing), thing, owners)


def tables_of(
    lines: Sequence[LineResult], drains: Sequence[DrainResult], parts: Sequence[Part]
) -> dict[str, Table]:
    subjects: list[Worked] = [*lines, *drains]
    of_line, of_either = {"line": str}, {"line": str, "drain": str}
    of_pipe: dict[str, type] = {"line": str, "pipe_number": int}
    return {
        "lines": Table(
            _columns(LineResult) | _columns(FluidResult) | _columns(Energy),
            [_row(line, **_cells(line.fluid), **_cells(line.energy)) for line in lines],
        ),
        "pipes": Table(
            of_pipe | _columns(PipeResult),
            [_row(pipe, line, pipe_number=pipe.number) for line in lines for pipe in line.pipes],
        ),
        "fittings": Table(
            of_pipe | _columns(FittingResult),
            [
                _row(fitting, line, pipe_number=pipe.number)
                for line in lines
                for pipe in line.pipes
                for fitting in pipe.fittings
            ],
        ),
        "pumps": Table(
            of_line | _columns(PumpResult),
            [_row(it.duty, line, it) for line in lines for it in line.stations],
        ),
        "checks": Table(
            of_either | _columns(CheckResult),
            [_row(check, each) for each in subjects for check in each.checks],
        ),
        "steps": Table(
            of_either | _columns(Step),
            [_row(step, each, sheet) for each in subjects for sheet in each.sheets for step in sheet.steps],
        ),
        "parts": Table(_columns(Part), list(map(_row, parts))),
        "drains": Table(_columns(DrainResult), list(map(_row, drains))),
    }


def data_frame(table: Table) -> "pandas.DataFrame":
    """A column has its type also when it is empty, or nothing in it is known."""
    import pandas

    def plain(value: Any) -> Any:
        return " ".join(value) or None if isinstance(value, tuple) else as_document(value)

    dtypes = {float: "float64", int: "int64", str: "str"}
    return pandas.DataFrame(
        {
            name: pandas.Series([plain(row.cells.get(name)) for row in table.rows], dtype=dtypes[kind])
            for name, kind in table.columns.items()
        }
    )
