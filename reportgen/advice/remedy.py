"""What to do about a check that warns or fails."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.case.edits import Edit
from reportgen.checks.check import Outcome
from reportgen.messages import Message, joined, some


class NewFailure(NamedTuple):
    """A check that fails once a remedy is applied. `situation` is given if it does so in another one."""

    outcome: Outcome
    situation: str | None = None

    @property
    def message(self) -> Message:
        figures = {"check": self.outcome.title, "finding": self.outcome.finding}
        if self.situation:
            return Message(
                "remedy.upsets-in", situation=Message("name.situation", name=self.situation), **figures
            )
        return Message("remedy.upsets", **figures)


@dataclass(frozen=True)
class Remedy:
    """Edits that were tried and cleared a check, with the `advice` that tells them.

    `failures` and `warnings` are the checks that then come out so and did not before. `remains_in` names the
    other situations that it does not cure.
    """

    advice: tuple[Message, ...]
    edits: tuple[Edit, ...]
    failures: tuple[NewFailure, ...] = ()
    warnings: tuple[Outcome, ...] = ()
    remains_in: tuple[str, ...] = ()

    @property
    def message(self) -> Message:
        sentences = [
            *self.advice,
            *not_enough_in(self.remains_in),
            *(failure.message for failure in self.failures),
        ]
        if self.warnings and not self.failures:
            sentences.append(Message("remedy.cautions", checks=[warning.title for warning in self.warnings]))
        return joined(sentences)


def not_enough_in(situations: Sequence[str]) -> list[Message]:
    names = some([Message("name.situation", name=name) for name in situations])
    return [Message("remedy.remains", situations=names)] if names else []
