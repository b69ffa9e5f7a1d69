"""Tells a slip of the pen from another word, so that a suggestion never changes the meaning."""

import re
from collections.abc import Collection
from itertools import takewhile

from reportgen.language.terms import by_spelling, folded, is_known

# In a shorter word one other letter makes another word: PE and PP, LDPE and HDPE.
_SHORTEST_CHANGED = 5
_SHORTEST = 4
# A word this long may have two neighbouring letters wrong, though not at its start: min and max.
_LONG, _SOUND_START = 10, 4


def _alike(first: str, second: str) -> int:
    """For how many letters they start the same."""
    return sum(1 for _ in takewhile(bool, map(str.__eq__, first, second)))


def is_slip(word: str, meant: str) -> bool:
    word, meant = folded(word), folded(meant)
    if not word or len(meant) < _SHORTEST or word[0] != meant[0]:
        return False
    if re.findall(r"\d+", word) != re.findall(r"\d+", meant):
        return False
    start = _alike(word, meant)
    end = _alike(word[start:][::-1], meant[start:][::-1])
    typed, right = word[start : len(word) - end], meant[start : len(meant) - end]
    if len(typed + right) == 1 or (len(typed) == 2 and typed == right[::-1]):
        return True
    most = 2 if len(meant) >= _LONG and start >= _SOUND_START else 1
    return len(meant) >= _SHORTEST_CHANGED and max(len(typed), len(right)) <= most


def meant_by(word: str, group: str, names: Collection[str]) -> tuple[str, str] | None:
    """The one name that this is a slip for, and its spelling that was aimed at."""
    if is_known(word, group == "key"):
        return None
    near = {name: said for name, said in by_spelling(group, tuple(names)).values() if is_slip(word, said)}
    return near.popitem() if len(near) == 1 else None


def key_meant(word: str, keys: Collection[str]) -> str | None:
    return (meant_by(word, "key", keys) or (None,))[0]
