"""What bounds a pump that is yet to be chosen: its drive, the pipe beyond it, and the velocity."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reportgen.case.route import SpecifiedPump
from reportgen.checks.rating import ratings
from reportgen.checks.velocity import wearing_velocity
from reportgen.hydraulics.duty_point import flow_range
from reportgen.hydraulics.layout import Station
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation, PumpDuty
from reportgen.hydraulics.water_hammer import joukowsky
from reportgen.physics.pumps import SHUT_OFF_RATIO
from reportgen.physics.roots import root
from reportgen.units import UNITS, round_down

# Our own choice: a relief valve is set at least this far above what the line needs, so that it stays shut.
RELIEF_RATIO = 1.1
# As a share of the fastest flow that is tried.
_TRICKLE = 1e-3


class WithinReach(NamedTuple):
    """`limit` is "power", "rating" or "velocity"."""

    flow: float
    limit: str


def headroom(pump: SpecifiedPump) -> float:
    """Its highest pressure over that at its duty."""
    return RELIEF_RATIO if pump.has_relief else SHUT_OFF_RATIO


def _borne_by_pipe(study: LiquidStudy, station: Station, in_surge: bool, flow: float | None = None) -> float:
    """The most at its outlet that the pipes up to the next pump hold; `in_surge` with Joukowsky's on top."""
    layout, operation = study.layout, study.at(flow) if flow else study.expected
    span = layout.points_fed_by(station)
    borne = ratings(layout, study.hottest, in_surge) + operation.weight * (layout.point_level - station.level)
    if in_surge:
        waves = layout.alike.each(lambda run: joukowsky(operation, run) or 0.0)
        borne = borne - np.array(waves)[layout.point_run]
    return float(borne[span].min(initial=math.inf))


def borne_in_all(uses: Sequence[LiquidStudy], number: int) -> float:
    """One pump has one highest pressure, wherever it is used."""
    stations = ((it, station) for it in uses for station in it.layout.specified if station.number == number)
    return min((_borne_by_pipe(it, station, in_surge=False) for it, station in stations), default=math.inf)


def ceilings(uses: Sequence[LiquidStudy], duty: PumpDuty) -> dict[str, float]:
    """The most that it may have to give at its flow, by each limit. It is in the first of its `uses`."""
    pump, layout = duty.station.pump, uses[0].layout
    assert isinstance(pump, SpecifiedPump)
    fed = duty.against_relief - duty.pressure
    own = getattr(pump.asked, "max_pressure", None) or math.inf
    borne = min(borne_in_all(uses, duty.station.number), own)
    # A centrifugal pump gives way to the wave, and friction takes most of that out of a hose.
    is_soft = not pump.has_relief and layout.longest_run().is_hose
    if layout.is_at_limit and not is_soft and not layout.line.interlocked:
        borne = min(borne, _borne_by_pipe(uses[0], duty.station, True, duty.flow / duty.station.share))
    return {
        "power": fed + pump.most_power * (pump.efficiency or 1.0) / duty.flow,
        "rating": borne / headroom(pump),
    }


def flow_within_reach(
    study: LiquidStudy, others: Sequence[LiquidStudy] = (), expected: bool = False
) -> WithinReach | None:
    """In the worst case, unless `expected`. None if not even a trickle stays within the limits.

    `others` are the other uses of its pumps.
    """
    layout = study.layout

    def operations(flow: float) -> Sequence[Operation]:
        return [study.at(flow)] if expected else [study.worst_at(flow, fluid) for fluid in study.fluids]

    def spare(flow: float) -> tuple[float, str]:
        duties = (it for each in operations(flow) for it in each.pumps if it.station in layout.specified)
        return min(
            (most - it.demand, name) for it in duties for name, most in ceilings([study, *others], it).items()
        )

    fastest = min(
        (study.line.max_velocity or wearing_velocity(run)) * run.section.area / run.share
        for run in layout.runs
    )
    fastest = min(fastest, flow_range(study.installation)[1])
    if spare(fastest)[0] >= 0:
        return WithinReach(fastest, "velocity")
    if spare(_TRICKLE * fastest)[0] <= 0:
        return None
    flow = root(lambda it: spare(it)[0], _TRICKLE * fastest, fastest, tolerance=1e-6)
    return WithinReach(flow, spare(flow)[1])


def round_flow(flow: float) -> float:
    """Down, to whole m³/h for all but the smallest."""
    hourly = UNITS["m3/h"].from_si(flow)
    return UNITS["m3/h"].to_si(round_down(hourly, 3 if hourly >= 100 else 2))
