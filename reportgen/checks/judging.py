"""What the checks share in judging: what they lack to be sure, and where and when the worst case occurs."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.components.node import Node
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.pipework import Pipework
from reportgen.hydraulics.solution import Solution
from reportgen.messages import Message


class Lack(NamedTuple):
    """Something that a check lacks in order to be sure. The message `finding.<reason>` says what."""

    reason: str
    figures: Mapping[str, Any] = {}


NO_DUTY_POINT = Lack("needs-duty-point")
NO_PUMP = Lack("needs-pump")


def duty_lacking(study: LiquidStudy) -> Lack | None:
    return None if study.always_delivers else NO_DUTY_POINT


def exceeds(value: float, limit: float) -> bool:
    """Return whether the value lies above the limit by more than a rounding error."""
    return value > limit + 1e-9 * abs(limit)


def circumstances(scenario: Solution) -> Message:
    fluid = scenario.fluid
    if fluid.thickness is not None:
        return Message("name.case-thicker" if fluid.thickness else "name.case-water", factor=fluid.thickness)
    code = "name.case-slurry" if fluid.dry_matter is not None else "name.case"
    margin = Message("name.with-margin" if scenario.margin else "name.without-margin", margin=scenario.margin)
    if scenario.installation.is_derated:
        margin = Message("name.and-derated", margin=margin)
    return Message(code, dry_matter=fluid.dry_matter, temperature=fluid.temperature, margin=margin)


def note_worst(sheet: Worksheet | None, scenario: Solution, place: Pipe | Pump | Node) -> None:
    if sheet is not None:
        note(sheet, "work.worst-case", case=circumstances(scenario), place=place.label)


def at_point(pipework: Pipework, point: int) -> dict[str, Any]:
    """Return the fields of an outcome that lies at this point."""
    distance = float(pipework.points.distance[point])
    return {"component": pipework.pipe_at(point), "point": point, "distance": distance}
