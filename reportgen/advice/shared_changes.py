"""What a change to one situation of a line does to its other situations."""

from collections.abc import Sequence
from typing import Any, TypeVar

from reportgen.advice.trial_lines import with_elements
from reportgen.case.line import Line
from reportgen.case.pipes import Pipe
from reportgen.case.route import Equipment
from reportgen.case.section import Section, changed_keys
from reportgen.case.variants import RESTS_ON

Part = TypeVar("Part", bound=Section)

# A situation that differs in one of these has its own value for the key too.
_SET_BY = {
    "flow": ("velocity", "displacement", "speed"),
    "velocity": ("flow",),
    "interlocked": ("closing_time",),
}
_MERGED_BY_KEY = ("fluid", "range")
# The route goes by its elements, and situations are added once.
_NOT_AS_A_WHOLE = ("route", "situations")


def in_all(uses: Sequence[Line], old: Line, new: Line) -> list[Line]:
    """`old` is the one of the `uses` that became `new`. Another follows in the values that it shares."""
    pairs = enumerate(zip(old.route, new.route, strict=True))
    changes = {at: keys for at, pair in pairs if (keys := changed_keys(*pair))}
    twins = [_twins(old, it) for it in uses]
    # A pump that moves changes two pipes: both follow, or neither.
    is_laid_alike = all(
        _is_shared(old.route[at], use.route[own[at]], *RESTS_ON.get(key, ()))
        for use, own in zip(uses, twins, strict=True)
        for at, keys in changes.items()
        for key in keys
        if at in own
    )

    def followed(use: Line, own: dict[int, int]) -> Line:
        updates = {
            own[at]: update
            for at in changes.keys() & own.keys()
            if (update := _of_element(old.route[at], new.route[at], use.route[own[at]], is_laid_alike))
        }
        line = _followed(old, new, use)
        return with_elements(line, updates) if updates else line

    return [new if use is old else followed(use, own) for use, own in zip(uses, twins, strict=True)]


def _twins(line: Line, other: Line) -> dict[int, int]:
    """Where its pipes and pumps stand in the other's route, which may have other equipment between them."""
    own, theirs = (
        [at for at, it in enumerate(each.route) if not isinstance(it, Equipment)] for each in (line, other)
    )
    pairs = zip(own, theirs, strict=True) if len(own) == len(theirs) else ()
    return {at: to for at, to in pairs if type(line.route[at]) is type(other.route[to])}


def _is_shared(part: Section, other: Section, *keys: str) -> bool:
    return all(getattr(part, it, None) == getattr(other, it, None) for it in keys)


def _shared_values(old: Section, new: Section, other: Section) -> dict[str, Any]:
    update = {}
    for key in (it for it in changed_keys(old, new) if it not in _NOT_AS_A_WHOLE):
        before, after, own = (getattr(it, key) for it in (old, new, other))
        if _is_shared(old, other, key, *_SET_BY.get(key, ())):
            update[key] = after
        elif key in _MERGED_BY_KEY and type(before) is type(after) is type(own):
            update[key] = _followed(before, after, own)
    return {key: it for key, it in update.items() if it is not getattr(other, key)}


def _followed(old: Section, new: Section, other: Part) -> Part:
    update = _shared_values(old, new, other)
    return other.model_copy(update=update) if update else other


def _of_element(old: Section, new: Section, other: Section, is_laid_alike: bool) -> dict[str, Any]:
    shared = _shared_values(old, new, other)
    update = {key: it for key, it in shared.items() if is_laid_alike or key not in RESTS_ON}
    if "slope" in update and isinstance(other, Pipe):
        update["rise"] = -update["slope"] * other.length
    return update
