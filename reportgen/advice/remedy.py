"""What to do about a check that warns or fails."""

from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.case.drain import Drain
from reportgen.case.line import Line
from reportgen.checks.check import Check
from reportgen.hydraulics.layout import Station
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.messages import Message, joined

_ALWAYS_GENERAL = ("fluid-range",)
_IN_NETWORKS = ("held-shut", "too-much", "overdrawn", "all-shut", "beyond-curve")


@dataclass(frozen=True)
class Remedy:
    """Changes that were tried, and cleared the check.

    `upsets` holds the checks that then fail and did not before, and `cautions` those that then warn.
    `tried` is the line or drain before and after the changes.
    """

    changes: tuple[Message, ...]
    upsets: tuple[Check, ...] = ()
    cautions: tuple[Check, ...] = ()
    tried: tuple[Line, Line] | tuple[Drain, Drain] | None = None

    @property
    def message(self) -> Message:
        upsets = (Message("remedy.upsets", check=it.title, finding=it.finding) for it in self.upsets)
        titles = [check.title for check in self.cautions]
        cautions = [Message("remedy.cautions", checks=titles)] if titles and not self.upsets else []
        return joined([*self.changes, *upsets, *cautions])


def _subject(check: Check) -> str:
    if check.id == "cavitation" and isinstance(check.stage, Station) and check.stage.is_booster:
        return "booster"
    if isinstance(check.scenario, NetworkOperation) and check.id in ("pump-duty", "min-velocity", "restart"):
        if (
            check.id == "pump-duty"
            and check.outcome not in _IN_NETWORKS
            and not check.scenario.layout.stations
        ):
            return "network.head"
        return f"network.{check.outcome if check.outcome in _IN_NETWORKS else check.id}"
    if check.id == "min-velocity" and check.scenario and check.scenario.layout.runs_by_itself:
        return "slow-by-itself"
    if check.outcome == "too-high":
        return "lift"
    return "head" if check.id in ("pump-duty", "restart") and not check.stage else check.id


def what_to_do(check: Check, remedies: Sequence[Remedy]) -> Message:
    """The remedies that were tried; general advice where there are none, or where it adds to them."""
    sentences = [joined((remedy.message for remedy in remedies), "remedy.or")] if remedies else []
    is_own_fault = not check.doubt or check.doubt.status_without == "warn"
    if is_own_fault and (not remedies or check.id in _ALWAYS_GENERAL):
        sentences.append(Message(f"remedy.general.{_subject(check)}"))
    sentences += [check.doubt.to_measure] if check.doubt else []
    return joined(sentences)
