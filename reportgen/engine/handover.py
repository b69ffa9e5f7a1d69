"""Gathers the figures for the hand-over of a line, and works out what its gauge should show."""

from collections.abc import Sequence

from reportgen.case.line import Measurement
from reportgen.case.paperwork import Handover
from reportgen.engine.pressure_test import pressure_test_of
from reportgen.hydraulics.calibration import Gauge
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.results.handover import GaugeReading, HandoverResult
from reportgen.results.line import LineResult


def handover_of(
    line: LineResult, studies: Sequence[LiquidStudy], measured: Handover | None, words: Wording
) -> HandoverResult:
    """Return the figures for a line, which has a study for each of its situations."""
    situations = line.situations or (line,)
    normal, predicted = [], None
    for situation, study in zip(situations, studies, strict=True):
        name = situation.name if line.situations else None
        reading = _reading(situation, study, name, None)
        # An ordinary gauge shows nothing where a falling line draws a vacuum.
        if reading and reading.pressure > 0:
            normal.append(reading)
            if not predicted or name == line.governing:
                predicted = _reading(situation, study, name, measured) if measured else reading
    test = pressure_test_of(situations, studies, measured.test_pressure if measured else None, words)
    return HandoverResult(pressure_test=test, normal=tuple(normal), predicted=predicted)


def _reading(
    line: LineResult, study: LiquidStudy, name: str | None, measured: Handover | None
) -> GaugeReading | None:
    """Return the reading behind the first pump, or without one at the outlet with the least to spare."""
    pipework, flow = study.pipework, line.flow
    if not line.delivers or not flow:
        return None
    if not pipework.running_pumps:
        if not (node := line.tightest) or node.pressure is None:
            return None
        place = Message("handover.gauge.at-node", node=node.given.label)
        return GaugeReading(flow=flow, pressure=node.pressure, situation=name, place=place)
    pump = pipework.running_pumps[0]
    if line.links:
        pressure = study.expected.across(pump)[1]
    else:
        flow, dry_matter = (measured.flow or flow, measured.dry_matter) if measured else (flow, None)
        gauge = Gauge(study, Measurement.model_construct(flow=flow, pressure=0.0, dry_matter=dry_matter))
        pressure = gauge.reading(gauge.at_reading(study.fluid))
    place = Message(
        "handover.gauge.pump-of" if pipework.pumps[1:] else "handover.gauge.pump", number=pump.number
    )
    return GaugeReading(flow=flow, pressure=pressure, situation=name, place=place)
