"""Leaves out what an instrument writes besides its measurement: rows at rest, noise and gaps."""

import math
import re
from collections.abc import Callable, Iterable

from reportgen.reading.facets import Facet
from reportgen.reading.notes import Notes
from reportgen.reading.raw import Scalar
from reportgen.reading.records import Record
from reportgen.reading.table_kind import TableKind
from reportgen.units import UNITS, find_unit

# Of a log's highest flow: a meter shows this much while nothing flows.
_AT_REST = 0.02
# A flow is a spike at this many times the next, if those are more than a trickle, in m³/s.
_SPIKE, _A_TRICKLE = 10.0, 1 / 3600
_LOGGER_FAULTS = re.compile(r"9999+(?:[.,][09]*)?|999[.,]9+|3276[.,]?7|6553[.,]?5")
# A step whose shear rates lie within this factor holds one rate.
_ONE_RATE = 1.05
# In 1/s and Pa: just under the least that a rheogram may hold.
_NO_RATE, _NO_STRESS = 0.9999e-4, 0.9999e-6
# With fewer rows left, an empty cell is rather a slip than a gap. Other tables are typed, and have no gaps.
_LEAST_BESIDE_GAPS = {"curve": 3, "profile": 3, "rheogram": 2, "log": 1}
# Share by which a row's viscosity may differ from its stress over its shear rate.
VISCOSITY_MISMATCH = 0.1
_PREPARATION = re.compile(
    r"pre.?shear|voorschu|vorscher|\bhold\b|\brest\b|\brust\b|condition|equilibr|creep|relax|recover",
    re.IGNORECASE,
)


def screened(records: list[Record], kind: TableKind, notes: Notes) -> list[Record]:
    def drop(reason: str, is_dropped: Callable[[Record], bool], least_left: int) -> bool:
        """Where too little would be left, the rows stay and are refused for what is wrong with them."""
        nonlocal records
        marks = list(map(is_dropped, records))
        if marks.count(False) < least_left:
            return False
        notes.left_out(reason, [it.number for it, mark in zip(records, marks, strict=True) if mark])
        records = [it for it, mark in zip(records, marks, strict=True) if not mark]
        return True

    # Without its distance, the end of a profile would shorten the route.
    ends = [it for it in records[:1] + records[-1:] if kind.subject == "profile" and it.keys.has("elevation")]

    def has_gap(record: Record) -> bool:
        if record in ends:
            return False
        is_fault = kind.subject == "log" and any(map(_is_logger_fault, record.keys.values()))
        return bool(is_fault) or not all(any(map(record.keys.has, it)) for it in (kind.along, kind.values))

    def is_at_most(bound: float, *keys: str) -> Callable[[Record], bool]:
        return lambda record: any((it := record.value(key)) is not None and it <= bound for key in keys)

    if not drop("gaps", has_gap, _LEAST_BESIDE_GAPS.get(kind.subject, len(records))):
        drop("gaps", lambda it: not any(it.keys.values()), 0)
    if kind.subject == "log":
        highest = _running_flow([it.value(*kind.along) or 0.0 for it in records])
        drop("at-rest", is_at_most(_AT_REST * highest, *kind.along), 1)
    elif kind.subject == "rheogram":
        is_still, is_slack = is_at_most(_NO_RATE, *kind.along), is_at_most(_NO_STRESS, *kind.values)
        drop("noise", lambda it: is_still(it) or is_slack(it), 2)
        # If many rows disagree it is a unit that is wrong.
        drop("mismatch", _disagrees, math.ceil(0.7 * len(records)))
    return records


def without_preparation(records: list[Record], facets: Iterable[Facet], notes: Notes) -> list[Record]:
    """A rheometer also logs how it stirs and rests the sample, which is no part of the flow curve."""
    blocks = Facet("", "", "sweep", [str(id(record.block)) for record in records])
    taken: set[int] = set()
    for facet in (it for it in (*facets, blocks) if it.role in ("", "sweep") and len(it.groups) > 1):
        for label, positions in facet.groups.items():
            rates = (
                [rate for it in positions if (rate := records[it].value("shear_rate"))] if facet.role else []
            )
            if _PREPARATION.search(label) or (len(rates) > 2 and max(rates) < _ONE_RATE * min(rates)):
                taken.update(positions)
    kept = [record for position, record in enumerate(records) if position not in taken]
    if len({record.value("shear_rate") for record in kept}) < 3:
        return records
    notes.left_out("preparation", [records[position].number for position in taken])
    return kept


def _is_logger_fault(cell: Scalar) -> bool:
    """A tenth of a bar is 9999 Pa too."""
    return _LOGGER_FAULTS.fullmatch(cell) is not None and find_unit(cell.unit) is not UNITS["Pa"]


def _running_flow(flows: list[float]) -> float:
    """The highest, unless that is a lone spike far above flows that are real."""
    first, second, third = [*sorted(flows, reverse=True), 0.0, 0.0, 0.0][:3]
    return second if first > _SPIKE * second and third > _A_TRICKLE else first


def _disagrees(record: Record) -> bool:
    rate, stress, viscosity = map(record.value, ("shear_rate", "shear_stress", "viscosity"))
    return bool(
        rate
        and stress
        and viscosity
        and not math.isclose(rate * viscosity, stress, rel_tol=VISCOSITY_MISMATCH)
    )
