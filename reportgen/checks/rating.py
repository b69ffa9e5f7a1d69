"""Holds pressures along a route against the ratings of its pipes."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from reportgen.catalog.pipes import HOTTEST_RATED
from reportgen.checks.check import Check, Status, exceeds
from reportgen.formula.formula import Array, Worksheet
from reportgen.formula.symbols import Citation
from reportgen.hydraulics.layout import Layout, Run
from reportgen.hydraulics.operation import Operation
from reportgen.messages import Message
from reportgen.physics.pressure import DERATED_RATING

Scenario = TypeVar("Scenario")


@dataclass(frozen=True)
class Strain(Generic[Scenario]):
    """The point where the pressure takes the largest share of the rating."""

    scenario: Scenario
    point: int
    run: Run
    distance: float
    pressure: float
    rating: float | None
    temperature: float

    def work_rating(self, sheet: Worksheet | None) -> None:
        factor = self.run.rating_factor(self.temperature)
        if self.rating and factor != 1:
            DERATED_RATING(sheet, f_T=factor, PN=self.run.pipe.pipe.rating)

    def check(self, id: str, source: Citation) -> Check:
        status: Status = "fail" if self.rating and exceeds(self.pressure, self.rating) else "pass"
        finding = Message(f"finding.{id}.{status}", value=self.pressure, limit=self.rating)
        scenario = self.scenario if isinstance(self.scenario, Operation) else None
        return Check(
            id, status, self.pressure, self.rating, "Pa", source, finding, self.run, self.distance, scenario
        )


def ratings(layout: Layout, temperature: float) -> Array:
    """At the layout's points; infinite where a pipe has none."""
    result: Array = np.array([run.rating(temperature) or np.inf for run in layout.runs])[layout.point_run]
    return result


def worst_strain(layout: Layout, loads: Iterable[tuple[Scenario, float, Array]]) -> Strain[Scenario]:
    """`loads` holds each scenario with its temperature and its pressures at the layout's points."""
    strains = []
    for scenario, temperature, pressures in loads:
        limits = ratings(layout, temperature)
        rated = np.isfinite(limits)
        usage = np.where(rated, pressures / np.where(rated, limits, 1), -np.inf) if rated.any() else pressures
        point = int(usage.argmax())
        run, distance = layout.run_at(point), float(layout.point_distance[point])
        strain = Strain(
            scenario, point, run, distance, float(pressures[point]), run.rating(temperature), temperature
        )
        strains.append((float(usage[point]), strain))
    return max(strains, key=lambda pair: pair[0])[1]


def rating_lacking(layout: Layout, temperature: float) -> Message | None:
    """A suction pipe needs no rating, unless it is all there is."""
    for run in [run for run in layout.runs if not run.is_suction] or layout.runs:
        if not run.pipe.pipe.rating:
            return Message("finding.needs-rating", pipe=run.label)
        if temperature > HOTTEST_RATED and run.rating_factor(temperature) != 1:
            return Message("finding.needs-hot-rating", pipe=run.label, temperature=HOTTEST_RATED)
    return None
