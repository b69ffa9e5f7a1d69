"""Fit the four models to measured shear stresses, and pick the simplest that is adequate.

No model follows a sweep of many decades from end to end, so the fit is made at the shear rates of a pipe.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Array
from reportgen.physics.rheology import MODELS, Rheology

FLOW_INDEX_RANGE = (0.1, 1.5)
PARAMETER_COUNT = dict(zip(MODELS, (1, 2, 2, 3), strict=True))
# A model is adequate when its scatter is within this factor of the best one's, or is negligible.
ADEQUATE_FACTOR = 1.5
NEGLIGIBLE_SCATTER = 0.005
# A fit is kept when its laminar loss lies this near to what the points themselves give.
_CLOSE_ENOUGH = 0.03
# Each window reaches these factors below and above 8v/d. The decade under the wall's rate matters most.
_WINDOWS = ((30.0, 4.0), (8.0, 2.5), (3.0, 1.5), (1.2, 1.3))
_WIDE_SCATTER = 0.1
_LEAST_RATES = 3
# The points up to this shear rate, in 1/s, say what it takes to get the slurry moving.
_NEAR_REST = 20.0
# Points this close are averaged, so that a dense sweep's noise does not steer the choice.
_BINS_A_DECADE = 8
_GRID_A_DECADE, _DECADES_BELOW = 60, 2


@dataclass(frozen=True)
class Fit:
    """One model fitted to the points within `window`, or to all points if that is None.

    `residuals` are relative, and cover all points. `scatter` is the standard error of the fitted ones, or
    None if there are no more points than parameters.
    """

    model: str
    rheology: Rheology
    residuals: tuple[float, ...]
    scatter: float | None
    window: tuple[float, float] | None = None


def fit_models(rates: Sequence[float], stresses: Sequence[float], density: float) -> list[Fit]:
    """Return every model that the points determine, simplest first. Rates are in 1/s and stresses in Pa."""
    x, y = np.array(rates), np.array(stresses)
    return [_fit(model, x, y, density) for model in MODELS if len(set(rates)) >= PARAMETER_COUNT[model]]


def simplest_adequate(fits: Sequence[Fit]) -> Fit:
    """Return the fit with the fewest parameters whose scatter is near the best one's, or negligible."""
    judged = [(fit.scatter, fit) for fit in fits if fit.scatter is not None]
    if not judged:
        return fits[0]
    best = min(scatter for scatter, _ in judged)
    if len(fits[0].residuals) == 2 and best > NEGLIGIBLE_SCATTER and len(fits) > 1:
        # No Newtonian liquid explains these two points, so take the power law through both.
        return fits[1]
    adequate = [pair for pair in judged if pair[0] <= max(ADEQUATE_FACTOR * best, NEGLIGIBLE_SCATTER)]
    return min(adequate, key=lambda pair: (PARAMETER_COUNT[pair[1].model], pair[0]))[1]


def _fit(model: str, rates: Array, stresses: Array, density: float) -> Fit:
    from scipy.optimize import minimize_scalar, nnls

    has_yield = model in ("bingham", "herschel-bulkley")

    def at_index(index: float) -> tuple[Rheology, float]:
        # At a fixed n the model is linear, and relative residuals weigh every decade alike.
        columns = np.column_stack([rates**index, np.full_like(rates, has_yield)]) / stresses[:, None]
        (consistency, yield_stress), norm = nnls(columns, np.ones_like(stresses))
        # A flat rheogram fits K = 0, which no formula can take.
        consistency = max(consistency, 1e-6 * stresses.min() / rates.max() ** index)
        return Rheology(density, float(consistency), index, float(yield_stress)), float(norm)

    index = 1.0
    if model in ("power-law", "herschel-bulkley"):
        best = minimize_scalar(
            lambda n: at_index(n)[1] ** 2, bounds=FLOW_INDEX_RANGE, options={"xatol": 1e-9}
        )
        index = float(best.x)
    rheology = at_index(index)[0]
    residuals = rheology.stress(rates) / stresses - 1
    spare = len(rates) - PARAMETER_COUNT[model]
    scatter = float(np.sqrt(np.sum(residuals**2) / spare)) if spare else None
    return Fit(model, rheology, tuple(residuals.tolist()), scatter)


class Sweep(NamedTuple):
    """A measured rheogram: shear rates in 1/s, stresses in Pa, and the model that the case asks for."""

    rates: tuple[float, ...]
    stresses: tuple[float, ...]
    density: float
    model: str | None = None


class LocalFit(NamedTuple):
    """All fits to one window of a sweep, and the chosen `fit`.

    `mismatch` is the share by which its laminar loss lies above that of the points. A fit to a window says
    nothing of the start from rest, so `at_rest` is fitted to the lowest shear rates.
    """

    fits: tuple[Fit, ...]
    fit: Fit
    mismatch: float = 0.0
    at_rest: Rheology | None = None


