"""Describes what a table is expected to hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from reportgen.reading.numbers import Measure

Subject = Literal["rheogram", "curve", "profile", "log", "slurries", "nodes", "links", "other"]


@dataclass(frozen=True, eq=False)
class TableKind:
    """A kind of table, such as a pump curve or a price list.

    A table of numbers gives one of `values` (its y) against one of `along` (its x). A table of text has
    neither. `measures` has every column that it may have, and `required` those that it must have.
    A stock list (`is_stock`) continues over all worksheets, and its unused columns get no remark.
    """

    subject: Subject = "other"
    along: tuple[str, ...] = ()
    values: tuple[str, ...] = ()
    measures: Mapping[str, Measure | None] = field(default_factory=dict)
    required: tuple[str, ...] = ()
    is_stock: bool = False

    @property
    def axes(self) -> tuple[str, ...]:
        return self.along + self.values

    @property
    def needs(self) -> list[tuple[str, ...]]:
        """Return groups of keys. The table needs one column from each group."""
        groups = [group for group in (self.along, self.values) if group]
        return groups + [(key,) for key in self.required if key not in self.axes]
