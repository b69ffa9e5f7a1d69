"""Holds pressures along a route against the ratings of its pipes."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from reportgen.catalog.pipes import HOTTEST_RATED, RATED_TEMPERATURE
from reportgen.checks.check import Check, Status, exceeds
from reportgen.formula.formula import Array, Worksheet
from reportgen.formula.symbols import Citation
from reportgen.hydraulics.layout import Layout, Run
from reportgen.hydraulics.operation import Operation
from reportgen.messages import Message
from reportgen.physics.pressure import DERATED_RATING
from reportgen.units import round_up

Scenario = TypeVar("Scenario")

# A suction pipe that stands under less than this, in Pa, needs no rating: five metres of liquid.
_FLOODED = 0.5e5


@dataclass(frozen=True)
class Strain(Generic[Scenario]):
    """The point where the pressure takes the largest share of the rating.

    `lacking` names a pipe whose rating would have to be known to be sure of that.
    """

    scenario: Scenario
    point: int
    run: Run
    distance: float
    pressure: float
    rating: float | None
    temperature: float
    in_surge: bool
    lacking: Message | None = None

    @property
    def share(self) -> float:
        return self.pressure / self.rating if self.rating else 0.0

    def work_rating(self, sheet: Worksheet | None) -> None:
        factor = self.run.rating_factor(self.temperature)
        if self.rating and factor != 1:
            DERATED_RATING(sheet, f_T=factor, PN=self.run.nominal_rating(self.in_surge))

    def check(self, id: str, source: Citation) -> Check:
        """It may pass although a rating is `lacking`: the caller has more to add to that."""
        status: Status = "fail" if self.rating and exceeds(self.pressure, self.rating) else "pass"
        # Rounded up, a pressure that only just fails does not read the same as its limit.
        shown = round_up(self.pressure, 3) if status == "fail" and self.share < 1.01 else self.pressure
        finding = Message(f"finding.{id}.{status}", value=shown, limit=self.rating)
        scenario = self.scenario if isinstance(self.scenario, Operation) else None
        where = self.run, self.distance, scenario
        return Check(id, status, self.pressure, self.rating, "Pa", source, finding, *where, point=self.point)


def ratings(layout: Layout, temperature: float, in_surge: bool = False) -> Array:
    """At the layout's points; infinite where a pipe has none."""
    by_run = layout.products.each(lambda run: run.rating(temperature, in_surge) or np.inf)
    result: Array = np.array(by_run)[layout.point_run]
    return result


def worst_strain(
    layout: Layout, loads: Iterable[tuple[Scenario, float, Array]], in_surge: bool = False
) -> Strain[Scenario]:
    """`loads` holds each scenario with its temperature and its pressures at the layout's points."""
    strains, highest = [], np.full(len(layout.point_run), -np.inf)
    for scenario, temperature, pressures in loads:
        limits, highest = ratings(layout, temperature, in_surge), np.maximum(highest, pressures)
        rated = np.isfinite(limits)
        usage = np.where(rated, pressures / np.where(rated, limits, 1), -np.inf) if rated.any() else pressures
        # Of points that differ by dust only, the first is named.
        point = int((usage >= usage.max() - 1e-12 * abs(usage.max())).argmax())
        run, distance = layout.run_at(point), float(layout.point_distance[point])
        rating = run.rating(temperature, in_surge)
        strain = Strain(
            scenario, point, run, distance, float(pressures[point]), rating, temperature, in_surge
        )
        strains.append((float(usage[point]), strain))
    # A short suction side has no wave of its own; the steady checks say whether it needs a rating.
    pressed = set() if in_surge and layout.has_short_suction else set(layout.point_run[highest > _FLOODED])
    runs = [run for index, run in enumerate(layout.runs) if not run.is_suction or index in pressed]
    lacking = _rating_lacking(runs or layout.runs, max(strain.temperature for _, strain in strains))
    return replace(max(strains, key=lambda pair: pair[0])[1], lacking=lacking)


def _rating_lacking(runs: Iterable[Run], temperature: float) -> Message | None:
    for run in runs:
        if not run.pipe.pipe.rating:
            return Message("finding.needs-rating", pipe=run.label)
        if temperature > RATED_TEMPERATURE and run.pipe.pipe.material == "plastic":
            return Message("finding.needs-hot-rating", pipe=run.label, temperature=RATED_TEMPERATURE)
        if temperature > HOTTEST_RATED and run.rating_factor(temperature) != 1:
            return Message("finding.needs-hot-rating", pipe=run.label, temperature=HOTTEST_RATED)
    return None
