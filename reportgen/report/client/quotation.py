"""Gathers what a quotation prints, and tells why a case cannot have one."""

import datetime
from collections.abc import Iterator

from reportgen.case.paperwork import DAY
from reportgen.messages import Message, some
from reportgen.report.client.costs import rows_to_add, unpriced_names
from reportgen.report.client.exclusions import usual_exclusions
from reportgen.report.client.part import rules_of
from reportgen.report.client.scope import Fact, scope_of
from reportgen.results.drain import DrainResult
from reportgen.results.line import LineResult
from reportgen.results.model import Results

# A refusal names at most this many rows.
_MOST_ROWS = 60


class Offer:
    """The content of a quotation, apart from its tables of prices."""

    def __init__(self, results: Results) -> None:
        project, self.terms = results.case.project, results.case.terms
        self.number = self.terms.number or project.reference
        self.days = round(self.terms.valid_for / DAY)
        self.valid_until = project.date and project.date + datetime.timedelta(days=self.days)
        self.subjects = [subject for subject in results.subjects if subject.checks and subject.parts]
        lines = [subject for subject in self.subjects if isinstance(subject, LineResult)]
        self.rules = rules_of(lines, results, for_buyer=True)
        self.is_on_published_data = any(
            line.band and line.band.basis in ("samples", "assumed") for line in lines
        )
        self.exclusions = usual_exclusions(results)
        self.unpriced = unpriced_names(results.parts)

    def facts(self, subject: LineResult | DrainResult) -> list[Fact]:
        facts = scope_of(subject, is_offered=True)
        if isinstance(subject, LineResult) and subject.situations:
            facts.append(Fact(Message("quotation.situations"), [use.name for use in subject.situations]))
        return facts


def why_unfinished(results: Results) -> Message | None:
    """Return why the design cannot be built as it stands, if there is a reason."""
    checks = [(subject, check) for subject in results.subjects for check in subject.checks]
    if failed := [check for _, check in checks if check.status == "fail"]:
        titles = list(dict.fromkeys(check.title for check in failed))
        return Message("error.design-fails", checks=titles, finding=failed[0].finding)
    without_pump = (subject for subject, check in checks if check.reason == "pump-needed")
    return next((Message("error.lacks-pump", name=subject.name) for subject in without_pump), None)


def why_no_quotation(results: Results) -> Message | None:
    if reason := why_unfinished(results):
        return reason
    if not results.parts:
        return Message("error.nothing-to-sell")
    rows = some(rows_to_add(results.parts), _MOST_ROWS)
    if not results.quotation:
        return Message("error.no-prices", rows=rows)
    return (
        Message("error.fixed-but-unpriced", rows=rows)
        if rows and results.case.terms.price == "fixed"
        else None
    )


def remarks_on_quotation(results: Results) -> Iterator[Message]:
    """Yield what the contractor should see to before he sends it."""
    case = results.case
    project, contractor = case.project, case.contractor
    needed = {
        "contractor": {
            key: contractor and getattr(contractor, key) for key in ("name", "address", "registration")
        },
        "project": {key: getattr(project, key) for key in ("client", "client_address", "date")},
    }
    needed["project"]["reference"] = project.reference or case.terms.number
    for section, values in needed.items():
        if absent := [key for key, value in values.items() if not value]:
            yield Message("quotation.remark.lacks", keys=absent, section=section)
    if results.quotation and results.quotation.vat is None:
        yield Message("quotation.remark.no-vat")
    if results.verdict == "warn":
        yield Message("quotation.remark.warnings")
