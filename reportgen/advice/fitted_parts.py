"""Changes that add or swap a part: air valves, traps, valves, another kind of pipe."""

import math
from collections.abc import Iterator, Sequence

from reportgen.advice.change import Change
from reportgen.advice.parts import Spec
from reportgen.advice.remedy_candidates import other_pipes
from reportgen.advice.trial_lines import with_elements
from reportgen.case.flat_network import is_one_way
from reportgen.case.line import Line
from reportgen.case.pipes import Fitting
from reportgen.catalog.pipes import pipes
from reportgen.checks.check import Check
from reportgen.checks.gas import level_end, low_end, open_sags
from reportgen.checks.rules import AnyStudy
from reportgen.hydraulics.air_pockets import air_traps, unvented
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.layout import Layout, Run, along_pipes
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.stopped_pump import PumpedPath, pumped_paths
from reportgen.messages import Message

# A remedy lists the places of at most this many fittings.
_MOST_FITTED = 12


def _fitted_at(layout: Layout, type: str, points: Sequence[int]) -> Change:
    """The places are printed as the case would give them: along each pipe, to a tenth of a metre.

    They are rounded down, since an air valve just past a crest leaves that under vacuum.
    """
    places: dict[Run, list[float]] = {}
    for point in points[:_MOST_FITTED]:
        run = layout.run_at(point)
        at = min(math.floor(10 * layout.point_passed[point] * run.pipe.length + 1e-6) / 10, run.pipe.length)
        places.setdefault(run, []).append(at)
    changes = {
        run.position: {
            "fittings": (*run.pipe.fittings, *(Fitting.model_construct(type=type, at=at) for at in ats))
        }
        for run, ats in places.items()
    }
    advice = Message(f"remedy.{type}{'s' if len(points) > 1 else ''}", places=along_pipes(places))
    return Change(advice, with_elements(layout.line, changes))


def air_valves_at(layout: Layout, points: Sequence[int]) -> Change:
    return _fitted_at(layout, "air-valve", points)


def air_valves_on_crests(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """On all that hold air, or for a vacuum on those that are under one."""
    tops = [fall.top for fall in unvented(study.layout, air_traps(study.expected))]
    if check.id == "high-point":
        lowest = study.lowest_pressures
        tops = [top for top in tops if lowest[top] < -DUST]
    if tops:
        yield air_valves_at(study.layout, tops)


def traps_in_sags(study: GasStudy, check: Check) -> Iterator[Change]:
    """In each sag, at the end of a level stretch, and at the end of a line that falls to there."""
    layout = study.layout
    points = {*(sag.top for sag in open_sags(layout)), *filter(None, (level_end(layout), low_end(layout)))}
    yield _fitted_at(layout, "condensate-trap", sorted(points))


def siphon_breaker(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """An air valve on the crest, if that lies above the level that drives the flow."""
    for way in _open_ways(study, check):
        level = study.layout.point_level[way.crest]
        is_high = level >= way.source_level and level > way.outlet_level + DUST
        if is_high and not study.layout.point_is_suction[way.crest]:
            yield air_valves_at(study.layout, [way.crest])._replace(is_local=True)


def stop_valve(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """A check valve behind the pump against run-back, or against a siphon a valve that closes by itself."""
    for way in _open_ways(study, check):
        if check.id == "siphon":
            yield _with_valve(study, "self-closing-valve", way.runs[-1:])
        else:
            yield _with_valve(
                study,
                "swing-check-valve",
                [run for run in way.runs if not run.is_suction][:1] or way.runs[-1:],
            )


def _open_ways(study: LiquidStudy, check: Check) -> Iterator[PumpedPath]:
    return (way for way in pumped_paths(study) if way.node is check.node)


def foot_valve(study: LiquidStudy, check: Check) -> Iterator[Change]:
    yield _with_valve(study, "foot-valve", [run for run in study.layout.intakes if not is_one_way(run.pipe)])


def with_fitting(line: Line, type: str, runs: Sequence[Run]) -> Line:
    added = Fitting.model_construct(type=type)
    return with_elements(line, {run.position: {"fittings": (*run.pipe.fittings, added)} for run in runs})


def _with_valve(study: LiquidStudy, type: str, runs: Sequence[Run]) -> Change:
    pipes = [Message("name.pipe-with-number", number=run.number, pipe=run.title) for run in runs]
    return Change(Message(f"remedy.{type}", pipes=pipes), with_fitting(study.line, type, runs), is_local=True)


def polyethylene(study: AnyStudy, check: Check) -> Iterator[Change]:
    """For PVC that would shatter, or a pipe that a vacuum shuts: PE of about that bore and class."""
    run, is_brittle = check.stage, check.id == "material" and isinstance(study, GasStudy)
    if not isinstance(run, Run) or not (is_brittle or check.outcome in ("flat", "buckles")):
        return
    rating = min(max(0.0 if run.is_suction else run.pipe.pipe.rating or 0.0, 10e5), 16e5)
    sound = [it for it in pipes().values() if it.material == "pe100" and it.rating >= rating]
    least = min(it.rating for it in sound)
    specs: list[Spec] = [it for it in sound if it.rating == least and it.bore >= 0.9 * run.section.diameter]
    yield from other_pipes(study, run, specs)
