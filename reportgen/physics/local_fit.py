"""Fits a rheogram where a pipe uses it. No model follows a sweep over many decades from end to end."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Array
from reportgen.physics.rheogram import Fit, fit_models, simplest_adequate
from reportgen.physics.rheology import Rheology

# A fit is kept when its laminar loss lies this near to what the points themselves give.
_CLOSE_ENOUGH = 0.03
# How far each window reaches below and above 8v/d. The flow hangs on the last decade under the wall's rate.
_WINDOWS = ((30.0, 4.0), (8.0, 2.5), (3.0, 1.5), (1.2, 1.3))
_WIDE_SCATTER = 0.1
_LEAST_RATES = 3
# In 1/s: the points up to here say what it takes to get the slurry moving.
_NEAR_REST = 20.0
# Points this close are averaged, so that a dense sweep's noise does not steer the choice.
_BINS_A_DECADE = 8
_GRID_A_DECADE, _DECADES_BELOW = 60, 2


class Sweep(NamedTuple):
    rates: tuple[float, ...]
    stresses: tuple[float, ...]
    density: float
    model: str | None = None


class LocalFit(NamedTuple):
    """`mismatch` is the share by which the laminar loss of `fit` lies above that of the points.

    A fit to a window says nothing of the start from rest, so that has its own.
    """

    fits: tuple[Fit, ...]
    fit: Fit
    mismatch: float = 0.0
    at_rest: Rheology | None = None


def fit_where_used(sweep: Sweep, shear: tuple[float, ...], may_yield: bool = True) -> LocalFit:
    """`shear` has 8v/d of the pipes that matter. The widest window that serves them is taken."""
    whole = _fitted(sweep, None, True)
    if not shear or len(set(sweep.rates)) <= _LEAST_RATES:
        return whole
    # Beyond the points nothing can be compared, so the nearest end is.
    targets = np.clip(shear, min(sweep.rates), max(sweep.rates))
    rates, stresses = _through_the_points(sweep)
    measured = _wall_stresses(rates, stresses, targets)
    windows = [_window(sweep, targets.min() / below, targets.max() * above) for below, above in _WINDOWS]
    tried = []
    for window in (None, *windows):
        found = _fitted(sweep, window, may_yield) if window else whole
        errors = _wall_stresses(rates, found.fit.rheology.stress(rates), targets) / measured - 1
        tried.append(found._replace(mismatch=float(max(errors, key=abs))))
        if abs(tried[-1].mismatch) <= _CLOSE_ENOUGH and not _is_lucky(found, sweep, windows[1]):
            break
    else:
        tried.sort(key=lambda it: -abs(it.mismatch))
    best = tried[-1]
    if not best.fit.window:
        return best
    return best._replace(at_rest=_fitted(sweep, _window(sweep, 0.0, _NEAR_REST), True).fit.rheology)


def _is_lucky(found: LocalFit, sweep: Sweep, nearby: tuple[float, float] | None) -> bool:
    """A model of the wrong shape crosses the points somewhere. Then it scatters far more than they do."""
    scatter = found.fit.scatter or 0.0
    return scatter > _WIDE_SCATTER and scatter > 2 * (_fitted(sweep, nearby, True).fit.scatter or scatter)


def _window(sweep: Sweep, low: float, high: float) -> tuple[float, float] | None:
    """Out to the measured rates on both sides, and to enough of them; None if that is all."""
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
    """A fine curve through them. Between and beyond them it has the shape of the best model."""
    best = min(
        _fitted(sweep, None, True).fits, key=lambda fit: np.inf if fit.scatter is None else fit.scatter
    )
    logarithms = np.log10(sweep.rates)
    _, bins, counts = np.unique(
        np.round(logarithms * _BINS_A_DECADE), return_inverse=True, return_counts=True
    )
    excess = np.log(sweep.stresses / best.rheology.stress(np.array(sweep.rates)))
    at, excess = (np.bincount(bins, it) / counts for it in (logarithms, excess))
    grid = np.arange(logarithms.min() - _DECADES_BELOW, logarithms.max() + 1.5, 1 / _GRID_A_DECADE)
    return 10**grid, best.rheology.stress(10**grid) * np.exp(np.interp(grid, at, excess))


def _wall_stresses(rates: Array, stresses: Array, shear: Array) -> Array:
    """Rabinowitsch's integral, by parts: 8v/d = 4/3 · (γw − ∫τ³ dγ / τw³)."""
    cubes = stresses**3
    areas = np.cumsum(np.diff(rates, prepend=0.0) * (cubes + np.concatenate([cubes[:1], cubes[:-1]])) / 2)
    nominal = np.maximum.accumulate(np.maximum(4 / 3 * (rates - areas / cubes), 1e-12))
    return np.asarray(np.exp(np.interp(np.log(shear), np.log(nominal), np.log(stresses))))
