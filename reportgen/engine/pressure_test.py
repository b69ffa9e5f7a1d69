"""Works out the pressure test of a line: its pressure, where that is read, and the thrust."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from reportgen.catalog.pipes import CataloguePipe
from reportgen.engine.route import pipe_designation
from reportgen.hydraulics.components.item import Spec
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.language.wording import Wording
from reportgen.physics.pressure_test import bend_thrust, end_thrust, let_off, pressure_to_test_at
from reportgen.results.handover import PressureTest, Thrust
from reportgen.results.line import LineResult
from reportgen.units import UNITS

# Our own choices, in Pa: a test pressure is rounded down to this step, and is at least this much.
_STEP, _LEAST = 0.1e5, 1e5


class _Point(NamedTuple):
    pipe: Pipe
    distance: float
    level: float


def pressure_test_of(
    situations: Sequence[LineResult], studies: Sequence[LiquidStudy], asked: float | None, words: Wording
) -> PressureTest | None:
    """Return the test of the pipes of all situations, at the `asked` pressure or else the usual one."""
    points = [point for study in studies for point in _points_under_test(study)]
    if not points:
        return None
    lowest = min(points, key=lambda point: round(point.level, 2))
    peaks = (transient.highest_pressure for situation in situations for transient in situation.transients)
    design_pressure = max([*peaks, *map(_highest_standing_pressure, studies)])
    limit = _most_borne(points, lowest.level)
    unrounded = min(max(pressure_to_test_at(design_pressure), _LEAST), limit or math.inf)
    pressure = asked or math.floor(unrounded / _STEP + 1e-6) * _STEP
    specs = list(dict.fromkeys(point.pipe.spec for point in points))
    # The anchors must hold in use too, where a surge can exceed a test that the rating has held down.
    thrust_pressure = max(pressure, design_pressure)
    return PressureTest(
        pressure=pressure,
        design_pressure=design_pressure,
        limit=limit,
        place=words.phrase(lowest.pipe.label),
        distance=lowest.distance,
        thrust_pressure=thrust_pressure,
        thrusts=tuple(_thrust(spec, thrust_pressure, words) for spec in specs if spec.bore),
        pipes=tuple(pipe_designation(spec, words) for spec in specs),
        let_off=_let_off(specs, pressure),
        has_polyethylene=any(spec.material == "pe100" for spec in specs),
        has_existing_pipe=any(point.pipe.given.existing for point in points),
    )


def _is_tested(pipe: Pipe) -> bool:
    return not (pipe.is_suction or pipe.is_hose or pipe.given.is_sewer)


def _points_under_test(study: LiquidStudy) -> Iterator[_Point]:
    for pipe in filter(_is_tested, study.pipework.pipes):
        for share, height in pipe.given.heights:
            yield _Point(pipe, share * pipe.length, pipe.level + height)


def _highest_standing_pressure(study: LiquidStudy) -> float:
    """Return the most that the pipes under test get against a blockage. They get no more in running."""
    is_tested = study.pipework.points.spread(list(map(_is_tested, study.pipework.pipes)))
    standing = (scenario.standing_pressures(top=True) for scenario in study.scenarios)
    known = (pressures[is_tested] for pressures in standing if pressures is not None)
    return max((float(np.nanmax(pressures, initial=0.0)) for pressures in known), default=0.0)


def _most_borne(points: Sequence[_Point], lowest_level: float) -> float | None:
    """Return the pressure in the lowest point at which the first pipe reaches its rating, full of water."""
    limits = (
        rating + UNITS["mH2O"].to_si(point.level - lowest_level)
        for point in points
        if (rating := point.pipe.spec.rating)
    )
    return min(limits, default=None)


def _let_off(specs: Sequence[Spec], pressure: float) -> float | None:
    """Return the pressure to let off in the contraction method, if that suits all these pipes alike."""
    ratios = {
        round(_outside(spec) / spec.wall) if spec.material == "pe100" and spec.wall else 0 for spec in specs
    }
    return let_off(ratios.pop(), pressure) if len(ratios) == 1 else None


def _outside(spec: Spec) -> float:
    return spec.outside if isinstance(spec, CataloguePipe) else (spec.bore or 0.0) + 2 * (spec.wall or 0.0)


def _thrust(spec: Spec, pressure: float, words: Wording) -> Thrust:
    outside = _outside(spec)
    bends = bend_thrust(pressure, outside, 90), bend_thrust(pressure, outside, 45)
    return Thrust(pipe_designation(spec, words), *bends, end_thrust(pressure, outside))
