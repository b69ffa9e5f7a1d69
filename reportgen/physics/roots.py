"""Root finding. Brent's method comes from `fluids`: importing scipy's would double the time of `calc`."""

from collections.abc import Callable

from reportgen.errors import Unsolvable


def root(function: Callable[[float], float], low: float, high: float, tolerance: float = 1e-13) -> float:
    """Return where `function` changes sign between the bounds, to a relative tolerance."""
    from fluids.numerics import NotBoundedError, UnconvergedError, brenth

    try:
        return float(brenth(function, low, high, xtol=1e-18, rtol=tolerance, maxiter=500))
    except (NotBoundedError, UnconvergedError, ArithmeticError) as error:
        raise Unsolvable("error.no-root") from error
