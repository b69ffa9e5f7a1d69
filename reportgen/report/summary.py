"""What the client is told on the summary page, most urgent first."""

from typing import NamedTuple

from reportgen.case.fluids import Slurry
from reportgen.catalog.accuracy import FIELD_ERRORS
from reportgen.checks.check import Check
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.results.model import Results, Worked

_URGENCY = ("fail", "warn", "skipped")


class Attention(NamedTuple):
    """Checks that were skipped for one and the same lack share an entry."""

    part: Worked
    status: str
    finding: Message
    checks: list[Check]


def finding_of(check: Check, part: Worked) -> Message:
    """Checks that lack a pump share the finding that says which pump."""
    if check.finding.code != "finding.needs-pump":
        return check.finding
    return next((it.finding for it in part.checks if it.finding.code == "finding.pump-needed"), check.finding)


def attentions(results: Results) -> list[Attention]:
    found: list[Attention] = []
    for part in (*results.lines, *results.drains):
        lacks: dict[Message, list[Check]] = {}
        for check in part.checks:
            if check.is_flagged:
                found.append(Attention(part, check.status, check.finding, [check]))
            elif check.status == "skipped" and check.finding.code != "finding.needs-duty-point":
                lacks.setdefault(finding_of(check, part), []).append(check)
        found += (Attention(part, "warn", warning, []) for warning in part.warnings)
        found += (Attention(part, "skipped", lack, checks) for lack, checks in lacks.items())
    return sorted(found, key=lambda each: _URGENCY.index(each.status))


def remedy_text(check: Check, words: Wording) -> str:
    """The remedies that were tried and worked; general advice where there is none, or where it adds to
    them.
    """
    alternatives = [
        " ".join(
            [
                *map(words.say, remedy.changes),
                *(words("remedy.upsets", check=words(f"check.{id}")) for id in remedy.upsets),
            ]
        )
        for remedy in check.remedies
    ]
    text = f" {words('remedy.or')} ".join(alternatives)
    if not alternatives or check.id in ("high-point", "fluid-range"):
        is_booster = check.id == "cavitation" and check.stage and check.stage.number > 1
        text += " " + words(f"remedy.general.{'booster' if is_booster else check.id}")
    return text.strip()


def kind(results: Results) -> Message:
    is_design = any(part.checks for part in (*results.lines, *results.drains))
    return Message("text.dossier" if is_design else "text.calculation-only")


def headline(results: Results) -> Message:
    statuses = [check.status for part in (*results.lines, *results.drains) for check in part.checks]
    if differing := sum(each.status == "differs" for each in results.published):
        return Message("summary.headline.differs", count=differing)
    if not statuses:
        return Message("summary.headline.reproduced" if results.published else "summary.headline.calculation")
    only_skipped = results.verdict == "warn" and "warn" not in statuses and "skipped" in statuses
    return Message(f"summary.headline.{'incomplete' if only_skipped else results.verdict}")


def tally(results: Results) -> Message | None:
    statuses = [check.status for part in (*results.lines, *results.drains) for check in part.checks]
    counts = [
        Message(f"summary.count.{status}", count=statuses.count(status))
        for status in ("pass", *_URGENCY)
        if status in statuses
    ]
    return Message("summary.tally", counts=counts) if counts else None


def data_quality(results: Results) -> list[Message]:
    """How good the data of each slurry is."""
    fluids = [line.study.line.fluid for line in results.lines if line.study.line.fluid.IS_SLURRY]
    codes = (f"{fluid.animal}.{fluid.data.name}" if isinstance(fluid, Slurry) else "own" for fluid in fluids)
    return [Message(f"source.quality.{code}") for code in dict.fromkeys(codes)]


def assumptions(results: Results) -> list[tuple[list[str], list[Message]]]:
    """Remarks under the names of the parts that they concern; no names where they concern all."""
    parts: list[Worked] = [*(line for line in results.lines if not line.study.line.brief), *results.drains]
    owners: dict[Message, list[int]] = {}
    for number, part in enumerate(parts):
        for remark in part.remarks:
            owners.setdefault(remark, []).append(number)
    groups: dict[tuple[int, ...], list[Message]] = {}
    for remark, numbers in owners.items():
        groups.setdefault(tuple(numbers) if len(numbers) < len(parts) else (), []).append(remark)
    return [([parts[number].name for number in numbers], remarks) for numbers, remarks in groups.items()]


def certainty(results: Results) -> list[Message]:
    """How sure the result is, in a sentence for each kind of line."""
    codes = [
        "calibrated"
        if line.calibration
        else "catalogue"
        if isinstance(fluid, Slurry)
        else "own"
        if fluid.IS_SLURRY
        else "plain"
        for line in results.lines
        if (fluid := line.study.line.fluid)
    ]
    return [Message(f"summary.sure.{code}", error=FIELD_ERRORS["auto"]) for code in dict.fromkeys(codes)]
