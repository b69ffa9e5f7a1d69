"""The remedy that shuts the fast side of a ring with a section valve, so that the slow side is flushed."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from reportgen.case.edits import AddFitting, AddSituation
from reportgen.checks.check import Outcome, Proposal
from reportgen.errors import Unsolvable
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.paths import positions_in_rings
from reportgen.hydraulics.settling import best_flushing, flushing_velocities
from reportgen.messages import Message, joined
from reportgen.physics.deposition import SELF_CLEANSING_VELOCITY

# At most this many links are tried for closing, and this many situations are added.
_MOST_CLOSED, _MOST_FLUSHES = 4, 4
# The valve that is added slows the flow a little.
_FLUSHING_VELOCITY = 1.05 * SELF_CLEANSING_VELOCITY


def flushing(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    situations, in_rings = list(study.situations or [study]), positions_in_rings(study.pipework)
    flushes: dict[LiquidStudy, AddSituation] = {}
    while in_rings and (slow := _slowest([*situations, *flushes], in_rings)) is not None:
        flush = next(_flushes(situations, slow, in_rings), None) if len(flushes) < _MOST_FLUSHES else None
        if not flush:
            return
        flushes[flush[0]] = flush[1]
    unvalved = {}
    for link in (added.closed for added in flushes.values()):
        pipes = [pipe for pipe in study.pipework.pipes if pipe.position in link.positions]
        if not any(pipe.has_valve for pipe in pipes):
            unvalved[link.name] = AddFitting(pipes[0].position, "gate-valve")
    advice = [Message("remedy.section-valves", links=list(unvalved))] if unvalved else []
    advice += (
        Message("remedy.flush", link=added.closed.name, situation=added.like.name)
        for added in flushes.values()
    )
    if flushes:
        yield Proposal(joined(advice), [*flushes.values(), *unvalved.values()])


def _slowest(situations: Sequence[LiquidStudy], in_rings: set[int]) -> int | None:
    """Return the position of the slowest pipe in a ring that no situation flushes."""
    best = best_flushing(situations)
    slow = (
        position for position in best if position in in_rings and best[position] < SELF_CLEANSING_VELOCITY
    )
    return min(slow, key=best.__getitem__, default=None)


def _flushes(
    situations: Sequence[LiquidStudy], slow: int, in_rings: set[int]
) -> Iterator[tuple[LiquidStudy, AddSituation]]:
    """Yield the situations with one more link closed that flush the pipe at this position."""
    for study in sorted(situations, key=lambda study: -flushing_velocities(study).get(slow, 0.0))[
        :_MOST_CLOSED
    ]:
        velocities = flushing_velocities(study)
        fastest = sorted(
            filter(in_rings.__contains__, velocities), key=lambda position: -velocities[position]
        )
        links = dict.fromkeys(study.pipework.components[position].link for position in fastest)
        for added in (AddSituation(study.line, link) for link in list(links)[:_MOST_CLOSED]):
            if added.supplies_outlets():
                with suppress(Unsolvable):
                    flush = study.with_line(added.situation())
                    if (
                        flush.always_delivers
                        and flushing_velocities(flush).get(slow, 0.0) >= _FLUSHING_VELOCITY
                    ):
                        yield flush, added
