"""Compares the pressures along pipework with the ratings of its pipes, for several checks."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from reportgen.catalog.pipes import HOTTEST_RATED, RATED_TEMPERATURE
from reportgen.checks.check import Check, Outcome, Status
from reportgen.checks.judging import Lack, exceeds
from reportgen.formula.formula import Array, Worksheet
from reportgen.formula.symbols import Citation
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.pipework import Pipework
from reportgen.hydraulics.solution import Solution
from reportgen.physics.pressure import DERATED_RATING
from reportgen.units import round_up

PIPE_CLASS = Citation("rating")
# A suction pipe that stands under less than this, in Pa, needs no rating: five metres of liquid.
_FLOODED = 0.5e5


class Loading(NamedTuple):
    """The point where the pressure takes the largest share of the rating.

    `case` is the index of the set of pressures in which it does. `lack` names a pipe whose rating would have
    to be known to be sure of that.
    """

    case: int
    point: int
    pipe: Pipe
    distance: float
    pressure: float
    temperature: float
    in_surge: bool
    lack: Lack | None

    @property
    def rating(self) -> float | None:
        return self.pipe.rating(self.temperature, self.in_surge)

    @property
    def share(self) -> float:
        return self.pressure / self.rating if self.rating else 0.0

    @property
    def bursts(self) -> bool:
        return bool(self.rating and exceeds(self.pressure, self.rating))

    def work_rating(self, sheet: Worksheet | None) -> None:
        factor = self.pipe.rating_factor(self.temperature)
        if self.rating and factor != 1:
            DERATED_RATING(sheet, f_T=factor, PN=self.pipe.nominal_rating(self.in_surge))

    def outcome(
        self, check: Check[Any], scenario: Solution | None, reason: str = "", **figures: object
    ) -> Outcome:
        """Return an outcome that fails if the pipe bursts. It passes even if a rating is lacking."""
        status: Status = "fail" if self.bursts else "pass"
        # Rounded up, a pressure that only just fails does not read the same as its limit.
        is_close = self.bursts and self.share < 1.01 and not reason
        figures["value"] = round_up(self.pressure, 3) if is_close else self.pressure
        place = {"component": self.pipe, "point": self.point, "distance": self.distance, "scenario": scenario}
        return check.outcome(status, self.pressure, self.rating, reason, figures, **place)


def highest_loading(
    pipework: Pipework, cases: Iterable[tuple[float, Array]], in_surge: bool = False
) -> Loading:
    """Return the highest loading of these cases, each a temperature with the pressures at the points."""
    temperatures, pressures = (np.array(column) for column in zip(*cases, strict=True))
    distinct = set(temperatures.tolist())
    by_temperature = {temperature: pipework.ratings(temperature, in_surge) for temperature in distinct}
    ratings = np.array([by_temperature[temperature] for temperature in temperatures.tolist()])
    is_rated = np.isfinite(ratings)
    shares = np.where(is_rated, pressures / ratings, -np.inf) if is_rated.any() else pressures
    # Of points that differ by rounding only, the first is named.
    is_highest = shares >= shares.max() - 1e-12 * abs(shares.max())
    case, point = (int(index) for index in np.unravel_index(is_highest.argmax(), shares.shape))
    pressed = set(pipework.points.pipe[pressures.max(axis=0) > _FLOODED].tolist())
    if in_surge and pipework.has_short_suction:
        # A short suction side has no wave of its own. The steady checks say whether it needs a rating.
        pressed = set()
    pipes = [pipe for index, pipe in enumerate(pipework.pipes) if not pipe.is_suction or index in pressed]
    lack = _rating_lacking(pipes or pipework.pipes, float(temperatures.max()))
    place = point, pipework.pipe_at(point), float(pipework.points.distance[point])
    return Loading(case, *place, float(pressures[case, point]), float(temperatures[case]), in_surge, lack)


def _rating_lacking(pipes: Iterable[Pipe], temperature: float) -> Lack | None:
    for pipe in pipes:
        if not pipe.spec.rating:
            return Lack("needs-rating", {"pipe": pipe.label})
        if temperature > RATED_TEMPERATURE and pipe.spec.material == "plastic":
            return Lack("needs-hot-rating", {"pipe": pipe.label, "temperature": RATED_TEMPERATURE})
        if temperature > HOTTEST_RATED and pipe.rating_factor(temperature) != 1:
            return Lack("needs-hot-rating", {"pipe": pipe.label, "temperature": HOTTEST_RATED})
    return None


def nearest_to_buckling(pipework: Pipework, pressures: Array) -> tuple[int, float]:
    """Return the point whose vacuum comes nearest to buckling its pipe, and the vacuum that does, or inf."""
    by_pipe = pipework.by_product.map(lambda pipe: pipe.collapse_pressure() or np.inf)
    collapse = pipework.points.spread(by_pipe)
    point = int((pressures / collapse).argmin())
    return point, float(collapse[point])
