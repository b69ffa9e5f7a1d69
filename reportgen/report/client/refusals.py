"""Tells why a case cannot have a quotation or a hand-over document."""

from reportgen.messages import Message, some
from reportgen.report.client.costs import rows_to_add
from reportgen.results.model import Results

# A refusal names at most this many rows.
_MOST_ROWS = 60


def _why_unfinished(results: Results) -> Message | None:
    """Return why the design cannot be built as it stands, if there is a reason."""
    checks = [(subject, check) for subject in results.subjects for check in subject.checks]
    if failed := [check for _, check in checks if check.status == "fail"]:
        titles = list(dict.fromkeys(check.title for check in failed))
        return Message("error.design-fails", checks=titles, finding=failed[0].finding)
    without_pump = (subject for subject, check in checks if check.reason == "pump-needed")
    return next((Message("error.lacks-pump", name=subject.name) for subject in without_pump), None)


def why_no_quotation(results: Results) -> Message | None:
    if reason := _why_unfinished(results):
        return reason
    if not results.parts:
        return Message("error.nothing-to-sell")
    rows = some(rows_to_add(results.parts), _MOST_ROWS)
    if not results.quotation:
        return Message("error.no-prices", rows=rows)
    if results.quotation.subtotal < 0:
        return Message("error.total-below-zero", total=results.quotation.subtotal)
    if rows and results.case.terms.price == "fixed":
        return Message("error.fixed-but-unpriced", rows=rows)
    return None


def why_no_handover(results: Results) -> Message | None:
    is_design = any(subject.checks and subject.given.checks for subject in results.subjects)
    return _why_unfinished(results) or (None if is_design else Message("error.nothing-to-hand-over"))
