"""Defines the charts of a line's simulated events."""

import numpy as np

from reportgen.messages import Message
from reportgen.report.charts.lines import along_route
from reportgen.report.charts.plot import Axis, Plot, Series, series_of
from reportgen.results.curves import Curve
from reportgen.results.line import LineResult
from reportgen.results.transient import TransientResult

_PRESSURE = Axis(Message("label.pressure"), "bar")
# A limit far above the wave would flatten it.
_LIMIT_IN_VIEW = 2


def surge_charts(line: LineResult, histories: list[Curve]) -> list[Plot]:
    if not (curves := line.surges):
        return []
    series = [*series_of("curve", *curves.highest, curves.lowest), *series_of("reference", curves.running)]
    # Among named links, a distance is along one of them, so a caption must say which.
    names_pipe = bool(line.links)
    caption = Message("chart.surge-on-path" if line.links else "chart.surge-envelope")
    envelope = along_route(caption, "bar", series, curves.allowed, curves.ground)
    pairs = list(zip(line.transients, histories, strict=True))
    return [envelope, *(_history(*pair, len(pairs) == 1, names_pipe) for pair in pairs)]


def _history(transient: TransientResult, history: Curve, wide: bool, names_pipe: bool) -> Plot:
    peak, series = transient.peak, series_of("curve", history)
    if peak.allowed and peak.allowed < _LIMIT_IN_VIEW * peak.pressure:
        ends = history.x[0], history.x[-1]
        series.append(Series(Message("label.allowed"), ends, np.full(2, peak.allowed), "limit"))
    caption = Message(f"chart.history-of-{transient.event}", distance=peak.distance)
    if names_pipe:
        caption = Message(f"chart.history-in-{transient.event}", pipe=peak.element, distance=peak.distance)
    return Plot(caption, Axis(Message("label.time"), "s"), _PRESSURE, series, wide=wide)
