"""Lists what the client must keep to when using the installation, and what the verdict assumes."""

from collections.abc import Callable, Iterable, Iterator

from reportgen.case.fluids import Dilutable
from reportgen.message_types import (
    AssumedData,
    ClosingTime,
    Detail,
    DryMatterLimit,
    OperatingLimit,
    RuleOfUse,
    unwrapped,
)
from reportgen.messages import Message
from reportgen.report.client.plain_words import plainly
from reportgen.report.grouping import by_owners
from reportgen.report.verdict_clauses import has_no_valve
from reportgen.report.worst_case import situations_of
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import Worked

# Sentences are keyed by the names of the lines and drains that they concern. The first key, (), means all.
Points = dict[tuple[str, ...], list[Message]]


def rules_of_use(results: Results) -> Points:
    return _points([line for line in results.pipework if line.given.checks], _rules, results)


def taken_on_trust(results: Results) -> Points:
    """Return the assumptions, with the remarks on the case's files that tell of rough data."""
    remarks = results.case.origin.remarks
    notes = dict.fromkeys(plainly(remark) for remark in remarks if isinstance(remark, AssumedData))
    scope = [Message("text.assume-scope")] if any(subject.checks for subject in results.subjects) else []
    points = _points(results.subjects, _assumed, results)
    shared = [*points.pop((), []), *notes, *scope]
    return ({(): shared} if shared else {}) | points


def better_sizes(results: Results) -> Points:
    return _points(results.pipework, _better_size, results)


def _points(
    subjects: Iterable[Worked], sentences_of: Callable[[Worked], Iterable[Message]], results: Results
) -> Points:
    sentences = [
        (subject.name, sentence) for subject in subjects for sentence in dict.fromkeys(sentences_of(subject))
    ]
    points = by_owners(sentences, len(results.subjects))
    return dict(sorted(points.items(), key=lambda point: bool(point[0])))


def _rules(line: Worked) -> Iterator[Message]:
    assert isinstance(line, LineResult)
    # What is assumed of a pump is for the engineer, and the settings of a failing design are no instruction.
    left_out: tuple[type[Message], ...] = (Detail,)
    if line.verdict == "fail":
        left_out += (OperatingLimit,)
    if any(check.judges == "closing" and check.status == "fail" for check in line.checks):
        left_out += (ClosingTime,)
    for condition in line.conditions:
        if not isinstance(unwrapped(condition.message), left_out):
            yield plainly(condition)
    if line.verdict != "fail":
        yield from _thickness(line)
        is_displaced = any(pump.pump == "displacement" for pump in line.given.pumps)
        if is_displaced and line.closing_time is not None and not has_no_valve(line):
            yield Message("client.stop-first")
    yield from (plainly(remark) for remark in line.remarks if isinstance(remark.message, RuleOfUse))


def _thickness(line: LineResult) -> Iterator[Message]:
    """Yield the water to add, and the thickest slurry that was checked unless a condition gives a limit."""
    situations = [
        situation for situation in situations_of(line) if isinstance(situation.given.fluid, Dilutable)
    ]
    slurries = [(situation.given.fluid, situation.given.range) for situation in situations]
    is_shared = all(slurry == slurries[0] for slurry in slurries)
    has_limit = any(isinstance(unwrapped(condition.message), DryMatterLimit) for condition in line.conditions)
    for situation in situations:
        rules = []
        if water := situation.given.dilution:
            rules.append(Message("client.dilute", water=water))
        if not has_limit:
            checked = (scenario.dry_matter or 0.0 for scenario in situation.scenarios)
            limit = max(checked, default=situation.fluid.dry_matter or 0.0)
            rules.append(Message("client.dry-matter", limit=round(limit, 3)))
        for rule in rules:
            yield rule if is_shared else Message("summary.sure.of-lines", lines=situation.name, said=rule)


def _assumed(subject: Worked) -> Iterator[Message]:
    """Yield the remarks for the client. Of a mere calculation, that is only what stands in for its slurry."""
    for remark in subject.remarks:
        is_assumption = not isinstance(remark.message, Detail | RuleOfUse)
        if isinstance(remark.message, AssumedData) or (subject.checks and is_assumption):
            yield plainly(remark)


def _better_size(line: Worked) -> Iterator[Message]:
    """Yield a better size if the line's pipe fails. The client is never advised against one that passes."""
    if not isinstance(line, LineResult) or not line.advice:
        return
    present = next((size for size in line.advice.sizes if size.chosen), None)
    best = next((size for size in line.advice.sizes if size.recommended), None)
    if present and best and present.verdict == "fail":
        code = "client.sound-size" if best.verdict == "pass" else "client.better-size"
        yield plainly(Message(code, pipe=best.designation, own=line.advice.main_pipe))
