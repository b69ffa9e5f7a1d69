"""Leaves out what an instrument writes besides its measurement: rows at rest, noise and gaps."""

import math
import re
from collections.abc import Callable, Iterable

from reportgen.reading.facets import Facet
from reportgen.reading.files import Notes
from reportgen.reading.raw import Scalar
from reportgen.reading.records import Record
from reportgen.reading.table_kind import TableKind
from reportgen.units import UNITS, find_unit

# A meter shows up to this share of a log's highest flow while nothing flows.
_AT_REST = 0.02
# A flow is a spike at this many times the next highest, if others are more than a trickle (in m³/s).
_SPIKE_FACTOR, _TRICKLE = 10.0, 1 / 3600
_LOGGER_FAULTS = re.compile(r"9999+(?:[.,][09]*)?|999[.,]9+|3276[.,]?7|6553[.,]?5")
# A step whose shear rates lie within this factor holds one rate.
_ONE_RATE = 1.05
# These lie just under the least shear rate (1/s) and stress (Pa) that a rheogram may hold.
_NO_RATE, _NO_STRESS = 0.9999e-4, 0.9999e-6
# With fewer rows left, an empty cell is more likely a mistake. Other tables are typed, and have no gaps.
_MIN_ROWS_BESIDE_GAPS = {"curve": 3, "profile": 3, "rheogram": 2, "log": 1}
# A row's viscosity may differ by this share from its stress over its shear rate.
VISCOSITY_MISMATCH = 0.1
_PREPARATION = re.compile(
    r"pre.?shear|voorschu|vorscher|\bhold\b|\brest\b|\brust\b|condition|equilibr|creep|relax|recover",
    re.IGNORECASE,
)


def screened(records: list[Record], kind: TableKind, notes: Notes) -> list[Record]:
    """Return the records that are measurements, and remark on the others."""

    def drop(reason: str, is_dropped: Callable[[Record], bool], min_left: int) -> bool:
        """Drop the matching rows and return True, unless too few would be left. Then they stay as faults."""
        nonlocal records
        dropped = set(filter(is_dropped, records))
        if len(records) - len(dropped) < min_left:
            return False
        notes.left_out(reason, [record.number for record in dropped])
        records = [record for record in records if record not in dropped]
        return True

    def has_gap(record: Record) -> bool:
        # Dropping an end of a profile for lack of its distance would shorten the route.
        if kind.subject == "profile" and record in (records[0], records[-1]) and record.keys.has("elevation"):
            return False
        if kind.subject == "log" and any(map(_is_logger_fault, record.keys.values())):
            return True
        return not (any(map(record.keys.has, kind.along)) and any(map(record.keys.has, kind.values)))

    def is_noise(record: Record) -> bool:
        return _is_at_most(record, kind.along, _NO_RATE) or _is_at_most(record, kind.values, _NO_STRESS)

    if not drop("gaps", has_gap, _MIN_ROWS_BESIDE_GAPS.get(kind.subject, len(records))):
        drop("gaps", lambda record: not any(record.keys.values()), 0)
    if kind.subject == "log":
        highest = _highest_real_flow([record.value(*kind.along) or 0.0 for record in records])
        drop("at-rest", lambda record: _is_at_most(record, kind.along, _AT_REST * highest), 1)
    elif kind.subject == "rheogram":
        drop("noise", is_noise, 2)
        # If many rows disagree, it is a unit that is wrong.
        drop("mismatch", _viscosity_disagrees, math.ceil(0.7 * len(records)))
    return records


def without_preparation(records: list[Record], facets: Iterable[Facet], notes: Notes) -> list[Record]:
    """Return the records without those in which a rheometer stirs or rests the sample before its sweep."""
    by_block = Facet("", "", "sweep", [str(id(record.block)) for record in records])
    preparation: set[int] = set()
    for facet in (*facets, by_block):
        if facet.role not in ("", "sweep") or len(facet.groups) < 2:
            continue
        for label, positions in facet.groups.items():
            step = (records[position] for position in positions)
            if _PREPARATION.search(label) or (facet.role == "sweep" and _holds_one_rate(step)):
                preparation.update(positions)
    kept = [record for position, record in enumerate(records) if position not in preparation]
    if len({record.value("shear_rate") for record in kept}) < 3:
        return records
    notes.left_out("preparation", [records[position].number for position in preparation])
    return kept


def _holds_one_rate(step: Iterable[Record]) -> bool:
    rates = [rate for record in step if (rate := record.value("shear_rate"))]
    return len(rates) > 2 and max(rates) < _ONE_RATE * min(rates)


def _is_at_most(record: Record, keys: tuple[str, ...], bound: float) -> bool:
    return any(value is not None and value <= bound for value in map(record.value, keys))


def _is_logger_fault(cell: Scalar) -> bool:
    # 9999 Pa is a real pressure, of a tenth of a bar.
    return _LOGGER_FAULTS.fullmatch(cell) is not None and find_unit(cell.unit) is not UNITS["Pa"]


def _highest_real_flow(flows: list[float]) -> float:
    """Return the highest flow, or the second highest if the highest is a lone spike."""
    first, second, third = [*sorted(flows, reverse=True), 0.0, 0.0, 0.0][:3]
    return second if first > _SPIKE_FACTOR * second and third > _TRICKLE else first


def _viscosity_disagrees(record: Record) -> bool:
    rate, stress, viscosity = map(record.value, ("shear_rate", "shear_stress", "viscosity"))
    if not (rate and stress and viscosity):
        return False
    return not math.isclose(rate * viscosity, stress, rel_tol=VISCOSITY_MISMATCH)
