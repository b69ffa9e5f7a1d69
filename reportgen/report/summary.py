"""What the client is told on the summary page, most urgent first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reportgen.messages import Message, Phrase, some
from reportgen.report.excerpt import first
from reportgen.report.findings import finding_of
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import CheckResult, Worked

_URGENCY = ("fail", "warn", "skipped")
# These bounds keep the summary to one page.
_MOST_SUBJECTS, _MOST_WITH_TILES, _MOST_ATTENTIONS_BESIDE_PASSED = 8, 2, 4


class Attention(NamedTuple):
    """Checks share an entry if skipped for one and the same lack, or in doubt at one end of the band."""

    subject: Worked
    status: str
    finding: Phrase | Message
    checks: list[CheckResult]

    @property
    def flagged(self) -> CheckResult | None:
        return next((check for check in self.checks if check.is_flagged), None)


class Summary:
    def __init__(self, results: Results) -> None:
        subjects, statuses = in_full(results), _statuses(results)
        self.kind = Message("text.dossier" if statuses else "text.calculation-only")
        self.headline = headline(results)
        self.tally = _tally(statuses)
        self.published = _published(results)
        self.subjects = first(subjects, _MOST_SUBJECTS)
        self.has_tiles = len(subjects) <= _MOST_WITH_TILES
        self.conditions = _conditions(results)
        self.attentions = _attentions(results)
        self.most_urgent = first(self.attentions, 8 if self.has_tiles else 5 if len(subjects) <= 5 else 3)
        has_room = len(subjects) == 1 and len(self.attentions) <= _MOST_ATTENTIONS_BESIDE_PASSED
        self.passed = [check for check in subjects[0].checks if check.status == "pass"] if has_room else []
        self.certainty = _certainty([line for line in results.lines if line.checks] or results.lines)


def in_full(results: Results) -> list[Worked]:
    """The lines and drains that get a chapter of their own."""
    return [*(line for line in results.lines if not line.given.brief), *results.drains]


def headline(results: Results) -> Message:
    statuses = _statuses(results)
    if differing := sum(each.status == "differs" for each in results.published):
        return Message("summary.headline.differs", count=differing)
    if not statuses:
        return Message("summary.headline.reproduced" if results.published else "summary.headline.calculation")
    only_skipped = results.verdict == "warn" and "warn" not in statuses and "skipped" in statuses
    return Message(f"summary.headline.{'incomplete' if only_skipped else results.verdict}")


def _statuses(results: Results) -> Counter[str]:
    return Counter(check.status for subject in results.subjects for check in subject.checks)


def _tally(statuses: Counter[str]) -> Message | None:
    counts = [
        Message(f"summary.count.{status}", count=statuses[status])
        for status in ("pass", *_URGENCY)
        if status in statuses
    ]
    return Message("summary.tally", counts=counts) if counts else None


def _published(results: Results) -> Message | None:
    counts = Counter(each.status for each in results.published)
    outcomes = {"agrees": counts["agrees"], "errata": counts["erratum"], "differs": counts["differs"]}
    return Message("summary.published", count=counts.total(), **outcomes) if counts else None


def _conditions(results: Results) -> list[tuple[list[str], Phrase]]:
    """Each once, with the lines that it is for if there are several. None is left out for want of room."""
    lines: dict[Phrase, list[str]] = {}
    for line in results.lines:
        for condition in line.conditions:
            lines.setdefault(condition, []).extend([line.name] if results.subjects[1:] else [])
    return [(names, condition) for condition, names in lines.items()]


def _attentions(results: Results) -> list[Attention]:
    found: list[Attention] = []
    for subject in results.subjects:
        lacks: dict[Phrase, list[CheckResult]] = {}
        doubts: dict[tuple[str, Phrase | None], list[CheckResult]] = {}
        for check in subject.checks:
            if check.finding.code.startswith("finding.band."):
                doubts.setdefault((check.fails_at or "", check.what_to_do), []).append(check)
            elif check.is_flagged:
                found.append(Attention(subject, check.status, check.finding, [check]))
            elif check.status == "skipped" and check.finding.code != "finding.needs-duty-point":
                lacks.setdefault(finding_of(check, subject), []).append(check)
        found += (Attention(subject, "warn", _at_one_end(checks), checks) for checks in doubts.values())
        found += (Attention(subject, "warn", warning, []) for warning in subject.warnings)
        found += (Attention(subject, "skipped", lack, checks) for lack, checks in lacks.items())
    return sorted(found, key=lambda each: _URGENCY.index(each.status))


def _at_one_end(checks: list[CheckResult]) -> Message:
    """The first finding says which end it is, and the others only what happens there."""
    said = checks[0].finding.message
    for check in checks[1:]:
        said = Message("remedy.and", first=said, second=check.finding.message.values["finding"])
    return said


def _certainty(lines: Sequence[LineResult]) -> list[Message]:
    """Each sentence once; with the names of its lines, unless it holds for all."""
    owners: dict[Message, list[str]] = {}
    for line in lines:
        for sentence in (Message(f"summary.sure.{_basis(line)}"), *_caveats(line)):
            owners.setdefault(sentence, []).append(line.name)
    said = [
        Message("summary.sure.of-lines", lines=some(names), said=it) if len(names) < len(lines) else it
        for it, names in owners.items()
    ]
    unmeasured = any(line.band and line.band.basis in ("samples", "assumed") for line in lines)
    return said[:_MOST_SUBJECTS] + ([Message("summary.sure.measure")] if unmeasured else [])


def _basis(line: LineResult) -> str:
    if line.calibration and line.calibration.line:
        return "calibrated-by"
    return line.band.basis if line.band else "calibrated" if line.calibration else "plain"


def _caveats(line: LineResult) -> Iterator[Message]:
    """What the tiles would otherwise promise too firmly."""
    yield from (it.message for it in line.remarks if it.code.startswith("remark.stand-in."))
    for station, needed in zip(line.stations, line.band.motor_powers if line.band else (), strict=False):
        if (motor := station.duty.motor_power) and needed and needed > motor and not station.given.power:
            yield Message("summary.sure.drive", needed=needed, motor=motor)
