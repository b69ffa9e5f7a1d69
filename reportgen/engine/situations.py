"""One result for the same equipment in several uses."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.case.model import Case
from reportgen.checks.check import verdict_of
from reportgen.engine.conditions import on_dry_matter
from reportgen.engine.energy import in_total, with_purchase
from reportgen.engine.parts_list import added_up
from reportgen.language.wording import Wording
from reportgen.messages import Message, Phrase, some
from reportgen.results.band import Delivery
from reportgen.results.line import LineResult
from reportgen.results.network import NetworkResult
from reportgen.results.route import PumpResult, PumpSpecification, StationResult
from reportgen.results.worked import CheckResult

_URGENCY = ("pass", "skipped", "warn", "fail")
# Our own choice: duties this near to each other can be had from one speed.
_ONE_SPEED = 0.8


def governing(results: Sequence[LineResult]) -> int:
    """Of those that fail, or else of all, the one with the least pressure to spare at an outlet of a network.

    Next it goes by the highest pump pressure on the design fluid.
    """

    def hardness(result: LineResult) -> tuple[bool, float, float]:
        peaks = (it.peak_pressure for it in result.scenarios if it.peak_pressure is not None)
        node = result.tightest if isinstance(result, NetworkResult) else None
        shortage = round((node.min_pressure or 0.0) - (node.pressure or 0.0)) if node else -math.inf
        return result.verdict == "fail", shortage, max(peaks, default=result.required_pressure)

    return max(range(len(results)), key=lambda at: hardness(results[at]))


def together(
    name: str,
    results: Sequence[LineResult],
    specifications: dict[int, PumpSpecification | None],
    case: Case,
    words: Wording,
) -> LineResult:
    hardest = results[governing(results)]
    parts = added_up((part for it in results for part in it.parts), combine=max)
    pumps = tuple(
        _for_all(results, hardest, at, specifications.get(at + 1)) for at in range(len(hardest.pumps))
    )
    is_free = not any(it.pumps or it.required_pressure > 0 for it in results)
    energy = in_total([it.energy for it in results]) if not hardest.is_gas else None

    delivery, times = _least_delivery(results), [it.closing_time for it in results]
    known = {it.code for it in hardest.remarks}
    further = (remark for it in results for remark in it.remarks if remark.code not in known)
    return replace(
        hardest,
        name=name,
        verdict=verdict_of(it.verdict for it in results),
        checks=tuple(replace(it, situation=results[at].name) for at, it in worst_checks(results)),
        warnings=_warnings(hardest, results, words),
        conditions=(
            *_conditions(results, delivery, words),
            *map(words.phrase, _speed_control(results, pumps)),
        ),
        remarks=(*hardest.remarks, *dict.fromkeys(further)),
        delivery=delivery,
        closing_time=None if None in times else max(time or 0.0 for time in times),
        parts=parts,
        pumps=pumps,
        route=tuple(
            replace(it, duty=pumps[it.number - 1]) if isinstance(it, StationResult) else it
            for it in hardest.route
        ),
        energy=with_purchase(energy, parts, case, is_free),
        situations=tuple(results),
        governing=hardest.name,
    )


def _for_all(
    results: Sequence[LineResult], hardest: LineResult, at: int, specification: PumpSpecification | None
) -> PumpResult:
    """Its drive must do for every situation. If it is idle in the hardest, it shows its own hardest duty."""
    same = [pump for it in results for pump in it.pumps[at : at + 1] if pump.flow or not it.delivers]
    same = same or [hardest.pumps[at]]
    peaks, motors = [it.peak_power for it in same], [it.motor_power for it in same]
    return replace(
        hardest.pumps[at] if hardest.pumps[at].flow else max(same, key=lambda pump: pump.pressure),
        peak_power=None if None in peaks else max(it or 0.0 for it in peaks),
        motor_power=None if None in motors else max(it or 0.0 for it in motors),
        specification=specification,
    )


def _speed_control(results: Sequence[LineResult], pumps: Sequence[PumpResult]) -> Iterator[Message]:
    """Each situation was checked at its own duty; one speed would give the easier ones more pressure."""
    for at, pump in enumerate(pumps):
        pressures = [it.pressure for use in results for it in use.pumps[at : at + 1] if it.flow]
        is_open = pump.specification and pump.specification.type == "centrifugal"
        if is_open and pressures and min(pressures) < _ONE_SPEED * max(pressures):
            yield Message("remark.condition.speed-set", number=at + 1)


def _least_delivery(results: Sequence[LineResult]) -> Delivery | None:
    """Situations in which nothing is meant to flow are left out."""
    uses = [(use, own) for use in results if (own := use.delivery) and (own.design or use.verdict == "fail")]
    if not uses:
        return None
    slowest, least = min(uses, key=lambda pair: (pair[1].design, pair[1].thick))
    deliveries = [delivery for _, delivery in uses]
    # A situation with dry matter has no limit if even the thinnest slurry is too much for it.
    limits = (delivery.dry_matter_limit or 0.0 for use, delivery in uses if use.fluid.dry_matter)
    return Delivery(
        thin=min(delivery.thin for delivery in deliveries),
        design=least.design,
        thick=min(delivery.thick for delivery in deliveries),
        dry_matter_limit=min(limits, default=0.0) or None,
        is_slowed=min(deliveries, key=lambda delivery: delivery.thick).is_slowed,
        situation=slowest.name,
    )


def _conditions(
    results: Sequence[LineResult], delivery: Delivery | None, words: Wording
) -> tuple[Phrase, ...]:
    """Each once, with the situations that it is for unless it is all. One slurry has one dry-matter limit."""
    is_one_slurry = all(result.given.fluid == results[0].given.fluid for result in results)
    owners: dict[Phrase, list[str]] = {}
    for result in results:
        own = list(on_dry_matter(result.delivery)) if is_one_slurry else []
        for condition in result.conditions:
            if condition.message not in own:
                owners.setdefault(condition, []).append(result.name)
    for limit in on_dry_matter(delivery) if is_one_slurry else ():
        owners[words.phrase(limit)] = [result.name for result in results]
    return tuple(
        it
        if len(names) == len(results)
        else words.phrase(Message("summary.sure.of-lines", lines=some(names), said=it))
        for it, names in owners.items()
    )


def _warnings(hardest: LineResult, results: Sequence[LineResult], words: Wording) -> tuple[Phrase, ...]:
    """One of each kind, with the figures of the hardest situation that has it."""
    kinds: dict[str, list[tuple[str, Phrase]]] = {}
    for result in sorted(results, key=lambda it: it is not hardest):
        for warning in result.warnings:
            kinds.setdefault(warning.code, []).append((result.name, warning))
    said = []
    for (name, warning), *others in kinds.values():
        named = Message("summary.sure.of-lines", lines=name, said=warning)
        alike = Message("summary.and-alike", said=named, others=some([it for it, _ in others]))
        said.append(words.phrase(alike if others else named))
    return tuple(said)


def _badness(check: CheckResult) -> tuple[int, bool, float]:
    return _URGENCY.index(check.counts_as), bool(check.accepted), check.overshoot


def worst_checks(results: Sequence[LineResult]) -> list[tuple[int, CheckResult]]:
    """Each with the number of the situation in which it is worst."""
    by_id: dict[str, list[tuple[int, CheckResult]]] = {}
    for at, result in enumerate(results):
        for check in result.checks:
            by_id.setdefault(check.id, []).append((at, check))
    return [max(checks, key=lambda it: _badness(it[1])) for checks in by_id.values()]
