"""Sorts the pipes of a route into groups. A long route has few groups, and each is worked out once."""

from collections.abc import Callable, Hashable, Sequence
from typing import Generic, TypeVar

Item = TypeVar("Item")
Value = TypeVar("Value")


class Groups(Generic[Item]):
    """Items that are grouped by a key.

    `firsts` holds the first item of each group, and `numbers` holds the number of each item's group.
    """

    def __init__(self, items: Sequence[Item], key: Callable[[Item], Hashable]) -> None:
        groups: dict[Hashable, tuple[Item, int]] = {}
        self.numbers = [groups.setdefault(key(item), (item, len(groups)))[1] for item in items]
        self.firsts = [first for first, _ in groups.values()]

    def spread(self, by_group: Sequence[Value]) -> list[Value]:
        """Return for every item the value of its group."""
        return [by_group[number] for number in self.numbers]

    def map(self, function: Callable[[Item], Value]) -> list[Value]:
        """Return the function's value for every item, calling it once for each group."""
        return self.spread([function(first) for first in self.firsts])
