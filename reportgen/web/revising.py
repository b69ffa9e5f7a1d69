"""Makes the next revision of a case for the page."""

from collections.abc import Iterator

from reportgen import errors
from reportgen.editing.revise import revised
from reportgen.web.refusals import Refused
from reportgen.web.unsaved import Unsaved
from reportgen.web.workers import Event


def revision_of(case: Unsaved) -> Iterator[Event]:
    """Yield the files to keep and the text of the next revision. This runs in a worker."""
    try:
        yield revised(case.load())._asdict()
    except (errors.CaseError, errors.CalculationError):
        raise Refused("page.mend-first") from None
    except errors.BuildError as error:
        raise Refused(error.problem.code, **error.problem.values) from None
