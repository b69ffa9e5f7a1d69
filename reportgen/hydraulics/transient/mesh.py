"""Cuts conduits into reaches that a wave crosses in one and the same time."""

import numpy as np

from reportgen.formula.formula import Array
from reportgen.hydraulics.transient.conduits import Conduit, Conduits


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
        tanks, ends = (
            self.conduits.pipework.tanks,
            ((conduit.before, conduit.start), (conduit.after, conduit.end)),
        )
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
