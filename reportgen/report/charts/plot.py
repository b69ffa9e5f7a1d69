"""Describes what a chart shows, apart from how it is drawn. Values are SI; an axis names its shown unit."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from reportgen.formula.formula import Array
from reportgen.messages import Message
from reportgen.results.curves import Curve, Shade

Label = Message | str
Numbers = Sequence[float] | Array
# Curves differ in dashes as well as colour, so that they read in black and white.
Style = Literal["curve", "reference", "limit", "ground", "point", "readings"]


@dataclass(frozen=True)
class Axis:
    label: Label
    unit: str = ""
    log: bool = False
    from_zero: bool = True
    top: float | None = None
    # The axis spans at least this much of its unit, which keeps a level field from looking like hills.
    least_span: float = 0.0


@dataclass(frozen=True)
class Series:
    label: Label
    x: Numbers
    y: Numbers
    style: Style = "curve"


def series_of(style: Style, *curves: Curve | None) -> list[Series]:
    """Return a series for each of the curves that is not None."""
    return [Series(*curve, style) for curve in curves if curve]


@dataclass(frozen=True)
class Plot:
    """A chart. `below` is a second panel on the same horizontal axis, and `band` a shaded range."""

    caption: Label
    x: Axis
    y: Axis
    series: Sequence[Series]
    wide: bool = False
    below: tuple[Axis, Sequence[Series]] | None = None
    band: Shade | None = None
