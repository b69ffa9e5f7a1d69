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
    A price list continues over all worksheets.
    """

    subject: Subject = "other"
    along: tuple[str, ...] = ()
    values: tuple[str, ...] = ()
    measures: Mapping[str, Measure | None] = field(default_factory=dict)
    required: tuple[str, ...] = ()
    is_price_list: bool = False

    @property
    def axes(self) -> tuple[str, ...]:
        return self.along + self.values

    @property
    def needs(self) -> list[tuple[str, ...]]:
        """Return groups of keys. The table needs one column from each group."""
        groups = [group for group in (self.along, self.values) if group]
        return groups + [(key,) for key in self.required if key not in self.axes]
