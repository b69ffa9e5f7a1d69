"""The warnings that a contractor keeps, each with its reason."""

from typing import Annotated, Any

from pydantic import ValidationInfo

from reportgen.case.fields import Choice, FreeText, read_by, read_text
from reportgen.language.terms import names_of_group
from reportgen.messages import Text
from reportgen.reading.raw import Finding, Keys, Refusal, refuse

# A check whose warning a case may name has a term for that.
CHECK_IDS = Choice("check", names_of_group("check"))


def _reasons(value: Any, info: ValidationInfo) -> tuple[tuple[str, Text], ...]:
    if not isinstance(value, Keys):
        raise refuse("input.accepted-form")
    reasons: dict[str, Text] = {}
    findings: list[Finding] = []
    for word, reason in value.items():
        try:
            if not (check := CHECK_IDS.find(word)):
                raise CHECK_IDS.unknown(word)
            if not value.has(word):
                raise refuse("input.accepted-reason")
            reasons[check] = read_text(reason, info)
        except Refusal as refusal:
            findings += (Finding((word, *fault.path), fault.problem) for fault in refusal.findings)
    if findings:
        raise Refusal(*findings)
    return tuple(reasons.items())


Accepted = Annotated[tuple[tuple[str, Text], ...], read_by(_reasons, dict[str, FreeText])]
