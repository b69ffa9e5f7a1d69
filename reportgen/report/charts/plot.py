"""Describes a chart, and draws it as SVG with fixed margins, real text and the same bytes each time.

Values are SI, and an axis names the unit that it shows.
"""

import io
import math
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal
from xml.etree import ElementTree

import numpy as np

from reportgen.formula.formula import Array
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.report.charts.svg import FONT, INK, NAMESPACE, PAGE_WIDTH, Picture
from reportgen.results.curves import Curve, Shade
from reportgen.units import UNITS

Numbers = Sequence[float] | Array
# Curves differ in dashes as well as colour, so that they read in black and white.
Style = Literal["curve", "reference", "limit", "ground", "point", "readings"]
_COLOURS = ("#b4531a", "#2b5fa8", "#6b4a8f", "#3d7a78", "#8a7500")
_DASHES = ((), (5, 2), (1.2, 1.6), (6, 1.6, 1.2, 1.6), (9, 3), (3, 1.4, 1.2, 1.4, 1.2, 1.4))
_MARKERS = "os^vDP"
# These sizes are in points.
_LEFT, _RIGHT, _TOP, _UNDER_AXIS, _LEGEND_ROW, _PANEL, _LOWER_PANEL, _GAP = 46, 10, 6, 31, 11.5, 118, 42, 8
_FONT_SIZE = 7.5
_SHADE = 0.15
# More points than this cannot be seen, and would only swell the file.
_MOST_MARKERS = 400
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "text.parse_math": False,
    "font.size": _FONT_SIZE,
    "text.color": INK,
    "axes.edgecolor": "#777777",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.borderaxespad": 0,
    "legend.borderpad": 0.1,
    "legend.labelspacing": 0.4,
    "legend.columnspacing": 1.1,
    "legend.handlelength": 2.6,
    "legend.handletextpad": 0.5,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
}


@dataclass(frozen=True)
class Axis:
    label_code: str
    unit: str = ""
    log: bool = False
    from_zero: bool = True
    top: float | None = None
    # The axis spans at least this much of its unit, which keeps a level field from looking like hills.
    least_span: float = 0.0


@dataclass(frozen=True)
class Series:
    label: Message | str
    x: Numbers
    y: Numbers
    style: Style = "curve"


def series_of(style: Style, *curves: Curve | None) -> list[Series]:
    """Return a series for each of the curves that is not None."""
    return [Series(*curve, style) for curve in curves if curve]


@dataclass(frozen=True)
class Plot:
    """A chart. `below` is a second panel on the same horizontal axis, and `band` a shaded range."""

    caption: Message | str
    x: Axis
    y: Axis
    series: Sequence[Series]
    wide: bool = False
    below: tuple[Axis, Sequence[Series]] | None = None
    band: Shade | None = None


