"""Read the catalogue's data files, and interpolate in them."""

import csv
import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import cache
from pathlib import Path

_DATA = Path(__file__).parent / "data"


@cache
def rows(name: str) -> tuple[dict[str, str], ...]:
    lines = (_DATA / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return tuple(csv.DictReader(line for line in lines if not line.startswith("#")))


@cache
def column(name: str, header: str) -> tuple[float, ...]:
    return tuple(float(row[header]) for row in rows(name))


def optional(cell: str, factor: float = 1.0) -> float | None:
    return float(cell) * factor if cell else None


def slug(name: str) -> str:
    """Return the name in lower case with hyphens: `Bocht 90°` and `bocht_90` both become `bocht-90`."""
    return re.sub(r"[\s_\-‐‑–−]+", "-", name.replace("°", "").strip().lower())


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float], *, extend: bool = False) -> float:
    """Return y by linear interpolation. Beyond the ends it is held, or extrapolated with `extend`."""
    if len(xs) == 1:
        return ys[0]
    if not extend:
        x = min(max(x, xs[0]), xs[-1])
    right = min(max(bisect_right(xs, x), 1), len(xs) - 1)
    share = (x - xs[right - 1]) / (xs[right] - xs[right - 1])
    return ys[right - 1] + share * (ys[right] - ys[right - 1])
