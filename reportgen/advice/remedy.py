"""What to do about a check that warns or fails."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.case.drain import Drain
from reportgen.case.line import Line
from reportgen.checks.check import Check
from reportgen.hydraulics.layout import Station
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.messages import Message, joined, some

_ALWAYS_GENERAL = ("fluid-range",)
_IN_NETWORKS = ("held-shut", "too-much", "overdrawn", "all-shut", "beyond-curve")


class Upset(NamedTuple):
    """`situation` is given if that is another than the one which the remedy is for."""

    check: Check
    situation: str | None = None

    @property
    def message(self) -> Message:
        said = {"check": self.check.title, "finding": self.check.finding}
        if self.situation:
            return Message(
                "remedy.upsets-in", situation=Message("name.situation", name=self.situation), **said
            )
        return Message("remedy.upsets", **said)


@dataclass(frozen=True)
class Remedy:
    """Changes that were tried, and cleared the check.

    `upsets` holds the checks that then fail and did not before, and `cautions` those that then warn.
    `remains_in` names the other situations that it does not cure. `tried` is the line or drain before and
    after the changes.
    """

    changes: tuple[Message, ...]
    upsets: tuple[Upset, ...] = ()
    cautions: tuple[Check, ...] = ()
    tried: tuple[Line, Line] | tuple[Drain, Drain] | None = None
    remains_in: tuple[str, ...] = ()

    @property
    def message(self) -> Message:
        titles = [check.title for check in self.cautions]
        cautions = [Message("remedy.cautions", checks=titles)] if titles and not self.upsets else []
        upsets = (it.message for it in self.upsets)
        return joined([*self.changes, *not_enough_in(self.remains_in), *upsets, *cautions])


def not_enough_in(situations: Sequence[str]) -> list[Message]:
    named = some([Message("name.situation", name=it) for it in situations])
    return [Message("remedy.remains", situations=named)] if named else []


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
    if (check.id, check.outcome) in (("material", "heat-fail"), ("fluid-range", "fitted")):
        return check.outcome
    if check.outcome == "too-high":
        return "lift"
    return "head" if check.id in ("pump-duty", "restart") and not check.stage else check.id


def what_to_do(check: Check, remedies: Sequence[Remedy]) -> Message:
    """The remedies that were tried; general advice where there are none, or where it adds to them."""
    sentences = [joined((remedy.message for remedy in remedies), "remedy.or")] if remedies else []
    if not remedies or check.id in _ALWAYS_GENERAL:
        sentences.append(Message(f"remedy.general.{_subject(check)}"))
    return joined(sentences)
