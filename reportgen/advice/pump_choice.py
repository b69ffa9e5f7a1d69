"""Specifies the pumps that are yet to be chosen, so that the line can be checked as it will be built."""

import math
from collections.abc import Sequence
from typing import Any

from reportgen.advice.pump_limits import borne_in_all, flow_within_reach, headroom, round_flow
from reportgen.case.line import Line
from reportgen.case.route import AnyElement, CentrifugalPump, DisplacementPump, Pump, SpecifiedPump
from reportgen.checks.pumping import ROUNDED_FLOW
from reportgen.checks.restart import needed_to_start
from reportgen.checks.vacuum import least_npsh
from reportgen.errors import Unsolvable
from reportgen.hydraulics.drive import stalling_pressure
from reportgen.hydraulics.layout import Station
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.physics.pumps import ASSUMED_EFFICIENCY, ASSUMED_NPSH, assumed_npsh

# In Pa: the steps in which a centrifugal pump's highest pressure is specified, and the least that is.
_STEP, _LEAST = 0.1e5, 1e5
# Our own choices for a relief setting: this many times the design pressure, in these steps and at least this
# much, in Pa, but at most this share of what the pipe bears.
_USUAL_RELIEF, RELIEF_STEP, _LEAST_RELIEF, RELIEF_SHARE = 1.5, 0.5e5, 3e5, 0.8
# In m³/s. It only serves until the flow that is within reach is known.
_SOME_FLOW = 0.01
_SHARED_KEYS = ("name", "speed", "efficiency", "npsh", "power", "drive", "run_down", "price")
_OWN_KEYS = ("flow", "displacement", "max_pressure", "self_priming")


def _stand_in(asked: Pump) -> SpecifiedPump:
    given = {
        key: getattr(asked, key)
        for key in (*_SHARED_KEYS, *_OWN_KEYS)
        if asked.gives(key) and getattr(asked, key) is not None
    }
    kind = "centrifugal" if asked.pump == "any" else asked.pump
    keys: dict[str, Any] = {"npsh": ASSUMED_NPSH, "asked": asked} | given | _of_type(asked, kind)
    return SpecifiedPump.model_construct(**keys)


def _of_type(asked: Pump, kind: str) -> dict[str, Any]:
    return {"pump": kind, "efficiency": asked.efficiency or ASSUMED_EFFICIENCY[kind]}


def with_stand_ins(line: Line) -> Line:
    """A pump that lacks only its relief setting gets a stand-in too, but not in a mere calculation."""
    for_reliefs = line.checks or line.is_open

    def is_wanted(element: AnyElement) -> bool:
        if isinstance(element, SpecifiedPump) or not isinstance(element, Pump):
            return False
        return element.is_open or (
            for_reliefs and isinstance(element, DisplacementPump) and not element.max_pressure
        )

    if not any(map(is_wanted, line.route)):
        return line
    route = [_stand_in(it) if isinstance(it, Pump) and is_wanted(it) else it for it in line.route]
    if not line.sets_flow:
        first = next(at for at, it in enumerate(route) if isinstance(it, SpecifiedPump))
        route[first] = route[first].model_copy(update={"flow": _SOME_FLOW, "limit": "power"})
    return line.model_copy(update={"route": tuple(route)})


def with_first_pump(line: Line) -> Line:
    """For a route that needs a pump and names none."""
    return line.model_copy(
        update={"route": (_stand_in(CentrifugalPump.model_construct(pump="any")), *line.route)}
    )


def for_the_asked_flow(study: LiquidStudy) -> tuple[Line, LiquidStudy] | None:
    """If the named pumps give less than is asked: the line with those left to be chosen, and its study."""
    layout = study.layout
    least = min(scenario.net_flow if scenario.delivers else 0.0 for scenario in study.scenarios)
    named = [
        at for at in layout.stations if not (isinstance(at.pump, SpecifiedPump) and at.pump.asked.is_open)
    ]
    if not layout.target or not named or least >= ROUNDED_FLOW * layout.target:
        return None
    route = list(study.line.route)
    for station in named:
        pump = station.pump.asked if isinstance(station.pump, SpecifiedPump) else station.pump
        fields = type(pump).model_fields.items()
        blank = {
            key: field.default for key, field in fields if key not in ("pump", "drive") and pump.gives(key)
        }
        route[station.position] = pump.model_copy(update=blank)
    line = study.line.model_copy(update={"route": tuple(route)})
    try:
        return line, specified([study.with_line(with_stand_ins(line))])[0]
    except Unsolvable:
        return None


