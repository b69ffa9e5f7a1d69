"""What differs from the previous revision."""

import dataclasses

from reportgen.messages import Message

Value = float | str | bool | None
Shown = Message | str


@dataclasses.dataclass(frozen=True, kw_only=True)
class Change:
    """One value that differs between two revisions. `kind` is "input", "result" or "verdict".

    `field` is a path into the case for an input, and into the results otherwise. Figures are SI. A value that
    one of the revisions lacks is None there.
    """

    kind: str
    field: str
    before: Value
    after: Value
    where: tuple[Shown, ...] = dataclasses.field(repr=False)
    label: Shown = dataclasses.field(repr=False)
    shown: tuple[Shown | None, Shown | None] = dataclasses.field(repr=False)
