"""What differs from the revision before."""

import dataclasses

from reportgen.messages import Message

Value = float | str | bool | None
Shown = Message | str


@dataclasses.dataclass(frozen=True, kw_only=True)
class Change:
    """`kind` is "input", "result" or "verdict". `field` is a path into the case for an input, else into the
    results. A figure is SI, and what one revision lacks is None there.
    """

    kind: str
    field: str
    before: Value
    after: Value
    where: tuple[Shown, ...] = dataclasses.field(repr=False)
    label: Shown = dataclasses.field(repr=False)
    shown: tuple[Shown | None, Shown | None] = dataclasses.field(repr=False)
