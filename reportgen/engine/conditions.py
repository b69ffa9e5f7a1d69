"""The conditions of a verdict: it holds as long as these are kept."""

from collections.abc import Iterator, Sequence

from reportgen.advice.closing_time import specifies_closing
from reportgen.advice.parts import valve_count
from reportgen.case.route import SpecifiedPump
from reportgen.checks.check import Check
from reportgen.hydraulics.drive import peak_loads
from reportgen.hydraulics.layout import Layout, along_pipes
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.results.band import Delivery


def conditions_of(
    study: LiquidStudy, checks: Sequence[Check], delivery: Delivery | None
) -> Iterator[Message]:
    line = study.line
    if not line.checks:
        return
    yield from _on_closing(study)
    for station in study.layout.displacers:
        if station.pump.pump == "displacement":
            code = "remark.condition.relief-of" if study.layout.stations[1:] else "remark.condition.relief"
            yield Message(code, number=station.number, pressure=station.relief)
    yield from on_dry_matter(delivery)
    yield from fitted(study.layout, "air-valve")
    if study.layout.has_open_pump:
        yield Message("remark.condition.specified")
    if study.expected.held_back and not line.is_sewer and not line.tapped_flow:
        yield Message("remark.condition.held-back", pressure=study.expected.held_back)
    yield from (condition for check in checks for condition in check.conditions)
    yield from _on_makers_figures(study)


def _on_closing(study: LiquidStudy) -> Iterator[Message]:
    has_no_valve = specifies_closing(study) and not valve_count(study.layout)
    if study.closing_time is None:
        yield Message("remark.condition.later-interlock" if has_no_valve else "remark.condition.interlocked")
    elif study.closing_time:
        code = "remark.condition.later-valve" if has_no_valve else "remark.condition.closing-time"
        yield Message(code, time=study.closing_time)


def on_dry_matter(delivery: Delivery | None) -> Iterator[Message]:
    if delivery and delivery.dry_matter_limit:
        yield Message("remark.condition.dry-matter", limit=round(delivery.dry_matter_limit, 3))


def _on_makers_figures(study: LiquidStudy) -> Iterator[Message]:
    """What was assumed of a pump where the case has no figure from its maker."""
    for station, load in peak_loads(study).items():
        pump = station.pump
        if not (pump.asked.efficiency if isinstance(pump, SpecifiedPump) else load.duty.efficiency):
            yield Message("remark.maker.efficiency", number=station.number, efficiency=load.efficiency)
        if isinstance(pump, SpecifiedPump) and pump.asked.npsh is None:
            yield Message("remark.maker.npsh", number=station.number, npsh=pump.npsh)


def fitted(layout: Layout, type: str) -> Iterator[Message]:
    """The checks count on air valves and traps, and only where they are."""
    places = {run: [share * run.pipe.length for share in run.places_of(type)] for run in layout.runs}
    if any(places.values()):
        yield Message(f"remark.condition.{type}", places=along_pipes(places))
