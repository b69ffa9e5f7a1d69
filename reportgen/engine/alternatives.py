"""Sets designs side by side, and recommends one."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.language.wording import Wording
from reportgen.messages import Message, joined
from reportgen.results.line import LineResult
from reportgen.results.worked import Quotation

# These cost little beside the pipe, so a design can be compared without their price.
_CLOSERS = ("slow-valve", "interlock")


def compared(name: str, results: Sequence[LineResult], years: float, words: Wording) -> LineResult:
    """As in sizing, the checks go first and then the cost. If all fail, the nearest is shown."""
    purchases = _purchases(results)
    yearly = [_yearly(it) for it in results]
    counts_running = all(
        cost is not None for cost, it in zip(yearly, results, strict=True) if it.verdict != "fail"
    )
    totals = [
        math.inf if bought is None else bought + years * (cost or 0.0) * counts_running
        for bought, cost in zip(purchases, yearly, strict=True)
    ]
    results = [
        replace(it, energy=replace(it.energy, total_cost=None)) if it.energy and bought is None else it
        for it, bought in zip(results, purchases, strict=True)
    ]
    results = _with_payback(results, purchases, yearly)
    at = min(range(len(results)), key=lambda it: (_standing(results[it]), totals[it], _bulk(results[it])))
    best = results[at]
    if not results[1:]:
        said = [Message("design.only-alternative", name=best.name)]
    elif best.verdict == "fail":
        said = [Message("design.no-alternative", name=best.name)]
    else:
        basis = "smallest" if totals[at] == math.inf else "cheapest" if counts_running else "cheapest-to-buy"
        rivals = [cost for it, cost in zip(results, totals, strict=True) if _standing(it) == _standing(best)]
        if rivals[1:] and sum(it < math.inf for it in rivals) == 1:
            basis = "only-with-prices"
        among = Message("design.among-flagged" if any(_standing(best)) else "design.among-sound")
        said = [
            Message("design.recommended", name=best.name),
            Message(f"design.{basis}", among=among, years=years),
            *_on_others(best, totals[at], results, totals),
        ]
    return replace(
        best,
        name=name,
        alternatives=tuple(results),
        worked_alternative=best,
        recommended=None if best.verdict == "fail" else best.name,
        choices=(words.phrase(joined(said)), *best.choices),
    )


def _standing(result: LineResult) -> tuple[int, int]:
    """How many checks fail, and how many warn or could not be made."""
    own = Counter(check.counts_as for check in result.checks)
    return own["fail"], own["warn"] + own["skipped"] + len(result.warnings)


def _bulk(result: LineResult) -> tuple[float, float]:
    """The smallest comes first, and then the lightest."""
    walls = [(it.length, it.bore, it.given.pipe.wall or 0.0) for it in result.pipes]
    return round(sum(length * (bore + 2 * wall) for length, bore, wall in walls), 6), sum(
        length * wall for length, _, wall in walls
    )


def _purchases(results: Sequence[LineResult]) -> list[float | None]:
    """None where it would seem cheap for want of a price: of its own pipe, or of more parts than another."""
    unpriced = [Counter[str]() for _ in results]
    for counts, result in zip(unpriced, results, strict=True):
        for part in (it for it in result.parts if it.price is None and it.type not in _CLOSERS):
            if not all(part in other.parts for other in results):
                counts["pump" if part.type.endswith("-pump") else part.type] += math.ceil(part.quantity)
    rivals = [it for it in unpriced if not it["pipe"]]
    quotations = [Quotation.of(it.parts, None) for it in results]
    return [
        quotation.subtotal if quotation and not own["pipe"] and all(own <= it for it in rivals) else None
        for quotation, own in zip(quotations, unpriced, strict=True)
    ]


def _yearly(result: LineResult) -> float | None:
    return (result.energy.cost if result.energy else None) if result.pumps else 0.0


def _with_payback(
    results: Sequence[LineResult], purchases: Sequence[float | None], yearly: Sequence[float | None]
) -> list[LineResult]:
    known = {
        at: (bought, cost)
        for at, (bought, cost) in enumerate(zip(purchases, yearly, strict=True))
        if bought is not None and cost is not None and results[at].verdict != "fail"
    }
    cheapest, found = min(known.values(), default=(0.0, 0.0)), list(results)
    for at, (bought, cost) in known.items():
        if bought > cheapest[0] and cost < cheapest[1] and (energy := results[at].energy):
            payback = (bought - cheapest[0]) / (cheapest[1] - cost)
            found[at] = replace(results[at], energy=replace(energy, payback=payback))
    return found


def _on_others(
    best: LineResult, total: float, results: Sequence[LineResult], totals: Sequence[float]
) -> Iterator[Message]:
    own = {(it.id, it.status) for it in best.checks}
    for other, cost in zip(results, totals, strict=True):
        worse = [it for it in other.checks if it.counts_as != "pass" and (it.id, it.status) not in own]
        if cost < total < math.inf and worse:
            yield Message("design.cheaper-rival", name=other.name, checks=[it.title for it in worse])
        elif cost == math.inf > min(totals):
            yield Message("design.not-comparable", name=other.name)
