"""Finds the extras that take the place of a design's own parts, such as "Motor 22 kW"."""

from collections.abc import Iterable

from reportgen.case.edits import SetElementKey, applied
from reportgen.case.extras import Extra
from reportgen.case.line import Line
from reportgen.case.model import Case
from reportgen.case.route import Pump


def extra_for(part_type: str, line: Line, case: Case, power: float | None = None) -> Extra | None:
    """Return the extra that stands for a part of this line. One for a drive must not be weaker than `power`.

    If there are fewer such extras than pumps, it is not known which pump they are for, and none is used.
    """
    own, shared = (
        [extra for extra in extras if extra.stands_for(part_type)] for extras in (line.extras, case.extras)
    )
    if not own and not shared:
        return None
    others = (design.variants[0] for design in case.designs) if shared and not case.has_one_design else [line]
    is_for_each = any(extra.per == "pump" for extra in (*own, *shared))
    if not is_for_each and sum(extra.amount for extra in (*own, *shared)) < _pumps_with(part_type, others):
        return None
    strong_enough = (
        extra
        for extra in (*own, *shared)
        if not (power and extra.power) or round(extra.power) >= round(power)
    )
    return next(strong_enough, None)


def _pumps_with(part_type: str, lines: Iterable[Line]) -> int:
    """Count the new pumps that may need a part of this type."""
    pumps = [pump for line in lines if line.checks for pump in line.pumps if not pump.existing]
    counts = {
        "motor": sum(pump.drive == "electric" for pump in pumps),
        "engine": sum(pump.drive == "diesel" for pump in pumps),
        "relief-valve": sum(pump.pump != "centrifugal" for pump in pumps),
    }
    return counts.get(part_type, 0)


def with_motor_of_extras(line: Line, case: Case) -> Line:
    """Return the line with the power that such an extra names on its only new pump, so that it is checked."""
    new = {at: pump for at, pump in enumerate(line.route) if isinstance(pump, Pump) and not pump.existing}
    powers = [extra.power for extra in (*line.extras, *case.extras) if extra.stands_for("motor")]
    if len(new) != 1 or len(powers) != 1 or not powers[0] or not line.checks or not case.has_one_design:
        return line
    ((position, pump),) = new.items()
    is_open = not pump.power and pump.drive == "electric"
    return applied(line, [SetElementKey(position, "power", powers[0])]) if is_open else line
