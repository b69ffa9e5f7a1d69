"""What the client must keep to in using the installation, and what the verdict takes on trust."""

from collections.abc import Callable, Iterable, Iterator

from reportgen.case.fluids import Dilutable
from reportgen.messages import Message, Phrase
from reportgen.report.client.plain_words import has_plain_version, plainly
from reportgen.report.promises import has_no_valve
from reportgen.report.worst_case import uses_of
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import Worked

# Sentences by the names of the lines and drains that they are for. Those for all have none, and come first.
Points = dict[tuple[str, ...], list[Message]]

_LIMIT = "remark.condition.dry-matter"
_ON_USE = ("network.still", "biogas", "no-yield-stress")
# These tell how the sums were done. Every other remark reaches the client, a new one too.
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
    return _each_once([it for it in results.pipework if it.given.checks], _rules, results)


def taken_on_trust(results: Results) -> Points:
    """Of the notes on reading the case's files, only those that have a plain version concern the client."""
    notes = dict.fromkeys(plainly(it) for it in results.case.origin.remarks if has_plain_version(it.code))
    scope = [Message("text.assume-scope")] if any(it.checks for it in results.subjects) else []
    points = _each_once(results.subjects, _assumed, results)
    shared = [*points.pop((), []), *notes, *scope]
    return ({(): shared} if shared else {}) | points


def better_sizes(results: Results) -> Points:
    return _each_once(results.pipework, _better_size, results)


def _each_once(
    subjects: Iterable[Worked], said_of: Callable[[Worked], Iterable[Message]], results: Results
) -> Points:
    owners: dict[Message, list[str]] = {}
    for subject in subjects:
        for sentence in dict.fromkeys(said_of(subject)):
            owners.setdefault(sentence, []).append(subject.name)
    points: Points = {(): []}
    for sentence, names in owners.items():
        points.setdefault(tuple(names) if len(names) < len(results.subjects) else (), []).append(sentence)
    return {names: said for names, said in points.items() if said}


def _kind(remark: Phrase) -> str:
    return remark.code.removeprefix("remark.")


def _own_code(condition: Phrase) -> str:
    """Also of a condition that comes with the names of its situations."""
    said: Phrase = condition.message.values.get("said", condition)
    return said.code


def _rules(line: Worked) -> Iterator[Message]:
    assert isinstance(line, LineResult)
    # What is assumed of a pump is for the engineer. What a design fails with is no instruction for its use.
    left_out = ["remark.maker."]
    if line.verdict == "fail":
        left_out += [_LIMIT, "remark.condition.relief"]
    if any(check.id == "surge" and check.status == "fail" for check in line.checks):
        left_out += ["remark.condition.closing-time", "remark.condition.later-valve"]
    yield from (plainly(said) for said in line.conditions if not _own_code(said).startswith(tuple(left_out)))
    if line.verdict != "fail":
        yield from _thickness(line)
        is_displaced = any(pump.pump == "displacement" for pump in line.given.pumps)
        if is_displaced and line.closing_time is not None and not has_no_valve(line):
            yield Message("client.stop-first")
    yield from (plainly(it) for it in line.remarks if _kind(it) in _ON_USE)


def _thickness(line: LineResult) -> Iterator[Message]:
    """The water to add, and the thickest slurry that was checked unless the conditions give a limit."""
    uses = [use for use in uses_of(line) if isinstance(use.given.fluid, Dilutable)]
    is_shared = all(
        use.given.fluid == uses[0].given.fluid and use.given.range == uses[0].given.range for use in uses
    )
    has_limit = _LIMIT in map(_own_code, line.conditions)
    for use in uses:
        limit = max((case.dry_matter or 0.0 for case in use.scenarios), default=use.fluid.dry_matter or 0.0)
        said = [Message("client.dilute", water=use.given.dilution)] if use.given.dilution else []
        said += [] if has_limit else [Message("client.dry-matter", limit=round(limit, 3))]
        for each in said:
            yield each if is_shared else Message("summary.sure.of-lines", lines=use.name, said=each)


def _assumed(subject: Worked) -> Iterator[Message]:
    """How a calculation treats a line concerns no client; what stands in for its slurry does."""
    is_design = bool(subject.checks)
    for remark in subject.remarks:
        kind = _kind(remark)
        if kind not in (*_ON_METHOD, *_ON_USE) and (is_design or kind.startswith(("stand-in", "typical"))):
            yield plainly(remark)


def _better_size(line: Worked) -> Iterator[Message]:
    """The client is never advised against a pipe that passes."""
    if not isinstance(line, LineResult) or not line.advice:
        return
    own = next((it for it in line.advice.sizes if it.chosen), None)
    best = next((it for it in line.advice.sizes if it.recommended), None)
    if own and best and own.verdict == "fail":
        code = "client.sound-size" if best.verdict == "pass" else "client.better-size"
        yield plainly(Message(code, pipe=best.designation, own=line.advice.main_pipe))
