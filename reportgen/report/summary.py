"""Words the verdict: its headline, what needs attention with the most urgent first, and how sure it is."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from reportgen.messages import Message, Phrase, joined, some
from reportgen.report.findings import finding_of, follows_from_a_failure
from reportgen.report.grouping import by_owners
from reportgen.report.verdict_clauses import closing_proviso, deliveries
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import CheckResult, Worked

_URGENCY = ("fail", "warn", "skipped")


class Attention(NamedTuple):
    """A point that needs attention. Checks that were skipped for lack of the same input share one point."""

    subject: Worked
    status: str
    finding: Phrase | Message
    checks: list[CheckResult]

    @property
    def flagged(self) -> CheckResult | None:
        return next((check for check in self.checks if check.is_flagged), None)


class Summary:
    def __init__(self, results: Results) -> None:
        statuses = _statuses(results)
        self.kind = Message("text.dossier" if statuses else "text.calculation-only")
        self.headline = headline(results)
        self.deliveries = deliveries(results)
        self.tally = _tally(statuses, sum(len(subject.warnings) for subject in results.subjects))
        self.published = _published(results)
        self.attentions = _attentions(results)
        self.failures = [point for point in self.attentions if point.status == "fail"]
        # These are the warnings, and the checks that were skipped.
        self.doubts = [point for point in self.attentions if point.status != "fail"]
        self.accepted = [
            Attention(subject, "accepted", check.finding, [check])
            for subject in results.subjects
            for check in subject.checks
            if check.accepted
        ]
        self.certainty = _certainty([line for line in results.pipework if line.checks] or results.pipework)


def in_full(results: Results) -> list[Worked]:
    """Return the lines, networks and drains that get a chapter of their own."""
    return [*(line for line in results.pipework if not line.given.brief), *results.drains]


def headline(results: Results) -> Message:
    statuses = _statuses(results)
    if differing := sum(comparison.status == "differs" for comparison in results.published):
        return Message("summary.headline.differs", count=differing)
    if not statuses:
        return Message("summary.headline.reproduced" if results.published else "summary.headline.calculation")
    only_skipped = results.verdict == "warn" and "warn" not in statuses and "skipped" in statuses
    kind = "incomplete" if only_skipped else results.verdict
    if kind == "pass" and statuses["accepted"]:
        kind = "accepted-one" if statuses["accepted"] == 1 else "accepted"
    if kind != "fail" and (proviso := closing_proviso(results)):
        return Message(f"summary.provided.{kind}", proviso=proviso, count=statuses["accepted"])
    return Message(f"summary.headline.{kind}", count=statuses["accepted"])


def _statuses(results: Results) -> Counter[str]:
    checks = (check for subject in results.subjects for check in subject.checks)
    return Counter("accepted" if check.accepted else check.status for check in checks)


def _tally(statuses: Counter[str], warnings: int) -> Message | None:
    counts = [
        Message(f"summary.count.{status}", count=statuses[status])
        for status in ("pass", *_URGENCY, "accepted")
        if status in statuses
    ]
    tally = Message("summary.tally", counts=counts) if counts else None
    return Message("summary.tally-and-more", tally=tally, count=warnings) if tally and warnings else tally


def _published(results: Results) -> Message | None:
    counts = Counter(comparison.status for comparison in results.published)
    outcomes = {"agrees": counts["agrees"], "errata": counts["erratum"], "differs": counts["differs"]}
    return Message("summary.published", count=counts.total(), **outcomes) if counts else None


def _attentions(results: Results) -> list[Attention]:
    points: list[Attention] = []
    for subject in results.subjects:
        lacks: dict[Phrase, list[CheckResult]] = {}
        for check in subject.checks:
            if check.is_flagged:
                points.append(Attention(subject, check.status, check.finding, [check]))
            elif check.status == "skipped" and not follows_from_a_failure(check, subject):
                lacks.setdefault(finding_of(check, subject), []).append(check)
        points += (Attention(subject, "warn", warning, []) for warning in subject.warnings)
        points += (Attention(subject, "skipped", lack, checks) for lack, checks in lacks.items())
    return sorted(points, key=lambda point: _URGENCY.index(point.status))


def _certainty(lines: Sequence[LineResult]) -> list[Message]:
    """Return paragraphs on how sure the figures are. Each names its lines, unless it holds for all."""
    paragraphs = by_owners([(line.name, _basis(line)) for line in lines], len(lines))
    if any(map(_is_unmeasured, lines)):
        paragraphs.setdefault((), []).append(Message("summary.sure.measure"))
    return [
        Message("summary.sure.of-lines", lines=some(names), said=joined(sentences))
        if names
        else joined(sentences)
        for names, sentences in paragraphs.items()
    ]


def _is_unmeasured(line: LineResult) -> bool:
    return bool(line.band and line.band.basis in ("samples", "assumed"))


def _basis(line: LineResult) -> Message:
    if fit := line.calibration:
        code = "summary.sure.calibrated-by" if fit.line else "summary.sure.calibrated"
        return Message(code, pipe=fit.pipe, length=fit.length)
    return Message(f"summary.sure.{line.band.basis if line.band else 'plain'}")
