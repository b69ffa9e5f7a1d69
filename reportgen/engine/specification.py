"""Specifies a pump that is yet to be chosen, in figures and in words."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from reportgen.errors import Unsolvable
from reportgen.hydraulics.components.pump import BOOSTER_FEED, Pump
from reportgen.hydraulics.drive import peak_loads, power_to_have
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.pump_limits import ReachableFlow, reachable_flow, round_flow
from reportgen.hydraulics.suction import suction_lift
from reportgen.language.wording import Wording
from reportgen.message_types import Detail, DriveToHave
from reportgen.messages import Message, joined
from reportgen.results.route import PumpSpecification


def specification(studies: Sequence[LiquidStudy], number: int, words: Wording) -> PumpSpecification | None:
    """Return the specification of the pump with this number, or None if the case gives all of that pump.

    Its duty is that of its hardest situation, and its drive will do for all situations.
    """
    pump_in = {
        study: pump for study in studies for pump in study.pipework.specified_pumps if pump.number == number
    }
    if not pump_in:
        return None

    def worst_pressure(study: LiquidStudy) -> float:
        duties = (scenario.duty_of(pump_in[study]) for scenario in study.scenarios)
        return max(duty.pressure + duty.filling for duty in duties)

    hardest = max(pump_in, key=worst_pressure)
    pump = pump_in[hardest]
    duty, given = hardest.expected.duty_of(pump), pump.specified
    assert given
    loads = (peak_loads(study).get(pump_in[study]) for study in pump_in)
    peak = max((load.shaft_power() for load in loads if load), default=None)
    motor = None if peak is None else power_to_have(pump, peak)
    has_one_flow = len(studies) == 1 or hardest.pipework.is_at_limit
    reach = _reach(hardest) if given.power and has_one_flow and not given.lacks_relief else None
    figures = {
        "flow": duty.flow,
        "pressure": duty.pressure,
        "worst_pressure": worst_pressure(hardest),
        "max_pressure": given.max_pressure or 0.0,
        "efficiency": given.efficiency or 0.0,
        "npsh": given.npsh or 0.0,
    }
    if given.lacks_relief:
        sentences = [Message("design.pump.relief-only", number=number, max_pressure=given.max_pressure)]
    else:
        kind = "centrifugal-booster" if pump.is_booster and not pump.is_displacement else given.pump
        head = duty.pressure / hardest.expected.weight
        sentences = [Message(f"design.pump.{kind}", number=number, head=head, feed=BOOSTER_FEED, **figures)]
        sentences += _demands(hardest, pump, None if given.power else motor)
        if reach and len(studies) > 1:
            sentences.append(Detail("design.reach.in-situation", name=hardest.line.name))
        if reach:
            sentences.append(Message(f"design.reach.{reach.limit}", flow=reach.flow, power=given.power))
        fastest = max(pump_in, key=lambda study: study.expected.duty_of(pump).flow)
        if (other := fastest.expected.duty_of(pump)).flow > 1.001 * duty.flow:
            other_duty = {"name": fastest.line.name, "flow": other.flow, "pressure": other.pressure}
            sentences.append(Message("design.pump.other-duty", **other_duty))
    return PumpSpecification(
        type=given.pump,
        peak_power=peak,
        motor_power=motor,
        reachable_flow=reach and reach.flow,
        limited_by=reach and reach.limit,
        description=words.phrase(joined(sentences)),
        **figures,
    )


def _reach(study: LiquidStudy) -> ReachableFlow | None:
    """Return the most flow that the given drive allows, with what limits it."""
    for pump in study.pipework.pumps:
        if pump.specified and pump.specified.limit:
            return ReachableFlow(study.expected.flow, pump.specified.limit)
    with suppress(Unsolvable):
        reachable = reachable_flow(study)
        return reachable and reachable._replace(flow=round_flow(reachable.flow))
    return None


def _demands(study: LiquidStudy, pump: Pump, motor: float | None) -> Iterator[Message]:
    """Yield what else the pump must meet, which motor it needs, and why it is of this type."""
    pipework, given, is_slurry = study.pipework, pump.specified, study.line.fluid.IS_SLURRY
    assert given
    yield Detail("design.pump.demands", efficiency=given.efficiency, npsh=given.npsh)
    if pump.is_displacement and is_slurry:
        yield Message("design.pump.speed-control")
    if not pump.is_booster and not pump.is_displacement and suction_lift(study):
        yield Message("design.pump.self-priming")
    if motor:
        yield DriveToHave(f"design.pump.drive.{given.drive}", power=motor)
    if given.asked.pump == "any" and is_slurry:
        is_usual = not pump.is_displacement and (
            pipework.is_at_limit or any(pipe.is_hose for pipe in pipework.pipes)
        )
        yield Detail(f"design.pump.why-{'usual' if is_usual else given.pump}")
