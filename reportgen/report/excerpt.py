"""Cuts a long table down to what a page can take."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from reportgen.messages import Message

Row = TypeVar("Row")


@dataclass(frozen=True)
class Excerpt(Generic[Row]):
    rows: Sequence[Row]
    total: int

    @property
    def left_out(self) -> int:
        return self.total - len(self.rows)

    @property
    def note(self) -> Message | None:
        return Message("text.some-rows", shown=len(self.rows), count=self.total) if self.left_out else None


def first(rows: Sequence[Row], most: int) -> Excerpt[Row]:
    return Excerpt(rows[:most], len(rows))


def spread(rows: Sequence[Row], most: int) -> Excerpt[Row]:
    """Return at most `most` rows, taken at even steps through the whole table."""
    return Excerpt(rows[:: math.ceil(len(rows) / most) or 1], len(rows))
