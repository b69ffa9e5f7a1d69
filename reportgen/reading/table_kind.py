"""What a table is expected to hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from reportgen.reading.numbers import Measure

Subject = Literal["rheogram", "curve", "profile", "log", "slurries", "nodes", "links", "other"]


@dataclass(frozen=True, eq=False)
class TableKind:
    """It gives one of `values` against one of `along`. A table of text has neither.

    `measures` has every column that it may have, and `required` those that it must. A list that
    `is_stock` goes on over all sheets, and what else its columns hold is its owner's business.
    """

    subject: Subject = "other"
    along: tuple[str, ...] = ()
    values: tuple[str, ...] = ()
    measures: Mapping[str, Measure | None] = field(default_factory=dict)
    required: tuple[str, ...] = ()
    is_stock: bool = False

    @property
    def needs(self) -> list[tuple[str, ...]]:
        """Of each group, one column."""
        groups = [group for group in (self.along, self.values) if group]
        return groups + [(key,) for key in self.required if key not in self.along + self.values]
