"""Lists what the client must keep to when using the installation, and what the verdict assumes."""

from collections.abc import Callable, Iterable, Iterator

from reportgen.case.fluids import Dilutable
from reportgen.messages import Message, Phrase
from reportgen.report.client.plain_words import has_plain_version, plainly
from reportgen.report.grouping import by_owners
from reportgen.report.verdict_clauses import has_no_valve
from reportgen.report.worst_case import situations_of
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import Worked

# Sentences are keyed by the names of the lines and drains that they concern. The first key, (), means all.
Points = dict[tuple[str, ...], list[Message]]

_LIMIT = "remark.condition.dry-matter"
_ON_USE = ("network.still", "biogas", "no-yield-stress")
# These remarks are about the method, and go in the appendix. The client's part prints all others.
_ON_METHOD = (
    "beyond-data",
    "readings-unused",
    "imag-beyond-margin",
    "no-inlet",
    "no-exit",
    "laminar",
    "uncertain",
    "yield-turbulent",
    "fittings-for-water",
    "laminar-fittings",
    "laminar-fittings-imag",
    "smooth-method",
    "branches",
    "equipment",
    "equipment-any-flow",
    "displacement-booster",
    "isothermal",
    "drain-inflow",
    "drain-measured",
    "slack",
    "lay-flat-wave",
    "confirmed",
    "settles-as-cattle",
    "several-prices",
    "specified-centrifugal",
    "fuel",
    "network.nodes",
    "network.fixed-demand",
    "network.least-pressure",
    "network.closed",
    "network.transition",
    "network.large",
)


def rules_of_use(results: Results) -> Points:
    return _points([line for line in results.pipework if line.given.checks], _rules, results)


def taken_on_trust(results: Results) -> Points:
    """Return the assumptions. A remark on the case's files is among them only if it has a plain version."""
    remarks = results.case.origin.remarks
    notes = dict.fromkeys(plainly(remark) for remark in remarks if has_plain_version(remark.code))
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


def _kind(remark: Phrase) -> str:
    return remark.code.removeprefix("remark.")


def _condition_code(condition: Phrase) -> str:
    """Return the code of a condition, also if it is wrapped in a message that names its situations."""
    inner: Phrase = condition.message.values.get("said", condition)
    return inner.code


def _rules(line: Worked) -> Iterator[Message]:
    assert isinstance(line, LineResult)
    # What is assumed of a pump is for the engineer, and the settings of a failing design are no instruction.
    left_out = ["remark.maker."]
    if line.verdict == "fail":
        left_out += [_LIMIT, "remark.condition.relief"]
    if any(check.id == "surge" and check.status == "fail" for check in line.checks):
        left_out += ["remark.condition.closing-time", "remark.condition.later-valve"]
    yield from (
        plainly(condition)
        for condition in line.conditions
        if not _condition_code(condition).startswith(tuple(left_out))
    )
    if line.verdict != "fail":
        yield from _thickness(line)
        is_displaced = any(pump.pump == "displacement" for pump in line.given.pumps)
        if is_displaced and line.closing_time is not None and not has_no_valve(line):
            yield Message("client.stop-first")
    yield from (plainly(remark) for remark in line.remarks if _kind(remark) in _ON_USE)


def _thickness(line: LineResult) -> Iterator[Message]:
    """Yield the water to add, and the thickest slurry that was checked unless a condition gives a limit."""
    situations = [
        situation for situation in situations_of(line) if isinstance(situation.given.fluid, Dilutable)
    ]
    slurries = [(situation.given.fluid, situation.given.range) for situation in situations]
    is_shared = all(slurry == slurries[0] for slurry in slurries)
    has_limit = _LIMIT in map(_condition_code, line.conditions)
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
    is_design = bool(subject.checks)
    for remark in subject.remarks:
        kind = _kind(remark)
        if kind not in (*_ON_METHOD, *_ON_USE) and (is_design or kind.startswith(("stand-in", "typical"))):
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
