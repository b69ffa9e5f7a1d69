"""Runs a line's checks in full: with their worked sheets and their remedies."""

from dataclasses import replace

from reportgen.advice.remedy_search import remedies_for
from reportgen.checks.check import Check
from reportgen.checks.rules import AnyStudy, rules_for
from reportgen.formula.formula import Worksheet
from reportgen.messages import Message


def checked(study: AnyStudy, sheets: list[Worksheet]) -> tuple[Check, ...]:
    """Adds each check's calculation to `sheets`."""
    checks = []
    for rule in rules_for(study).values():
        page = Worksheet(Message("sheet.check"))
        if check := rule(study, page):
            page.title = Message("sheet.check", name=check.title)
            checks.append(check)
            sheets += [page] if page.steps else []
    return tuple(
        replace(
            check,
            whole=study.line.name,
            remedies=remedies_for(study, check, checks) if check.is_flagged else (),
        )
        for check in checks
    )
