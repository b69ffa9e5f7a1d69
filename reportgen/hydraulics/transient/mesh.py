"""How long an event is simulated and in what steps, and the reaches that a wave crosses in one step."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Array
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.transient.conduits import Conduit, Conduits

# The longest path gets this many reaches, or up to the second figure where a fast valve needs shorter steps.
_REACHES, _MOST_REACHES = 24, 192
# The steps in a valve's stroke. Where a relief valve opens on the wave, the peak is a spike that needs more.
_STROKE_STEPS, _STROKE_STEPS_WITH_RELIEF = 80, 360
# An event that lasts many periods is smooth, and gets fewer reaches so as to take about this many steps.
_STEPS = 900
# Branches far shorter than a step would each be as soft as a whole reach, so they get up to this many steps.
_MOST_STEPS = 20_000
# A coarse step is up to this many times as long. On ring mains that moves a peak by a few per cent.
_COARSE = 4
# A gate valve cuts the flow in about this share of its stroke.
_BITE = 0.05
# In Pa: a column that less than this pushes back returns too slowly to matter.
_LEAST_PUSH = 0.3e5
# Neither packing the pipes nor the life of a cavity is reckoned at more than this many travel times.
_LONGEST = 100


class Timing(NamedTuple):
    """The step and the bounds on the duration, in s. `is_abrupt` if the valve cuts the flow within a step."""

    time_step: float
    is_abrupt: bool
    earliest_end: float
    latest_end: float


def closure_timing(conduits: Conduits, scenarios: Sequence[Solution], closing_time: float) -> Timing:
    # An instant valve gives square waves, which need only that each pipe has its reach.
    wanted = min(conduits.stretches)
    if closing_time:
        steps = _STROKE_STEPS_WITH_RELIEF if conduits.pipework.has_relief_valve else _STROKE_STEPS
        wanted = closing_time / steps
    wanted = min(max(wanted, conduits.time / _MOST_REACHES), conduits.time / _REACHES)
    after = max(_packing_time(conduits, scenario) for scenario in scenarios)
    if not conduits.pipework.pumps or not conduits.closes_at_outlet:
        after += max(_cavity_time(conduits, scenario) for scenario in scenarios)
    return _timing(conduits, wanted, closing_time, after)


def trip_timing(conduits: Conduits, scenarios: Sequence[Solution], pumps: Sequence[Pump]) -> Timing:
    slowing = 4 * max(pump.given.run_down for pump in pumps)
    after = max(_cavity_time(conduits, scenario) for scenario in scenarios)
    if len(pumps) < len(conduits.pipework.pumps):
        # The pumps that run on pack the pipes against the one that stops.
        after = max(after, *(_packing_time(conduits, scenario) for scenario in scenarios))
    return _timing(conduits, conduits.time / _REACHES, slowing, after)._replace(is_abrupt=False)


def _timing(conduits: Conduits, wanted: float, event: float, after: float) -> Timing:
    """Return the timing of an `event` that takes so many seconds, and whose waves last `after` it."""
    latest_end = 2 * (event + after + 8 * conduits.time)
    step = _fitted(conduits.stretches, max(wanted, max(event, after) / _STEPS))
    is_abrupt = _BITE * event <= step
    if conduits.pipework.has_branches:
        step = min(step, max(conduits.usual_time, latest_end / _MOST_STEPS))
    return Timing(step, is_abrupt, event + 4 * conduits.time, latest_end)


def coarsened(timing: Timing, conduits: Conduits) -> Timing:
    """Return the timing with longer steps, as far as most of the pipes keep a reach of their own."""
    step = min(_COARSE * timing.time_step, conduits.usual_time)
    return timing._replace(time_step=max(_fitted(conduits.stretches, step), timing.time_step))


def _fitted(travel_times: Sequence[float], most: float) -> float:
    """Return a step of at most this, and not much less, that goes most nearly whole into each travel time."""
    times, longest = np.array(travel_times), max(travel_times)
    if longest < most:
        return most
    fewest = math.ceil(longest / most - 1e-9)
    steps = longest / np.arange(fewest, fewest + fewest // 3 + 1)
    counts = times / steps[:, None]
    misfits = (np.abs(counts - counts.round()) / np.maximum(counts, 1)).sum(axis=1)
    return float(steps[misfits.round(2).argmin()])


def _packing_time(conduits: Conduits, scenario: Solution) -> float:
    """Return how long the pumps take to fill the stretching pipes to the pressure that stops them."""
    standing = scenario.standing_pressures()
    rise = 0.0 if standing is None else max(float((standing - scenario.pressures).mean()), 0.0)
    return min(float(2 * conduits.storage * rise / scenario.flow), _LONGEST * conduits.time)


def _cavity_time(conduits: Conduits, scenario: Solution) -> float:
    """Return how long the column takes to coast to a stop and come back, if rigid with a quadratic loss."""
    pipework, points = conduits.pipework, conduits.pipework.points
    depth = pipework.outlet_level - float(points.level[~points.is_suction | points.is_suction.all()].max())
    push = max(scenario.outlet_pressure + scenario.weight * depth - scenario.floors.max(), _LEAST_PUSH)
    coasting = conduits.inertia * scenario.flow / push
    root = math.sqrt(max(scenario.loss, 1.0) / push)
    return min(float(coasting * (math.atan(root) + math.asinh(root)) / root), _LONGEST * conduits.time)


class Mesh:
    """The reaches of all conduits. Each conduit has a row of `places`, with a reach between each two.

    `point_places` gives each point of the pipework as a place with a fraction. A crest or an air valve
    between two places is `pinned` to the nearest. `neutral` is the impedance of a reach that is no pipe.
    `is_abrupt` says that a valve cuts the flow within one step.
    """

    def __init__(self, conduits: Conduits, time_step: float, is_abrupt: bool) -> None:
        self.conduits, self.time_step, self._is_abrupt = conduits, time_step, is_abrupt
        pipework, points = conduits.pipework, conduits.pipework.points
        least = conduits.stub_time if is_abrupt else max(conduits.stub_time, time_step / 2)
        times = {conduit: conduit.node_times(time_step, least) for conduit in conduits.with_pipes}
        main = max(times, key=lambda conduit: conduit.time * conduits.share_of(conduit))
        self.neutral = main.inertia / (time_step * (len(times[main]) - 1))
        self.impedances = np.concatenate([self._impedances(conduit, times[conduit]) for conduit in times])
        self.places: dict[Conduit, range] = {}
        self.count, rows = 0, []
        for conduit, at_nodes in times.items():
            on_conduit = points.between(conduit.pipes[0].position - 1, conduit.pipes[-1].position + 1)
            along = points.pipe[on_conduit] - (conduit.pipes[0].number - 1) + points.fraction[on_conduit]
            travelled = np.interp(along, np.arange(len(conduit.times)), conduit.times)
            rows.append(self.count + np.interp(travelled, at_nodes, np.arange(len(at_nodes))))
            self.places[conduit] = range(self.count, self.count + len(at_nodes))
            self.count += len(at_nodes)
        self.point_places = np.concatenate(rows)
        self.reach_starts = np.delete(np.arange(self.count), [places[-1] for places in self.places.values()])
        self.reach_pipes = points.pipe[self.point_places.searchsorted(self.reach_starts + 0.5)]
        tops = [fall.top for fall in conduits.running.streams.falls(pipework.least_bump, with_suction=True)]
        self.pinned = np.array([*tops, *np.flatnonzero(points.has_air_valve)], np.intp)
        self.pinned_places = self.point_places[self.pinned].round().astype(np.intp)

    def _impedances(self, conduit: Conduit, times: Array) -> Array:
        """Return those of a conduit's reaches. Whole reaches keep either its true impedance or its mass.

        The first decides the blow of an abrupt closure, and the second everything slower.
        """
        inertias, storages = conduit.inertias_and_storages(times)
        true, by_mass = np.sqrt(inertias / storages), inertias / self.time_step
        tanks = self.conduits.pipework.tanks
        ends = (conduit.before, conduit.start), (conduit.after, conduit.end)
        is_at_tank = any(joint.is_open if joint else vertex in tanks for joint, vertex in ends)
        if self._is_abrupt and conduit.time >= self.conduits.stub_time:
            return np.asarray(true)
        if not self._is_abrupt and (is_at_tank or conduit.time >= self.time_step / 2):
            return np.asarray(by_mass)
        # Between two machines, a reach as soft as its small mass makes it would act as an air vessel.
        return np.asarray(np.maximum(by_mass, np.minimum(true, self.neutral)))

    def at_places(self, at_points: Array) -> Array:
        return np.asarray(np.interp(np.arange(self.count), self.point_places, at_points))

    def over_reaches(self, at_points: Array) -> Array:
        """Return by how much this grows over each reach."""
        return np.diff(self.at_places(at_points))[self.reach_starts]

    def at_points(self, at_places: Array) -> Array:
        return np.asarray(np.interp(self.point_places, np.arange(self.count), at_places))
