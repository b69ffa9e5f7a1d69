"""Cuts long tables down to what a page can take. A route with too many pipes is summed up by kind of pipe."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, chain
from typing import Generic, NamedTuple, TypeVar

from reportgen.grouping import grouped
from reportgen.message_types import PipeName
from reportgen.messages import Message, Phrase, some, spans
from reportgen.results.line import LineResult
from reportgen.results.route import FittingResult, PipeResult
from reportgen.results.worked import Sheet

Row = TypeVar("Row")
# This many pipes make a table of about two pages. A longer route is summed up in at most half as many rows.
MOST_PIPES = 60
_MOST_ROWS = MOST_PIPES // 2
_MOST_WORKED = 6
_MOST_SPANS = 2


@dataclass(frozen=True)
class Excerpt(Generic[Row]):
    """The `rows` to print for a table that has `total` of them, and `notes` on how they were summed up."""

    rows: Sequence[Row]
    total: int
    notes: Sequence[Message] = ()

    @property
    def left_out(self) -> int:
        return self.total - len(self.rows)

    @property
    def note(self) -> Message | None:
        return Message("text.some-rows", shown=len(self.rows), count=self.total) if self.left_out else None


def first(rows: Sequence[Row], most: int) -> Excerpt[Row]:
    return Excerpt(rows[:most], len(rows))


def spread(rows: Sequence[Row], most: int) -> Excerpt[Row]:
    """Return at most `most` rows, taken at even steps through the whole table."""
    return Excerpt(rows[:: math.ceil(len(rows) / most) or 1], len(rows))


class FittingRow(NamedTuple):
    """A row of like fittings. `velocity_pipe` is set if their loss goes by the velocity in another pipe."""

    pipes: Message | int
    fitting: FittingResult
    velocity_pipe: int | None


def is_long(subject: object) -> bool:
    """Tell whether the table of pipes is summed up. Pipes in named links are listed by link instead."""
    return isinstance(subject, LineResult) and not subject.links and len(subject.pipes) > MOST_PIPES


def pipe_rows(line: LineResult) -> Excerpt[PipeResult]:
    """Return a row for each pipe, or on a long route for each kind of pipe.

    A pipe that is worked out in full, or that a check is about, keeps a row to itself.
    """
    if not is_long(line):
        return Excerpt(line.pipes, len(line.pipes))
    singled_out = [*(check.element for check in line.checks), *_labels_worked_out(line)]
    by_kind = grouped(line.pipes, lambda pipe: pipe.number if pipe.label in singled_out else _kind(pipe))
    groups = sorted(by_kind.values(), key=lambda pipes: (pipes[0].label not in singled_out, -_loss(pipes)))
    shown, rest = groups[:_MOST_ROWS], list(chain(*groups[_MOST_ROWS:]))
    notes = [Message("text.long-route", count=len(line.pipes))]
    if any(len(pipes) > 1 for pipes in shown):
        notes.append(Message("text.summed-gas" if line.is_gas else "text.summed-by-kind"))
    if rest:
        fields = {"length": "length", "rise": "rise", "friction": "friction_loss", "local": "fitting_loss"}
        sums = {key: float(sum(getattr(pipe, name) for pipe in rest)) for key, name in fields.items()}
        notes.append(Message("text.pipes-left-out", count=len(rest), **sums))
    shown.sort(key=lambda pipes: pipes[0].number)
    return Excerpt(list(map(_pipes_added_up, shown)), len(line.pipes), notes)


def where_pipes_begin(line: LineResult) -> list[Message]:
    """Say where the pipes that the text names begin, since a summed-up table no longer shows that."""
    if not is_long(line):
        return []
    of_checks = [(check.element, check.finding, check.what_to_do) for check in line.checks]
    named = set(_pipes_named([of_checks, line.conditions, line.warnings, line.remarks]))
    starts = accumulate((pipe.length for pipe in line.pipes), initial=0.0)
    places = [
        Message("name.pipe-at", number=pipe.number, distance=round(start, 1))
        for pipe, start in zip(line.pipes, starts, strict=False)
        if pipe.number in named and start
    ]
    return [Message("text.pipes-begin", places=places)] if places else []


def fitting_rows(line: LineResult) -> Excerpt[FittingRow]:
    """Return a row for each fitting. On a long route, like fittings share a row."""
    rows = []
    for pipe in line.pipes:
        for fitting in pipe.fittings:
            other_pipe = None if fitting.velocity_pipe == pipe.number else fitting.velocity_pipe
            rows.append(FittingRow(pipe.number, fitting, other_pipe))
    if not is_long(line):
        return Excerpt(rows, len(rows))
    labels = _labels_worked_out(line)
    worked_out = {pipe.number for pipe in line.pipes if pipe.label in labels}

    def kind(row: FittingRow) -> Hashable:
        fitting = row.fitting
        pipe = row.pipes if row.pipes in worked_out else None
        velocity = None if line.is_gas else f"{fitting.velocity:.6g}"
        return pipe, fitting.label, fitting.source, f"{fitting.zeta:.6g}", velocity

    def rank(group: list[FittingRow]) -> tuple[bool, float]:
        return group[0].pipes not in worked_out, -sum(row.fitting.loss for row in group)

    groups = list(grouped(rows, kind).values())
    left_out = sorted(groups, key=rank)[MOST_PIPES:]
    losses = [row.fitting.loss for row in chain(*left_out)]
    notes = [Message("text.fittings-left-out", count=len(losses), loss=float(sum(losses)))] if losses else []
    hidden = set(map(id, left_out))
    shown = [_fittings_added_up(group) for group in groups if id(group) not in hidden]
    return Excerpt(shown, len(rows), notes)


def sheets_shown(line: LineResult) -> Sequence[Sheet]:
    """Return the worksheets to print. A long route keeps the pipes that lose most and its first equipment."""
    if not is_long(line):
        return line.sheets
    losses: Counter[Hashable] = Counter()
    for pipe in line.pipes:
        losses[_kind(pipe)] += round(_loss([pipe]))
    of_pipes = [sheet for sheet in line.sheets if sheet.kind == "pipe"]
    of_equipment = [sheet for sheet in line.sheets if sheet.kind == "equipment"]
    of_pipes.sort(key=lambda sheet: losses[_kind(_pipe_of(sheet, line))], reverse=True)
    left_out = set(map(id, of_pipes[_MOST_WORKED:] + of_equipment[_MOST_WORKED:]))
    return [sheet for sheet in line.sheets if id(sheet) not in left_out]


def _pipe_of(sheet: Sheet, line: LineResult) -> PipeResult:
    pipe = line.route[sheet.position or 0]
    assert isinstance(pipe, PipeResult)
    return pipe


def _labels_worked_out(line: LineResult) -> list[Message | str]:
    return [_pipe_of(sheet, line).label for sheet in sheets_shown(line) if sheet.kind == "pipe"]


def _kind(pipe: PipeResult) -> Hashable:
    """Return what like pipes share. That is the Reynolds number and not the velocity, as a gas speeds up."""
    given = pipe.given
    return given.pipe, given.fouling, given.taps, f"{pipe.reynolds:.6g}"


def _loss(pipes: Iterable[PipeResult]) -> float:
    return sum(pipe.friction_loss + pipe.fitting_loss for pipe in pipes)


def _pipes_named(text: object) -> Iterator[int]:
    """Yield the numbers of the pipes that a message, or a list of messages, names."""
    text = text.message if isinstance(text, Phrase) else text
    if isinstance(text, PipeName):
        yield text.number
    if isinstance(text, Message):
        yield from _pipes_named(list(text.values.values()))
    elif isinstance(text, list | tuple):
        for item in text:
            yield from _pipes_named(item)


def _listed(numbers: Iterable[int]) -> Message:
    return Message("name.as-is", name=some(spans(numbers), _MOST_SPANS))


def _pipes_added_up(pipes: Sequence[PipeResult]) -> PipeResult:
    if len(pipes) == 1:
        return pipes[0]
    length = sum(pipe.length for pipe in pipes)
    gradient = sum(pipe.gradient * pipe.length for pipe in pipes) / length
    typical = min(pipes, key=lambda pipe: abs(pipe.gradient - gradient))
    numbers = _listed(pipe.number for pipe in pipes)
    return replace(
        typical,
        label=Message("name.like-pipes", numbers=numbers, name=typical.designation, count=len(pipes)),
        given=typical.given.model_copy(update={"name": None, "slope": None}),
        length=length,
        rise=sum(pipe.rise for pipe in pipes),
        gradient=gradient,
        friction_loss=sum(pipe.friction_loss for pipe in pipes),
        fitting_loss=sum(pipe.fitting_loss for pipe in pipes),
    )


def _fittings_added_up(rows: Sequence[FittingRow]) -> FittingRow:
    if len(rows) == 1:
        return rows[0]
    fittings = [row.fitting for row in rows]
    count = sum(fitting.count for fitting in fittings)
    velocity = sum(fitting.count * fitting.velocity for fitting in fittings) / count
    total = replace(fittings[0], count=count, velocity=velocity, loss=sum(row.fitting.loss for row in rows))
    return FittingRow(_listed(row.pipes for row in rows if isinstance(row.pipes, int)), total, None)
