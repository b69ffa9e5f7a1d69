"""What may stand under each key of a case. It follows from the model, so a new key needs nothing here."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal, TypeVar, get_args

from pydantic_core import PydanticUndefined

from reportgen.case.accepted import Accepted
from reportgen.case.drain import Drain, Soil
from reportgen.case.fields import SWITCH, Choice, Colour, Count, Rows, Series, TextOrList
from reportgen.case.fluids import FLUID_TYPES, Dilutable, Gas, Liquid
from reportgen.case.line import Chart, Line, Measurement
from reportgen.case.links import Link
from reportgen.case.model import Case, Contractor, Project
from reportgen.case.network import Network
from reportgen.case.nodes import Node
from reportgen.case.outline import Kinds, keys_of
from reportgen.case.pipes import Fitting, OwnPipe, Pipe
from reportgen.case.prices import PriceRow
from reportgen.case.route import PUMP_CHOICE, CentrifugalPump, DisplacementPump
from reportgen.case.section import Section
from reportgen.case.variants import VARIANT_LIMITS
from reportgen.messages import Text
from reportgen.reading.logo import Logo
from reportgen.reading.numbers import Measure

# How a single value is given. `words` may have a version for each language, and `pairs` are free keys.
Control = Literal["", "text", "words", "lines", "quantity", "choice", "colour", "date", "logo", "pairs"]

# The keys that come first, where those are not the required ones and the section's `USUAL`.
_COMMON: dict[type[Section], tuple[str, ...]] = {
    Case: ("project", "lines", "language"),
    Project: ("title", "client", "date"),
    Contractor: tuple(Contractor.model_fields),
    Line: ("name", "fluid", "flow", "route"),
    Network: ("name", "fluid", "min_pressure", "nodes", "links", "situations"),
    Node: ("name", "elevation", "pressure", "demand"),
    Link: ("from", "to", "route"),
    Dilutable: ("type", "dry_matter"),
    Gas: ("type", "gas", "methane"),
    Pipe: ("pipe", "length", "rise", "fittings"),
    Fitting: ("type", "count"),
    CentrifugalPump: ("pump", "drive", "power", "curve"),
    DisplacementPump: ("pump", "flow", "max_pressure", "drive", "power", "efficiency"),
    Drain: ("name", *Drain.USUAL),
    Measurement: ("flow", "pressure"),
    PriceRow: ("item", "price"),
    Soil: (),
    Chart: (),
    OwnPipe: OwnPipe.USUAL,
}
# A section with so few keys has nothing to fold away.
_FEW = 5

Mark = TypeVar("Mark")


@dataclass(frozen=True)
class Slot:
    """With both a `control` and `kinds` it takes either. `row` is of a table, which may be a file."""

    key: str
    owner: type[Section]
    control: Control = ""
    kinds: Kinds = ()
    count: Count | None = None
    row: type[Section] | None = None
    measure: Measure | None = None
    choice: Choice | None = None
    default: Any = None
    is_required: bool = False
    is_common: bool = False

    @property
    def item(self) -> "Slot":
        return replace(self, count=None, row=None, default=None)


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for part in get_args(annotation):
        yield from _parts(part)


def _mark(parts: list[Any], kind: type[Mark]) -> Mark | None:
    return next((it for it in parts if isinstance(it, kind)), None)


def _control(parts: list[Any], kinds: Kinds) -> Control:
    def has(marker: Any) -> bool:
        return any(it is marker for it in parts)

    markers: tuple[tuple[Any, Control], ...] = (
        (get_args(TextOrList)[1], "lines"),
        (get_args(Colour)[1], "colour"),
        (get_args(Series)[1], "pairs"),
        (get_args(Accepted)[1], "pairs"),
        (datetime.date, "date"),
        (Logo, "logo"),
        (Text, "words"),
    )
    marked = next((control for marker, control in markers if has(marker)), None)
    return marked or ("" if kinds and kinds != (OwnPipe,) else "text")


def _slot(owner: type[Section], key: str, kinds: Kinds) -> Slot:
    field = owner.model_fields[key]
    parts = [*field.metadata, *_parts(field.annotation)]
    measure, choice = _mark(parts, Measure), _mark(parts, Choice)
    count, rows = _mark(parts, Count), _mark(parts, Rows)
    if any(it is bool for it in parts):
        choice = SWITCH
    # These choose among the classes, so each class knows only its own names.
    if key == "type" and issubclass(owner, Liquid | Gas):
        choice = FLUID_TYPES
    elif key == "pump":
        choice = PUMP_CHOICE
    if owner is Line and key in VARIANT_LIMITS:
        count = Count(1, VARIANT_LIMITS[key])
    return Slot(
        key,
        owner,
        "quantity" if measure else "choice" if choice else _control(parts, kinds),
        kinds,
        Count(rows.least, rows.most) if rows else count,
        rows.row if rows else None,
        measure,
        choice,
        None if field.default is PydanticUndefined else field.default,
        field.is_required(),
    )


def _common(kind: type[Section]) -> list[str]:
    keys = kind.model_fields
    named = next((_COMMON[it] for it in kind.__mro__ if it in _COMMON), None)
    is_small = named is None and len(keys) <= _FEW and not issubclass(kind, Liquid)
    required = (key for key, it in keys.items() if it.is_required())
    return list(dict.fromkeys([*(named or ()), *required, *(keys if is_small else ())]))


@cache
def slots_of(kind: type[Section]) -> dict[str, Slot]:
    """The common ones first."""
    under, common = keys_of((kind,)), _common(kind)
    slots = {
        key: replace(_slot(kind, key, under[key]), is_common=key in common)
        for key in dict.fromkeys([*common, *kind.USUAL, *kind.model_fields])
    }
    if kind is Case:
        slots["line_defaults"] = Slot("line_defaults", Case, kinds=under["line_defaults"])
    return slots
