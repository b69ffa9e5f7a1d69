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
from reportgen.results.network import LinkResult, NetworkResult, NodeResult
from reportgen.results.route import FittingResult, PipeResult, PumpResult
from reportgen.results.worked import CheckResult, Part, Worked

if TYPE_CHECKING:
    import pandas

_SENTENCES = tuple[Phrase, ...]
_KINDS: dict[Any, type] = {float: float, float | None: float, int: int}
_KINDS |= dict.fromkeys((str, str | None, Phrase, Phrase | None, Citation, _SENTENCES), str)
_SUBJECTS = {LineResult: "line", NetworkResult: "network", DrainResult: "drain"}
_BAND: dict[str, type] = {"band_low": float, "band_high": float}
_DELIVERY = {
    "delivery_thin": "thin",
    "delivery_design": "design",
    "delivery_thick": "thick",
    "dry_matter_limit": "dry_matter_limit",
}


class Row(NamedTuple):
    """`thing` is what the row describes, and `owners` what that belongs to, the line or drain first."""

    cells: Mapping[str, Any]
    thing: Any
    owners: tuple[Any, ...] = ()

    @property
    def subject(self) -> Any:
        """The line or drain that the row is of, or is."""
        return self.owners[0] if self.owners else self.thing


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


def _band(line: LineResult) -> dict[str, float]:
    return dict(zip(_BAND, (line.band.low, line.band.high), strict=True)) if line.band else {}


def _delivery(line: LineResult) -> dict[str, float | None]:
    return {column: getattr(line.delivery, name, None) for column, name in _DELIVERY.items()}


def tables_of(
    pipework: Sequence[LineResult], drains: Sequence[DrainResult], parts: Sequence[Part]
) -> dict[str, Table]:
    networks = [it for it in pipework if isinstance(it, NetworkResult)]
    lines = [it for it in pipework if not isinstance(it, NetworkResult)]
    subjects: list[Worked] = [*pipework, *drains]
    # Two may have the same name.
    numbers = {
        id(each): number for group in (lines, networks, drains) for number, each in enumerate(group, 1)
    }

    def row(thing: Any, *owners: Any, **more: Any) -> Row:
        bare = Row(more | _cells(thing), thing, owners)
        kind = _SUBJECTS[type(bare.subject)]
        keys = {kind: bare.subject.name, f"{kind}_number": numbers[id(bare.subject)]}
        return bare._replace(cells={**keys, **bare.cells})

    def whole(line: LineResult) -> Row:
        return row(line, **_cells(line.fluid), **_cells(line.energy), **_band(line), **_delivery(line))

    def in_situations(kind: type, key: str) -> Table:
        uses = ((it, use) for it in networks for use in it.situations or (it,))
        rows = [
            row(each, it, use, situation=use.name if it.situations else None)
            for it, use in uses
            for each in getattr(use, key)
        ]
        return Table(of_network | {"situation": str} | _columns(kind), rows)

    beside = _columns(FluidResult) | _columns(Energy) | _BAND | dict.fromkeys(_DELIVERY, float)
    of_network: dict[str, type] = {"network": str, "network_number": int}
    of_line: dict[str, type] = {"line": str, "line_number": int} | (of_network if networks else {})
    of_pipe, of_either = of_line | {"pipe_number": int}, of_line | {"drain": str, "drain_number": int}
    pipes = [(pipe, line) for line in pipework for pipe in line.pipes]
    tables = {
        "lines": Table(
            {"line_number": int} | _columns(LineResult) | beside,
            list(map(whole, lines)),
        ),
        "pipes": Table(
            of_pipe | _columns(PipeResult), [row(pipe, line, pipe_number=pipe.number) for pipe, line in pipes]
        ),
        "fittings": Table(
            of_pipe | _columns(FittingResult),
            [row(each, line, pipe_number=pipe.number) for pipe, line in pipes for each in pipe.fittings],
        ),
        "pumps": Table(
            of_line | _columns(PumpResult),
            [row(it.duty, line, it) for line in pipework for it in line.stations],
        ),
        "checks": Table(
            of_either | _columns(CheckResult),
            [row(check, each) for each in subjects for check in each.checks],
        ),
        "steps": Table(
            of_either | _columns(Step),
            [row(step, each, sheet) for each in subjects for sheet in each.sheets for step in sheet.steps],
        ),
        "parts": Table(_columns(Part), [Row(_cells(part), part) for part in parts]),
        "drains": Table({"drain_number": int} | _columns(DrainResult), list(map(row, drains))),
    }
    if networks:
        tables["networks"] = Table(
            {"network_number": int} | _columns(NetworkResult) | beside, list(map(whole, networks))
        )
        tables |= {"nodes": in_situations(NodeResult, "nodes"), "links": in_situations(LinkResult, "links")}
    return tables


def data_frame(table: Table) -> "pandas.DataFrame":
    """A column has its type also when it is empty, or nothing in it is known."""
    import pandas

    def plain(value: Any) -> Any:
        return (" ".join(value) or None) if isinstance(value, tuple) else as_document(value)

    dtypes = {float: "float64", int: "Int64", str: "str"}
    return pandas.DataFrame(
        {
            name: pandas.Series([plain(row.cells.get(name)) for row in table.rows], dtype=dtypes[kind])
            for name, kind in table.columns.items()
        }
    )
