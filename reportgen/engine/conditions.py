"""Words the conditions of a verdict, which holds only as long as they are kept."""

from collections.abc import Iterator, Sequence

from reportgen.checks.check import Outcome
from reportgen.hydraulics.components.pipe import along_pipes
from reportgen.hydraulics.drive import peak_loads
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.pipework import Pipework
from reportgen.message_types import ClosingTime, Detail, DryMatterLimit, OperatingLimit, PumpAsSpecified
from reportgen.messages import Message
from reportgen.results.band import Delivery


def conditions_of(
    study: LiquidStudy, outcomes: Sequence[Outcome], delivery: Delivery | None
) -> Iterator[Message]:
    line, pipework = study.line, study.pipework
    if not line.checks:
        return
    yield from _on_closing(study)
    for pump in pipework.running_pumps:
        if pump.is_displacement:
            code = "remark.condition.relief-of" if len(pipework.pumps) > 1 else "remark.condition.relief"
            yield OperatingLimit(code, number=pump.number, pressure=pump.max_pressure)
    yield from on_dry_matter(delivery)
    yield from on_fittings(pipework, "air-valve")
    if pipework.has_pump_to_choose:
        yield PumpAsSpecified("remark.condition.specified")
    if study.expected.held_back and not line.is_sewer and not line.tapped_flow:
        yield Message("remark.condition.held-back", pressure=study.expected.held_back)
    yield from (condition for outcome in outcomes for condition in outcome.conditions)
    yield from _on_makers_figures(study)


def valve_comes_later(study: LiquidStudy) -> bool:
    """Tell whether the program has set a rule on closing, although the design has no valve yet."""
    has_rule = study.line.checks and study.specifies_closing and study.closing_time != 0
    return has_rule and not study.pipework.valve_count


def _on_closing(study: LiquidStudy) -> Iterator[Message]:
    has_no_valve = valve_comes_later(study)
    if study.closing_time is None:
        yield Message("remark.condition.later-interlock" if has_no_valve else "remark.condition.interlocked")
    elif study.closing_time:
        code = "remark.condition.later-valve" if has_no_valve else "remark.condition.closing-time"
        yield ClosingTime(code, time=study.closing_time)


def on_dry_matter(delivery: Delivery | None) -> Iterator[Message]:
    if delivery and delivery.dry_matter_limit:
        yield DryMatterLimit("remark.condition.dry-matter", limit=round(delivery.dry_matter_limit, 3))


def _on_makers_figures(study: LiquidStudy) -> Iterator[Message]:
    """Yield what was assumed of a pump where the case has no figure from its maker."""
    for pump, load in peak_loads(study).items():
        if not (pump.specified.asked.efficiency if pump.specified else load.duty.efficiency):
            yield Detail("remark.maker.efficiency", number=pump.number, efficiency=load.efficiency)
        if pump.specified and pump.specified.asked.npsh is None:
            yield Detail("remark.maker.npsh", number=pump.number, npsh=pump.specified.npsh)


def on_fittings(pipework: Pipework, fitting_type: str) -> Iterator[Message]:
    """Yield where the air valves or condensate traps must be, since the checks count on them there."""
    places = {
        pipe: [fraction * pipe.length for fraction in pipe.places_of(fitting_type)] for pipe in pipework.pipes
    }
    if any(places.values()):
        yield Message(f"remark.condition.{fitting_type}", places=along_pipes(places))
