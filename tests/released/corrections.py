"""Released results that were wrong, each with the right value and the reason."""

from typing import NamedTuple


class Correction(NamedTuple):
    """`path` is as a failing test prints it: `lines[0].checks[surge].status`."""

    case: str
    path: str
    value: float | str | None
    reason: str


CORRECTIONS: list[Correction] = []
