"""The specification of a pump that is yet to be chosen."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from reportgen.advice.pump_limits import WithinReach, flow_within_reach, round_flow
from reportgen.case.flat_network import FlatNetwork
from reportgen.case.route import SpecifiedPump
from reportgen.checks.vacuum import suction_lift
from reportgen.errors import Unsolvable
from reportgen.hydraulics.drive import peak_loads, power_to_have
from reportgen.hydraulics.grade_line import BOOSTER_FEED
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.language.wording import Wording
from reportgen.messages import Message, joined
from reportgen.results.route import PumpSpecification


def specification(studies: Sequence[LiquidStudy], number: int, words: Wording) -> PumpSpecification | None:
    """Of several uses, its duty is that with the highest pressure, and its drive does for all."""
    uses = [it for it in studies if number in (station.number for station in it.layout.specified)]
    if not uses:
        return None

    def worst(study: LiquidStudy) -> float:
        return max(it.pumps[number - 1].pressure + it.pumps[number - 1].filling for it in study.scenarios)

    study = max(uses, key=worst)
    duty, pump = study.expected.pumps[number - 1], study.layout.stations[number - 1].pump
    assert isinstance(pump, SpecifiedPump)
    peaks = [peak.shaft_power() for it in uses for at, peak in peak_loads(it).items() if at.number == number]
    peak = max(peaks, default=None)
    has_one_flow = (len(studies) == 1 or study.layout.is_at_limit) and not isinstance(study.line, FlatNetwork)
    reach = _reach(study) if pump.power and has_one_flow and not pump.lacks_relief else None
    figures = {
        "flow": duty.flow,
        "pressure": duty.pressure,
        "worst_pressure": worst(study),
        "max_pressure": pump.max_pressure or 0.0,
        "efficiency": pump.efficiency or 0.0,
        "npsh": pump.npsh or 0.0,
    }
    motor = None if peak is None else power_to_have(pump, peak)
    name = Message(
        f"design.pump.{pump.pump}{'-booster' if duty.station.is_booster and not pump.has_relief else ''}",
        number=number,
        head=duty.pressure / study.expected.weight,
        feed=BOOSTER_FEED,
        **figures,
    )
    sentences = [
        name,
        *_demands(study, pump, number),
        *([Message(f"design.pump.drive.{pump.drive}", power=motor)] if motor and not pump.power else []),
    ]
    if pump.lacks_relief:
        sentences = [Message("design.pump.relief-only", number=number, max_pressure=pump.max_pressure)]
    if pump.asked.pump == "any" and study.line.fluid.IS_SLURRY:
        is_usual = not pump.has_relief and (
            study.layout.is_at_limit or any(it.is_hose for it in study.layout.runs)
        )
        sentences.append(Message(f"design.pump.why-{'usual' if is_usual else pump.pump}"))
    if reach:
        sentences += [Message("design.reach.in-situation", name=study.line.name)] if studies[1:] else []
        sentences.append(Message(f"design.reach.{reach.limit}", flow=reach.flow, power=pump.power))
    sentences += () if pump.lacks_relief else _other_duty(uses, study, number)
    return PumpSpecification(
        type=pump.pump,
        peak_power=peak,
        motor_power=motor,
        reachable_flow=reach and reach.flow,
        limited_by=reach and reach.limit,
        description=words.phrase(joined(sentences)),
        **figures,
    )


def _reach(study: LiquidStudy) -> WithinReach | None:
    limits = (it.limit for it in study.line.pumps if isinstance(it, SpecifiedPump) and it.limit)
    if limit := next(limits, None):
        return WithinReach(study.expected.flow, limit)
    with suppress(Unsolvable):
        found = flow_within_reach(study)
        return found and found._replace(flow=round_flow(found.flow))
    return None


def _other_duty(uses: Sequence[LiquidStudy], hardest: LiquidStudy, number: int) -> Iterator[Message]:
    fastest = max(uses, key=lambda use: use.expected.pumps[number - 1].flow)
    if (duty := fastest.expected.pumps[number - 1]).flow > 1.001 * hardest.expected.pumps[number - 1].flow:
        yield Message(
            "design.pump.other-duty", name=fastest.line.name, flow=duty.flow, pressure=duty.pressure
        )


def _demands(study: LiquidStudy, pump: SpecifiedPump, number: int) -> Iterator[Message]:
    yield Message("design.pump.demands", efficiency=pump.efficiency, npsh=pump.npsh)
    if pump.has_relief and study.line.fluid.IS_SLURRY:
        yield Message("design.pump.speed-control")
    if not study.layout.stations[number - 1].is_booster and not pump.has_relief and suction_lift(study):
        yield Message("design.pump.self-priming")
