"""Fit the four models to measured shear stresses, and pick the simplest that is adequate."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.formula.formula import Array
from reportgen.physics.rheology import MODELS, Rheology

FLOW_INDEX_RANGE = (0.1, 1.5)
PARAMETER_COUNT = dict(zip(MODELS, (1, 2, 2, 3), strict=True))
# A model is adequate when its scatter is within this factor of the best one's, or is negligible.
ADEQUATE_FACTOR = 1.5
NEGLIGIBLE_SCATTER = 0.005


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
