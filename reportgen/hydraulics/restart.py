"""The pressure that gets full pipes moving again after a stop."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.components.component import Component
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.paths import Path, best_arrivals, track_of
from reportgen.hydraulics.solution import Installation, Solution
from reportgen.physics.pressure import ASSUMED_YIELD_STRESS, RESTART_PRESSURE


def stress_at_rest(fluid: Properties, sheet: Worksheet | None = None) -> float:
    """Return the yield stress, or for a fluid without one the stress that is assumed in its place."""
    rheology = fluid.at_rest or fluid.rheology
    if fluid.at_rest:
        note(sheet, "work.fitted-at-rest")
    if rheology.yield_stress:
        return rheology.yield_stress
    note(sheet, "work.no-yield-stress")
    return float(ASSUMED_YIELD_STRESS(sheet, K=rheology.consistency, n=rheology.flow_index))


class Restart(NamedTuple):
    """A start along a `path` from a tank to an outlet, with this fluid and this margin on its stress."""

    installation: Installation
    path: Path
    fluid: Properties
    margin: float

    def available(self) -> float:
        """Return what the pumps on the path give at no flow."""
        return sum(
            (pump.max_pressure or 0.0)
            if pump.has_set_flow
            else pump.pressure_at(0.0, self.installation, self.fluid)
            for pump in self.installation.pipework.pumps_on(self.path)
        )

    def needed(self, sheet: Worksheet | None = None, stress: float | None = None) -> float:
        """Return the pressure needed up to the outlet, or up to a crest that cannot hold the siphon."""
        pipework, fluid = self.installation.pipework, self.fluid
        stress = stress_at_rest(fluid, sheet) if stress is None else stress
        source = pipework.nodes[pipework.origin(self.path[0])]
        outlet = pipework.nodes[pipework.goal(self.path[-1])]
        points, distances = track_of(pipework, self.path)
        bores = pipework.points.spread([pipe.section.diameter for pipe in pipework.pipes])[points]
        lengths_in_bores = (np.diff(distances, prepend=0.0) / bores).cumsum()
        rises = pipework.points.level[points] - source.level

        def up_to(index: int, pressure_there: float, sheet: Worksheet | None = None) -> float:
            inputs = {"L_d": float(lengths_in_bores[index]), "dz": float(rises[index])}
            inputs |= {"rho": fluid.rheology.density, "g": self.installation.gravity}
            inputs |= {"p_out": pressure_there, "p_in": source.end_pressure}
            return float(RESTART_PRESSURE(sheet, margin=self.margin, tau_0=stress, **inputs))

        weight, (_, depth) = self.installation.weight(fluid), pipework.depths_of(self.path)
        ends = [(-1, outlet.end_pressure + weight * depth)]
        floors = pipework.points.floors(fluid.boiling_pressure)[points]
        needs = (1 + self.margin) * 4 * stress * lengths_in_bores + weight * rises
        if (past_pumps := np.flatnonzero(pipework.points.is_past_pumps[points])).size:
            crest = int(past_pumps[(needs + floors)[past_pumps].argmax()])
            ends.append((crest, float(floors[crest])))
        return up_to(*max(ends, key=lambda end: up_to(*end)), sheet)


def restarts(expected: Solution, fluids: Sequence[Properties], margin: float) -> list[Restart]:
    """Return a start with each fluid, along the easiest path to the outlet that is hardest to get going."""
    installation, pipework, fluid = expected.installation, expected.pipework, expected.fluid
    stress = (1 + margin) * max(map(stress_at_rest, fluids))

    def head_behind(component: Component, head: float) -> float:
        if isinstance(component, Pipe):
            return head - component.pressure_to_shear(stress)
        return component.head_behind(head, installation, fluid, top=False)

    heads = installation.tank_heads(fluid)
    arrivals = best_arrivals(pipework, {tank: heads[tank] for tank in expected.sources}, head_behind)
    spares = {
        node.number: arrivals[node.number].head - heads.get(node.number, expected.weight * node.level)
        for node in expected.receivers
        if node.number in arrivals
    }
    paths = (arrivals[number].path for number in sorted(spares, key=spares.__getitem__))
    hardest = next((path for path in paths if pipework.pipes_on(path)), None)
    return [Restart(installation, hardest, stiff, margin) for stiff in fluids] if hardest else []
