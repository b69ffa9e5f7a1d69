"""Tell a typo from a different word, so that a suggestion never changes the meaning."""

import re
from collections.abc import Collection
from itertools import takewhile
from typing import NamedTuple

from reportgen.language.terms import by_spelling, folded, is_known

_SHORTEST_WORD = 4
# In a shorter word, one changed letter makes another word: PE and PP, LDPE and HDPE.
_SHORTEST_WITH_CHANGED_LETTER = 5
# A long word may have two neighbouring letters wrong, but not at its start, where min and max differ.
_LONG_WORD, _CORRECT_START = 10, 4


class Suggestion(NamedTuple):
    """A known name, and the one of its spellings that the user tried to type."""

    name: str
    spelling: str


def _common_start(first: str, second: str) -> int:
    """Return the number of letters with which both words start."""
    return sum(takewhile(bool, map(str.__eq__, first, second)))


def _is_typo(word: str, intended: str) -> bool:
    word, intended = folded(word), folded(intended)
    if not word or len(intended) < _SHORTEST_WORD or word[0] != intended[0]:
        return False
    if re.findall(r"\d+", word) != re.findall(r"\d+", intended):
        return False
    start = _common_start(word, intended)
    end = _common_start(word[start:][::-1], intended[start:][::-1])
    typed, correct = word[start : len(word) - end], intended[start : len(intended) - end]
    is_swap = len(typed) == 2 and typed == correct[::-1]
    if is_swap or len(typed + correct) == 1:
        return True
    most_changed = 2 if len(intended) >= _LONG_WORD and start >= _CORRECT_START else 1
    return len(intended) >= _SHORTEST_WITH_CHANGED_LETTER and max(len(typed), len(correct)) <= most_changed


def intended_name(word: str, group: str, names: Collection[str]) -> Suggestion | None:
    """Return the name of which `word` is a typo, or None unless exactly one of `names` fits."""
    if is_known(word, group == "key"):
        return None
    spellings = by_spelling(group, tuple(names)).values()
    matches = {name: spelling for name, spelling in spellings if _is_typo(word, spelling)}
    return Suggestion(*matches.popitem()) if len(matches) == 1 else None


def intended_key(word: str, keys: Collection[str]) -> str | None:
    suggestion = intended_name(word, "key", keys)
    return suggestion.name if suggestion else None