def specified(studies: Sequence[LiquidStudy]) -> list[LiquidStudy]:
    """The studies are uses of the same pumps, which therefore get one type and one highest pressure."""
    if not any(study.layout.specified for study in studies):
        return list(studies)
    studies = [_at_flow_within_reach(study, studies) for study in studies]
    kind = "displacement" if any(map(_suits_displacement, studies)) else "centrifugal"
    studies = [
        _changed(
            study,
            {it: _of_type(pump.asked, kind) for it, pump in _stand_ins(study) if pump.asked.pump == "any"},
        )
        for study in studies
    ]
    uses_of: dict[int, list[tuple[LiquidStudy, Station]]] = {}
    for study in studies:
        for station, _ in _stand_ins(study):
            uses_of.setdefault(station.number, []).append((study, station))
    figures = {number: _figures(uses) for number, uses in uses_of.items()}
    return [_changed(study, {it: figures[it.number] for it in study.layout.specified}) for study in studies]


def _figures(uses: Sequence[tuple[LiquidStudy, Station]]) -> dict[str, Any]:
    """The highest pressure and the NPSH of one pump, for all its uses."""
    pump = uses[0][1].pump
    assert isinstance(pump, SpecifiedPump)
    running = [use for use in uses if use[1] not in use[0].layout.stopped] or uses
    available = min(least_npsh(study, station) for study, station in running)
    return {
        "max_pressure": getattr(pump.asked, "max_pressure", None) or _highest_pressure(pump, running),
        "npsh": assumed_npsh(available) if pump.asked.npsh is None else pump.asked.npsh,
    }


def _stand_ins(study: LiquidStudy) -> list[tuple[Station, SpecifiedPump]]:
    return [(it, it.pump) for it in study.layout.stations if isinstance(it.pump, SpecifiedPump)]


def _changed(study: LiquidStudy, changes: dict[Station, dict[str, Any]]) -> LiquidStudy:
    if all(getattr(it.pump, key) == value for it, keys in changes.items() for key, value in keys.items()):
        return study
    route = list(study.line.route)
    for station, keys in changes.items():
        route[station.position] = station.pump.model_copy(update=keys)
    return study.with_line(study.line.model_copy(update={"route": tuple(route)}))


def _at_flow_within_reach(study: LiquidStudy, uses: Sequence[LiquidStudy]) -> LiquidStudy:
    if not study.layout.is_at_limit:
        return study
    if not (reach := flow_within_reach(study, uses)):
        raise Unsolvable("error.no-flow-within-reach")
    changes: dict[Station, dict[str, Any]] = {it: {"max_pressure": None} for it in study.layout.specified}
    changes[study.layout.specified[0]] |= {"flow": round_flow(reach.flow), "limit": reach.limit}
    return _changed(study, changes)


def _suits_displacement(study: LiquidStudy) -> bool:
    """In laminar flow the loss hardly falls with the flow, so thick slurry stalls a centrifugal pump."""
    layout = study.layout
    if (
        not study.line.fluid.IS_SLURRY
        or layout.is_at_limit
        or any(run.is_hose for run in layout.products.firsts)
    ):
        return False
    return any(it.losses_in(layout.longest_run()).flow.is_laminar for it in study.scenarios)


def _need(study: LiquidStudy, station: Station) -> float:
    """To run and to start again. Pumps share a restart as they share the running."""
    own = max(it.pumps[station.number - 1].demand for it in study.scenarios)
    together = max(sum(max(pump.demand, 0.0) for pump in it.pumps) for it in study.scenarios)
    return max(own, needed_to_start(study) * (own / together if together > 0 else 1.0))


def _highest_pressure(pump: SpecifiedPump, uses: Sequence[tuple[LiquidStudy, Station]]) -> float:
    """The relief setting, or what a centrifugal pump gives against a shut valve."""
    design = max(_need(study, station) for study, station in uses)
    least, most = headroom(pump) * design, borne_in_all([study for study, _ in uses], uses[0][1].number)
    if pump.has_relief:
        # A drive that the case names must still reach the setting.
        by_drive = min(stalling_pressure(study.expected.pumps[station.number - 1]) for study, station in uses)
        usual = max(math.ceil(_USUAL_RELIEF * design / RELIEF_STEP) * RELIEF_STEP, _LEAST_RELIEF)
        setting = min(usual, RELIEF_SHARE * most, by_drive) // RELIEF_STEP * RELIEF_STEP
        if setting >= max(least, RELIEF_STEP):
            return setting
        most = min(most, by_drive)
    return max(min(max(math.ceil(least / _STEP) * _STEP, _LEAST), most), least, _STEP)
