"""Changed copies of a line, for trying out remedies and other pipe sizes."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any, TypeVar, cast

from reportgen.advice.closing_time import with_gentlest_closing
from reportgen.advice.parts import Spec
from reportgen.advice.pump_choice import specified, with_stand_ins
from reportgen.case.flat_network import FlatNetwork
from reportgen.case.line import Line
from reportgen.case.pipes import Pipe
from reportgen.case.route import DisplacementPump
from reportgen.catalog.pipes import CataloguePipe, family_of, sizes_of
from reportgen.checks.rules import AnyStudy
from reportgen.errors import Unsolvable
from reportgen.hydraulics.layout import Layout, Run
from reportgen.hydraulics.liquid_study import LiquidStudy, together
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.transient.events import EVENTS, Event, simulate_together
from reportgen.reading.numbers import Amount
from reportgen.units import UNITS

Study = TypeVar("Study", bound=AnyStudy)

# In elements of a network. With more, advice would take minutes.
_LARGEST_TRIED = 60
# The usual nominal sizes, offered where a pipe is not from the catalogue.
_NOMINAL_BORES = tuple(
    size / 1000
    for size in (
        10,
        15,
        20,
        25,
        32,
        40,
        50,
        65,
        80,
        100,
        125,
        150,
        175,
        200,
        250,
        300,
        400,
        500,
        600,
        800,
        1000,
    )
)


def is_too_large_to_try(line: Line) -> bool:
    """Each change that is tried costs as much as the network itself."""
    return isinstance(line, FlatNetwork) and len(line.route) > _LARGEST_TRIED


def with_elements(line: Line, changes: dict[int, dict[str, Any]]) -> Line:
    """`changes` holds new values by position in the route."""
    route = tuple(
        element.model_copy(update=changes[position]) if position in changes else element
        for position, element in enumerate(line.route)
    )
    return line.model_copy(update={"route": route})


def with_pipe(layout: Layout, run: Run, spec: Spec) -> Line:
    """All pipes of this one's kind replaced, at the same flow: a given velocity changes with the bore."""
    return with_pipes(layout, [other for other in layout.runs if other.kind == run.kind], spec)


def with_pipes(layout: Layout, runs: Sequence[Run], spec: Spec) -> Line:
    line = with_elements(layout.line, {run.position: {"pipe": spec} for run in runs})
    if line.velocity and layout.runs[0] in runs:
        return line.model_copy(update={"velocity": None, "flow": Amount(layout.target or 0, UNITS["m3/h"])})
    return line


def with_pumps(line: Line, kind: type, change: Callable[[Any], dict[str, Any]]) -> Line:
    return with_elements(
        line, {position: change(it) for position, it in enumerate(line.route) if isinstance(it, kind)}
    )


def with_flow(line: Line, factor: float) -> Line:
    """Every flow that the case sets, multiplied."""
    line = with_pumps(line, DisplacementPump, lambda pump: {"flow": pump.delivery * factor})
    line = with_pumps(line, Pipe, lambda pipe: {"flow": pipe.flow and pipe.flow * factor})
    flow = Amount(line.flow * factor, line.flow.unit) if line.flow else None
    return line.model_copy(update={"flow": flow, "velocity": line.velocity and line.velocity * factor})


def studies_of(studies: Sequence[Study], lines: Sequence[Line]) -> list[Study] | None:
    """Of the same equipment in several uses. A pump that is yet to be chosen is specified anew.

    None if a changed line cannot be built: a narrower pipe may no longer take its nozzle.
    """
    if not any(any(each.conflicts()) for line in lines for each in (line, *line.pipes)):
        with suppress(Unsolvable):
            changed = [
                it if line is it.line else it.with_line(with_stand_ins(line))
                for it, line in zip(studies, lines, strict=True)
            ]
            liquid = [it for it in changed if isinstance(it, LiquidStudy)]
            return cast(list[Study], together(list(map(with_gentlest_closing, specified(liquid)))) or changed)
    return None


def simulate_trials(studies: Iterable[AnyStudy], events: Sequence[Event] = EVENTS) -> None:
    """Ahead of their checks. One that cannot be worked out says so again when it is checked."""
    with suppress(Unsolvable):
        simulate_together([study for study in studies if isinstance(study, LiquidStudy)], events)


def size_of(spec: Spec) -> float:
    return spec.outside if isinstance(spec, CataloguePipe) else spec.bore or 0.0


def all_sizes(spec: Spec) -> list[Spec]:
    """All that could take its place, itself included, from small and light to large."""
    if isinstance(spec, CataloguePipe):
        return [*family_of(spec)]
    narrower, wider = other_sizes(spec)
    return [*reversed(narrower), spec, *wider]


def other_sizes(spec: Spec) -> tuple[list[Spec], list[Spec]]:
    """The narrower and the wider sizes, each nearest first."""
    sizes: list[tuple[float, Spec]]
    if isinstance(spec, CataloguePipe):
        own, sizes = spec.outside, [(other.outside, other) for other in sizes_of(spec)]
    elif spec.bore and not spec.core:
        # A size within a twentieth of the present one is no alternative.
        own = spec.bore
        sizes = [
            (bore, spec.model_copy(update={"bore": bore}))
            for bore in _NOMINAL_BORES
            if abs(bore / own - 1) > 0.05
        ]
    else:
        return [], []
    return [other for size, other in reversed(sizes) if size < own], [
        other for size, other in sizes if size > own
    ]


def resisting_run(study: AnyStudy, suction: bool = False) -> Run:
    """Of a network, the pipe that loses most on the way to its hardest outlet."""
    if not isinstance(study, LiquidStudy) or not isinstance(operation := study.expected, NetworkOperation):
        return study.layout.main_run(suction)
    on_path = operation.governing_positions
    side = [it for it in operation.runs if it.run.is_suction == suction] or operation.runs
    return max(side, key=lambda it: (it.run.position in on_path, it.whole)).run
