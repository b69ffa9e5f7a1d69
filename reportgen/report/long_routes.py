"""Sums up a route with too many pipes to read, by kind of pipe, for the tables of the dossier."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, chain
from typing import Generic, NamedTuple, TypeVar

from reportgen.message_types import PipeName
from reportgen.messages import Message, Phrase, spans
from reportgen.report.grouping import grouped
from reportgen.results.line import LineResult
from reportgen.results.route import FittingResult, PipeResult
from reportgen.results.worked import Sheet

# This many pipes make a table of about two pages. A longer route is summed up in at most half as many rows.
MOST_PIPES = 60
_MOST_ROWS = MOST_PIPES // 2
_MOST_WORKED = 6
_MOST_SPANS = 2

Row = TypeVar("Row")


class Rows(NamedTuple, Generic[Row]):
    """The rows of a table, and the notes to print under it."""

    rows: Sequence[Row]
    notes: Sequence[Message] = ()


class FittingRow(NamedTuple):
    """A row of like fittings. `velocity_pipe` is set if their loss goes by the velocity in another pipe."""

    pipes: Message | int
    fitting: FittingResult
    velocity_pipe: int | None


def is_long(subject: object) -> bool:
    """Tell whether the table of pipes is summed up. Pipes in named links are listed by link instead."""
    return isinstance(subject, LineResult) and not subject.links and len(subject.pipes) > MOST_PIPES


def pipe_rows(line: LineResult) -> Rows[PipeResult]:
    """Return a row for each pipe, or on a long route for each kind of pipe.

    A pipe that is worked out in full, or that a check is about, keeps a row to itself.
    """
    if not is_long(line):
        return Rows(line.pipes)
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
    return Rows(list(map(_pipes_added_up, shown)), notes)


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


def fitting_rows(line: LineResult) -> Rows[FittingRow]:
    """Return a row for each fitting. On a long route, like fittings share a row."""
    rows = [
        FittingRow(
            pipe.number, fitting, None if fitting.velocity_pipe == pipe.number else fitting.velocity_pipe
        )
        for pipe in line.pipes
        for fitting in pipe.fittings
    ]
    if not is_long(line):
        return Rows(rows)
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
    return Rows([_fittings_added_up(group) for group in groups if id(group) not in hidden], notes)


def sheets_shown(line: LineResult) -> Sequence[Sheet]:
    """Return the worksheets to print. A long route keeps the pipes that lose most and its first equipment."""
    if not is_long(line):
        return line.sheets
    losses: Counter[Hashable] = Counter()
    for pipe in line.pipes:
        losses[_kind(pipe)] += round(_loss([pipe]))

    def loss_of(sheet: Sheet) -> int:
        return losses[_kind(_pipe_of(sheet, line))]

    of_pipes = [sheet for sheet in line.sheets if sheet.kind == "pipe"]
    of_equipment = [sheet for sheet in line.sheets if sheet.kind == "equipment"]
    of_pipes.sort(key=loss_of, reverse=True)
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
    if isinstance(text, Phrase):
        yield from _pipes_named(text.message)
    elif isinstance(text, Message):
        if isinstance(text, PipeName):
            yield text.number
        yield from _pipes_named(list(text.values.values()))
    elif isinstance(text, list | tuple):
        for item in text:
            yield from _pipes_named(item)


def _listed(numbers: Iterable[int]) -> Message:
    ranges = spans(numbers)
    return Message("name.as-is", name=[*ranges[:_MOST_SPANS], "…"] if ranges[_MOST_SPANS:] else ranges)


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
    total = replace(
        fittings[0],
        count=count,
        velocity=sum(fitting.count * fitting.velocity for fitting in fittings) / count,
        loss=sum(fitting.loss for fitting in fittings),
    )
    return FittingRow(_listed(row.pipes for row in rows if isinstance(row.pipes, int)), total, None)