def draw(plot: Plot, words: Wording, colour: str, name: str) -> Picture:
    """Return the plot as a picture. Its ids derive from `name`, which must be unique within the page."""
    import matplotlib
    from matplotlib.backends.backend_svg import FigureCanvasSVG
    from matplotlib.figure import Figure

    width = PAGE_WIDTH if plot.wide else PAGE_WIDTH / 2 - 4
    labels = [words.say(series.label) for series in plot.series if series.label]
    labelled_lines = len(labels)
    if plot.band:
        labels.append(words("chart.band"))
    columns = _legend_columns(labels, width)
    base = _UNDER_AXIS + _LEGEND_ROW * math.ceil(len(labels) / columns)
    lower = _LOWER_PANEL + _GAP if plot.below else 0
    height = base + lower + _PANEL + _TOP
    # A user's own matplotlib settings must not reach the dossier.
    settings = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"} | _STYLE
    settings["svg.hashsalt"] = name
    with matplotlib.rc_context(), warnings.catch_warnings(action="ignore"):
        dict.update(matplotlib.rcParams, settings)
        figure = Figure(figsize=(width / 72, height / 72))

        def panel(bottom: float, tall: float, y: Axis, series: Sequence[Series]) -> Any:
            box = _LEFT / width, bottom / height, 1 - (_LEFT + _RIGHT) / width, tall / height
            axes = figure.add_axes(box)
            _draw_series(axes, plot.x, y, series, colour)
            if (band := plot.band) and y is plot.y:
                edges = _shown(band.x, plot.x), _shown(band.low, y), _shown(band.high, y)
                axes.fill_between(*edges, color=_tint(colour), linewidth=0, zorder=1)
            _set_up_axis(axes, "x", plot.x, words, ticks=8 if plot.wide else 5)
            _set_up_axis(axes, "y", y, words, ticks=5 if tall == _PANEL else 3)
            axes.yaxis.set_label_coords(-(_LEFT - 11) / (width - _LEFT - _RIGHT), 0.5)
            return axes

        main = bottom = panel(base + lower, _PANEL, plot.y, plot.series)
        if plot.below:
            main.set_xlabel("")
            main.tick_params(labelbottom=False)
            bottom = panel(base, _LOWER_PANEL, *plot.below)
            bottom.set_xlim(main.get_xlim())
        bottom.xaxis.set_label_coords(0.5, -16 / (_LOWER_PANEL if plot.below else _PANEL))
        if labels:
            samples = [*main.lines[:labelled_lines], *main.collections]
            figure.legend(samples, labels, loc="lower center", ncols=columns)
        text = io.StringIO()
        canvas: Any = FigureCanvasSVG(figure)
        canvas.print_svg(text, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return Picture(plot.caption, _embeddable(text.getvalue()), height, plot.wide)


def _tint(colour: str) -> tuple[float, ...]:
    """Return a pale shade of the colour. It is opaque, because printers differ in how they blend."""
    return tuple(1 - _SHADE * (1 - part / 255) for part in bytes.fromhex(colour.lstrip("#")))


def _legend_columns(labels: list[str], width: float) -> int:
    """Return as many columns as fit in this width.

    A letter is a little over half the font size wide, and a sample with its gaps 32 points.
    """
    for columns in range(len(labels), 1, -1):
        stacks = np.array_split([len(label) for label in labels], columns)
        if sum(0.58 * _FONT_SIZE * stack.max() + 32 for stack in stacks) <= width:
            return math.ceil(len(labels) / math.ceil(len(labels) / columns))
    return 1


def _shown(values: Any, axis: Axis) -> Any:
    array = np.asarray(values, dtype=float)
    return array / UNITS[axis.unit].factor if axis.unit else array


def _draw_series(axes: Any, x: Axis, y: Axis, all_series: Sequence[Series], colour: str) -> None:
    drawn: Counter[str] = Counter()
    for series in sorted(all_series, key=lambda series: not series.label):
        variant = drawn[series.style] % len(_DASHES)
        drawn[series.style] += 1
        tint, dashes = (colour, *_COLOURS)[variant], (0, _DASHES[variant])
        style: dict[str, Any] = {
            "curve": {"color": tint, "lw": 1.4, "ls": dashes},
            "reference": {"color": "#8c8c8c", "lw": 0.8, "ls": dashes},
            "limit": {"color": INK, "lw": 1.0, "ls": (0, (12, 3))},
            "ground": {"color": "#555555", "lw": 1.2},
            "point": {"marker": "o", "ms": 6, "ls": "", "mfc": "white", "mec": INK, "mew": 1.4, "zorder": 5},
            "readings": {"marker": _MARKERS[variant], "ms": 3.6, "ls": "", "color": tint, "mfc": "none"},
        }[series.style]
        stride = 1 + len(series.x) // _MOST_MARKERS if series.style == "readings" else 1
        axes.plot(_shown(series.x, x)[::stride], _shown(series.y, y)[::stride], **style)


def _set_up_axis(axes: Any, name: str, axis: Axis, words: Wording, ticks: int) -> None:
    from matplotlib import ticker

    scale = getattr(axes, f"{name}axis")
    if axis.log:
        axes.set(**{f"{name}scale": "log"})
    low, high = getattr(axes, f"get_{name}lim")()
    if high - low < axis.least_span:
        low, high = (low + high - axis.least_span) / 2, (low + high + axis.least_span) / 2
    if axis.top is not None:
        high = min(high, float(_shown(axis.top, axis)))
    if axis.log:
        decades = math.log10(high / low)
        steps = (1,) if decades > 2.6 else (1, 2, 5) if decades > 0.8 else (1, 1.5, 2, 3, 5, 7)
        scale.set_major_locator(ticker.LogLocator(subs=steps, numticks=7 if decades > 2.6 else 20))
        scale.set_minor_locator(ticker.NullLocator())
    else:
        lowest = scale.get_data_interval()[0]
        if axis.from_zero and lowest >= 0 and (name == "x" or lowest > 0.02 * high or low >= 0):
            low = 0.0
        scale.set_major_locator(ticker.MaxNLocator(ticks, steps=[1, 2, 5, 10]))
    axes.set(**{f"{name}lim": (low, high)})
    scale.set_major_formatter(ticker.FuncFormatter(lambda value, _: words.number(round(value, 12), 6)))
    scale.grid(color="#e2e2e2", linewidth=0.5)
    scale.set_label_text(words(axis.label_code) + (f" ({words.unit(axis.unit)})" if axis.unit else ""))


def _embeddable(svg: str) -> str:
    """Return matplotlib's SVG in the page's font, without styles or ids that would affect the page."""
    root = ElementTree.fromstring(svg)
    for element in root.iter():
        element.tag, element.tail = element.tag.removeprefix(f"{{{NAMESPACE}}}"), None
        if element.tag == "text":
            rules = element.get("style", "").split("; ")
            element.set("style", "; ".join(rule for rule in rules if not rule.startswith("font-family")))
        else:
            element.text = None
        if element.tag == "g":
            element.attrib.pop("id", None)
        elif element.tag == "path":
            element.set("d", " ".join(element.get("d", "").split()))
    root[:] = [child for child in root if child.tag != "metadata" and child.find("style") is None]
    root.attrib |= {"xmlns": NAMESPACE, "font-family": FONT, "stroke-linejoin": "round"}
    # An HTML parser knows the attribute `xlink:href` by this prefix only.
    ElementTree.register_namespace("xlink", "http://www.w3.org/1999/xlink")
    return ElementTree.tostring(root, encoding="unicode")
