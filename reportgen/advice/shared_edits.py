"""What the edits for one situation of a line do to its other situations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.case.edits import Dilute, Edit, ElementEdit, SetKey, SetTankPressure
from reportgen.case.line import Line
from reportgen.case.route import Equipment
from reportgen.case.section import Section
from reportgen.case.variants import RESTS_ON

# A situation that differs in one of these has its own value for the key too.
_SET_BY = {
    "flow": ("velocity", "displacement", "speed"),
    "velocity": ("flow",),
    "interlocked": ("closing_time",),
}


def shared_edits(edits: Sequence[Edit], origin: Line, other: Line) -> Iterator[Edit]:
    """Yield the edits as they hold for another situation, which follows in the values that it shares."""
    positions = _same_elements(origin, other)
    in_route = [edit for edit in edits if isinstance(edit, ElementEdit) and edit.position in positions]
    elements = {here: (origin.route[here], other.route[there]) for here, there in positions.items()}
    # A pump that moves changes two pipes: both follow, or neither.
    is_laid_alike = all(_agree(*elements[edit.position], *RESTS_ON.get(edit.key, ())) for edit in in_route)
    for edit in edits:
        if isinstance(edit, ElementEdit):
            follows = edit in in_route and (is_laid_alike or edit.key not in RESTS_ON)
            if follows and _share(edit.key, *elements[edit.position]):
                yield replace(edit, position=positions[edit.position])
        elif _holds_for(edit, origin, other):
            yield edit


def _holds_for(edit: Edit, origin: Line, other: Line) -> bool:
    if isinstance(edit, Dilute):
        return _agree(origin.fluid, other.fluid, "type", "dry_matter")
    if isinstance(edit, SetTankPressure):
        return _share("inlet_pressure", origin, other)
    return isinstance(edit, SetKey) and _share(edit.key, origin, other)


def _same_elements(line: Line, other: Line) -> dict[int, int]:
    """Return where its pipes and pumps stand in the other route, which may have other equipment."""
    ours, theirs = (
        [position for position, element in enumerate(route) if not isinstance(element, Equipment)]
        for route in (line.route, other.route)
    )
    pairs = zip(ours, theirs, strict=True) if len(ours) == len(theirs) else ()
    return {here: there for here, there in pairs if type(line.route[here]) is type(other.route[there])}


def _share(key: str, section: Section, other: Section) -> bool:
    return _agree(section, other, key, *_SET_BY.get(key, ()))


def _agree(section: Section, other: Section, *keys: str) -> bool:
    return all(getattr(section, key, None) == getattr(other, key, None) for key in keys)
