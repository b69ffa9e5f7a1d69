"""Runs a line's checks in full: with their worked sheets."""

from collections.abc import Sequence

from reportgen.advice.remedy import Remedy, what_to_do
from reportgen.checks.check import Check, circumstances
from reportgen.checks.rules import AnyStudy, judged, rules_for
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.grade_line import DUST
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.results.worked import CheckResult, RemedyResult


def worked_checks(study: AnyStudy, sheets: list[Worksheet]) -> list[Check]:
    """Adds each check's calculation to `sheets`."""
    checks = []
    for rule in rules_for(study).values():
        page = Worksheet(Message("sheet.check"))
        if check := judged(rule, study, page):
            page.title = Message("sheet.check", name=check.title)
            checks.append(check)
            sheets += [page] if page.steps else []
    return checks


def check_results(checks: Sequence[Check], study: AnyStudy, words: Wording) -> tuple[CheckResult, ...]:
    """Their remedies come later, when all situations of the line are known."""
    return tuple(check_result(it, (), study.line.name, words) for it in checks)


def check_result(check: Check, remedies: Sequence[Remedy], whole: str, words: Wording) -> CheckResult:
    """`whole` names the line or drain, which is the place of a check that concerns all of it."""
    node = Message("name.node", name=check.node.name) if check.node else None
    return CheckResult(
        id=check.id,
        status=check.status,
        value=0.0 if check.unit == "Pa" and check.value and abs(check.value) < DUST else check.value,
        limit=check.limit,
        unit=check.unit,
        place=check.stage.name if check.stage else check.node.name if check.node else whole,
        finding=words.phrase(check.finding),
        remedies=tuple(
            RemedyResult(
                changes=tuple(map(words.phrase, remedy.changes)),
                upsets=tuple(each.check.id for each in remedy.upsets),
                cautions=tuple(each.id for each in remedy.cautions),
                remains_in=remedy.remains_in,
                tried=remedy.tried,
            )
            for remedy in remedies
        ),
        what_to_do=words.phrase(what_to_do(check, remedies)) if check.is_flagged else None,
        accepted=check.accepted,
        overshoot=check.overshoot,
        title=check.title,
        source=check.source,
        element=check.stage.label if check.stage else node,
        distance=check.distance,
        circumstances=circumstances(check.scenario) if check.scenario else None,
    )
