"""Root finding, with scipy loaded on first use."""

from collections.abc import Callable


def root(function: Callable[[float], float], low: float, high: float, tolerance: float = 1e-13) -> float:
    """Where `function` changes sign between two bounds, to a relative tolerance."""
    from scipy.optimize import brentq

    return float(brentq(function, low, high, xtol=1e-300, rtol=tolerance, maxiter=500))
