"""All that the templates of the client's part print, made once for the screen and the PDF."""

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
    """A line that is only a brief calculation is left to the appendix, if there is one."""

    def __init__(self, results: Results) -> None:
        chapters = [id(it) for it in in_full(results)]
        self.is_design = any(it.checks for it in results.subjects)
        self.subjects = [
            it for it in results.subjects if it.checks or id(it) in chapters or not results.case.appendix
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
        """Among what will be built, that which will not says so."""
        if not self.is_built or _is_new(subject):
            return None
        return Message("client.existing" if subject.checks else "client.only-calculated")


def _is_new(subject: Worked) -> bool:
    """What has been measured lies there already."""
    is_measured = isinstance(subject, LineResult) and subject.measurements
    return bool(subject.checks and subject.parts and not is_measured)


def _margin(results: Results) -> Message | None:
    """What the figures "with margin" mean, if that is the same for all."""
    margins = {it.given.loss_margin for it in results.pipework if _speaks_of_margin(it)}
    return Message("client.with-margin", margin=min(margins)) if len(margins) == 1 and any(margins) else None


def _speaks_of_margin(line: LineResult) -> bool:
    return line.given.checks and not line.is_gas


def _main_changes(changes: tuple[Change, ...]) -> Excerpt[Change]:
    """The verdicts, and as many figures as there is room for. One without a label would show its key."""
    told = [it for it in changes if isinstance(it.label, Message)]
    inputs, outcomes = ([it for it in told if it.kind == kind] for kind in ("input", "result"))
    inputs = inputs[: max(_MOST_CHANGES // 2, _MOST_CHANGES - len(outcomes))]
    outcomes.sort(key=lambda it: not it.field.endswith(_WHAT_IS_BOUGHT))
    verdicts = [it for it in changes if it.field.endswith("verdict")]
    checks = [it for it in changes if it.field.endswith(".status")]
    rows = [*inputs, *outcomes[: _MOST_CHANGES - len(inputs)], *verdicts]
    return Excerpt(rows + checks if len(checks) <= _MOST_CHANGED_CHECKS else rows, len(changes))
