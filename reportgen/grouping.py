"""Groups rows and sentences, in the order in which they first occur."""

from collections.abc import Callable, Iterable
from typing import TypeVar

Item = TypeVar("Item")
Key = TypeVar("Key")


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def by_owners(sentences: Iterable[tuple[Key, Item]], count: int) -> dict[tuple[Key, ...], list[Item]]:
    """Return each sentence once, keyed by all the owners that it was paired with.

    A sentence that belongs to all `count` owners gets the key `()`, since it need not name them.
    """
    owners: dict[Item, tuple[Key, ...]] = {}
    for owner, sentence in sentences:
        owners[sentence] = (*owners.get(sentence, ()), owner)
    return grouped(owners, lambda sentence: owners[sentence] if len(owners[sentence]) < count else ())