def fit_where_used(sweep: Sweep, shear: tuple[float, ...], may_yield: bool = True) -> LocalFit:
    """Return the fit to the widest window whose laminar loss is within 3 % of that of the points.

    `shear` has 8v/d, in 1/s, of the pipes that matter. If no window is so close, the closest is taken.
    """
    whole = _fitted(sweep, None, True)
    if not shear or len(set(sweep.rates)) <= _LEAST_RATES:
        return whole
    # Beyond the points there is nothing to compare with, so the nearest end is used.
    targets = np.clip(shear, min(sweep.rates), max(sweep.rates))
    rates, stresses = _through_the_points(sweep)
    measured = _wall_stresses(rates, stresses, targets)
    windows = [_window(sweep, targets.min() / below, targets.max() * above) for below, above in _WINDOWS]
    tried = []
    for window in (None, *windows):
        candidate = _fitted(sweep, window, may_yield) if window else whole
        errors = _wall_stresses(rates, candidate.fit.rheology.stress(rates), targets) / measured - 1
        tried.append(candidate._replace(mismatch=float(max(errors, key=abs))))
        if abs(tried[-1].mismatch) <= _CLOSE_ENOUGH and not _matches_by_chance(candidate, sweep, windows[1]):
            break
    else:
        tried.sort(key=lambda candidate: -abs(candidate.mismatch))
    best = tried[-1]
    if not best.fit.window:
        return best
    return best._replace(at_rest=_fitted(sweep, _window(sweep, 0.0, _NEAR_REST), True).fit.rheology)


def _matches_by_chance(candidate: LocalFit, sweep: Sweep, nearby: tuple[float, float] | None) -> bool:
    """Return whether a model of the wrong shape merely crosses the points, as its far wider scatter shows."""
    scatter = candidate.fit.scatter or 0.0
    return scatter > _WIDE_SCATTER and scatter > 2 * (_fitted(sweep, nearby, True).fit.scatter or scatter)


def _window(sweep: Sweep, low: float, high: float) -> tuple[float, float] | None:
    """Return the range widened to measured rates, and to enough of them, or None if it then has all."""
    rates = np.unique(sweep.rates)
    first = max(int(rates.searchsorted(low, "right")) - 1, 0)
    last = min(int(rates.searchsorted(high)), len(rates) - 1)
    first = max(min(first, last + 1 - _LEAST_RATES), 0)
    last = min(max(last, first + _LEAST_RATES - 1), len(rates) - 1)
    return None if last - first + 1 == len(rates) else (float(rates[first]), float(rates[last]))


@lru_cache(maxsize=256)
def _fitted(sweep: Sweep, window: tuple[float, float] | None, may_yield: bool) -> LocalFit:
    rates, stresses = np.array(sweep.rates), np.array(sweep.stresses)
    inside = (rates >= window[0]) & (rates <= window[1]) if window else np.isfinite(rates)
    fits = fit_models(rates[inside].tolist(), stresses[inside].tolist(), sweep.density)
    chosen = next((fit for fit in fits if fit.model == sweep.model), None) or simplest_adequate(
        [fit for fit in fits if may_yield or not fit.rheology.yield_stress]
    )
    over_all = [
        replace(fit, residuals=tuple((fit.rheology.stress(rates) / stresses - 1).tolist()), window=window)
        for fit in fits
    ]
    return LocalFit(tuple(over_all), over_all[fits.index(chosen)])


@lru_cache(maxsize=64)
def _through_the_points(sweep: Sweep) -> tuple[Array, Array]:
    """Return a fine curve through the points. Between and beyond them it has the best model's shape."""
    fits = _fitted(sweep, None, True).fits
    best = min(fits, key=lambda fit: np.inf if fit.scatter is None else fit.scatter)
    logarithms = np.log10(sweep.rates)
    rounded = np.round(logarithms * _BINS_A_DECADE)
    _, bins, counts = np.unique(rounded, return_inverse=True, return_counts=True)
    excess = np.log(sweep.stresses / best.rheology.stress(np.array(sweep.rates)))
    centres, excess = (np.bincount(bins, values) / counts for values in (logarithms, excess))
    grid = np.arange(logarithms.min() - _DECADES_BELOW, logarithms.max() + 1.5, 1 / _GRID_A_DECADE)
    return 10**grid, best.rheology.stress(10**grid) * np.exp(np.interp(grid, centres, excess))


def _wall_stresses(rates: Array, stresses: Array, shear: Array) -> Array:
    """Return the wall stress in Pa at each 8v/d in `shear`, for laminar flow with this rheogram.

    This is Rabinowitsch's integral, taken by parts: 8v/d = 4/3 · (γw − ∫τ³ dγ / τw³).
    """
    cubes = stresses**3
    areas = np.cumsum(np.diff(rates, prepend=0.0) * (cubes + np.concatenate([cubes[:1], cubes[:-1]])) / 2)
    nominal = np.maximum.accumulate(np.maximum(4 / 3 * (rates - areas / cubes), 1e-12))
    return np.asarray(np.exp(np.interp(np.log(shear), np.log(nominal), np.log(stresses))))
