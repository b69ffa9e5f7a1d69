"""Gathers what the templates of the client's part print, once for both the screen and the PDF."""

from reportgen.messages import Message
from reportgen.report.client import watch
from reportgen.report.client.costs import costs_of
from reportgen.report.excerpt import Excerpt
from reportgen.report.summary import in_full
from reportgen.results.change import Change
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import Worked

_MOST_CHANGES, _MOST_CHANGED_CHECKS, _MOST_WITH_TILES = 8, 2, 2
_WHAT_IS_BOUGHT = ("recommended", "designation", "motor_power", "subtotal")


class ClientPart:
    """The content of the client's part. A brief calculation is left to the appendix, if there is one."""

    def __init__(self, results: Results) -> None:
        chapters = [id(subject) for subject in in_full(results)]
        self.is_design = any(subject.checks for subject in results.subjects)
        self.subjects = [
            subject
            for subject in results.subjects
            if subject.checks or id(subject) in chapters or not results.case.appendix
        ]
        self.has_tiles = len(self.subjects) <= _MOST_WITH_TILES
        self.is_built = any(map(_is_new, results.subjects))
        self.costs = costs_of(results)
        self.margin = _margin(results)
        self.rules = watch.rules_of_use(results)
        self.better_sizes = watch.better_sizes(results)
        self.assumed = watch.taken_on_trust(results)
        self.changes = _main_changes(results.changes)

    def standing(self, subject: Worked) -> Message | None:
        """Return a label for a subject that will not be built, if others will."""
        if not self.is_built or _is_new(subject):
            return None
        return Message("client.existing" if subject.checks else "client.only-calculated")


def _is_new(subject: Worked) -> bool:
    """Tell whether the subject will be built. A line that has been measured is there already."""
    is_measured = isinstance(subject, LineResult) and subject.measurements
    return bool(subject.checks and subject.parts and not is_measured)


def _margin(results: Results) -> Message | None:
    """Explain the words "with margin", if all lines have the same margin."""
    margins = {line.given.loss_margin for line in results.pipework if _speaks_of_margin(line)}
    return Message("client.with-margin", margin=min(margins)) if len(margins) == 1 and any(margins) else None


def _speaks_of_margin(line: LineResult) -> bool:
    return line.given.checks and not line.is_gas


def _main_changes(changes: tuple[Change, ...]) -> Excerpt[Change]:
    """Return the changed verdicts, and as many other changes as there is room for."""
    # A change without a label would show its key in the case file.
    labelled = [change for change in changes if isinstance(change.label, Message)]
    inputs = [change for change in labelled if change.kind == "input"]
    outcomes = [change for change in labelled if change.kind == "result"]
    inputs = inputs[: max(_MOST_CHANGES // 2, _MOST_CHANGES - len(outcomes))]
    outcomes.sort(key=lambda change: not change.field.endswith(_WHAT_IS_BOUGHT))
    verdicts = [change for change in changes if change.field.endswith("verdict")]
    checks = [change for change in changes if change.field.endswith(".status")]
    rows = [*inputs, *outcomes[: _MOST_CHANGES - len(inputs)], *verdicts]
    return Excerpt(rows + checks if len(checks) <= _MOST_CHANGED_CHECKS else rows, len(changes))
