"""A length of pipe in a route: what it is, how it lies, and its fittings."""

import math
import re
import statistics
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import ValidationInfo, WithJsonSchema

from reportgen.case.fields import (
    Choice,
    Count,
    FreeText,
    Quantity,
    Ratio,
    Rows,
    Series,
    Switch,
    Whole,
    read_by,
    scalar,
)
from reportgen.case.key_hints import key_offer, missing_key
from reportgen.case.phrases import angled, counted, singulars, tidy
from reportgen.case.pipe_hints import unknown_pipe
from reportgen.case.quantities import Bore, Distance, Flow, Height, Layer, Length, Pressure, Price, Thickness
from reportgen.case.section import Section
from reportgen.case.shorthand import fitting_keys, is_fitting, taps_keys
from reportgen.case.typos import intended_key, intended_name
from reportgen.catalog.fittings import FittingKind, fitting_kinds
from reportgen.catalog.pipes import (
    CataloguePipe,
    OpenPipe,
    find_pipe,
    materials,
    open_names,
    pipes,
)
from reportgen.language.terms import folded
from reportgen.messages import Term
from reportgen.reading import limits
from reportgen.reading.raw import Finding, Keys, Refusal, Scalar, finding, refuse
from reportgen.reading.table_kind import TableKind
from reportgen.reading.tables import Table

# A profile measured on a map is a little shorter than the pipe that follows the ground.
_PROFILE_SPAN = (0.95, 1.01)
# A track that was walked or driven strays from the pipe's line.
_TRACK_SPAN = (0.9, 1.15)
_SHORTEST = 0.01
# Colebrook's equation holds to a relative roughness of 0.05; a little beyond is still an estimate.
_ROUGHEST = 0.1
# In euros: a price this high that does not say `per metre` is that of the whole pipe.
_PRICE_OF_A_WHOLE = 1000
TRADE_SIZES = dict.fromkeys(("diameter", "size"), "input.inside-only")
# What people list among the fittings, and which needs more to be said.
_OTHER_WORDS = {"tstuk": "input.which-tee", "tee": "input.which-tee", "hydrant": "input.hydrant"}


class _FittingTypes(Choice):
    def unknown(self, word: str) -> Refusal:
        """A count or an angle beside a misspelt name is kept."""
        name = angled(counted(word)[1])[1]
        if plain := next(filter(_OTHER_WORDS.__contains__, map(folded, singulars(name))), None):
            return refuse(_OTHER_WORDS[plain])
        if is_fitting(name):
            return refuse("input.fitting-number", name=name)
        if is_fitting(bare := re.sub(r"[\d.,/ -]+(?:mm)?$", "", name)):
            return refuse("input.fitting-size", name=bare)
        for part in (name, tidy(word)):
            if meant := intended_name(part, self.group, self.names):
                return refuse("input.misspelt-name", meant=tidy(word).replace(part, meant[1]))
        return refuse("input.unknown-fitting", **self.offer)


_FITTING_TYPES = _FittingTypes(
    "fitting", fitting_kinds(), ("bend-90", "bend-45", "gate-valve", "swing-check-valve", "air-valve")
)
_MATERIALS = Choice("material", materials(), ("pvc", "pe100", "steel", "stainless-steel", "plastic"), "pipes")


class OwnPipe(Section):
    HOME = "own-pipe"
    USUAL = ("bore", "material", "wall", "rating")
    MISPLACED = TRADE_SIZES
    ONE_OF = (("bore", "width"),)

    bore: Bore | None = None
    core: Bore | None = None
    width: Bore | None = None
    height: Bore | None = None
    roughness: Layer | None = None
    material: Annotated[str, _MATERIALS] | None = None
    wall: Thickness | None = None
    rating: Pressure | None = None
    modulus: Annotated[float, Quantity("3 GPa", 1e5, 1e12)] | None = None
    lay_flat: Switch = False
    surge_rating: Pressure | None = None

    @classmethod
    def key_conflicts(cls, data: Keys) -> Iterator[Finding]:
        yield from super().key_conflicts(data)
        if not data.has("roughness") and not data.has("material"):
            yield finding((), "input.one-of", **key_offer(cls, (), ("material", "roughness")))
        pairs = ("width", "height"), ("height", "width"), ("core", "bore"), ("surge_rating", "rating")
        for key, partner in pairs:
            if data.has(key) and not data.has(partner):
                yield finding(key, "input.needs-key", key=key, other=partner)

    def conflicts(self) -> Iterator[Finding]:
        if self.core and self.bore and self.core >= self.bore:
            yield finding("core", "input.narrower-than", bore=self.bore)
        if self.surge_rating and self.rating and self.surge_rating < self.rating:
            yield finding("surge_rating", "input.surge-rating", rating=self.rating)


def _pipe(value: Any, info: ValidationInfo) -> CataloguePipe | OwnPipe:
    if isinstance(value, Keys):
        return OwnPipe.model_validate(value, context=info.context)
    if not (pipe := find_pipe(name := tidy(scalar(value)))):
        raise unknown_pipe(name)
    return pipe


class Fitting(Section):
    AT_MOST_ONE_OF = (
        ("radius", "radius_ratio"),
        ("zeta", "kv"),
        ("count", "spacing"),
    )

    type: Annotated[str, _FITTING_TYPES]
    name: FreeText | None = None
    count: Whole = 1
    zeta: Annotated[float, Quantity("2.5", 0, 1e6, usual=(0, 999))] | None = None
    kv: Annotated[float, Quantity("250 m3/h", 1e-3 / 3600, 1e6 / 3600)] | None = None
    angle: Annotated[float, Quantity("45 °", 1, 180, also=("number",))] | None = None
    radius: Annotated[float, Quantity("200 mm", 1e-4, 100)] | None = None
    radius_ratio: Annotated[float, Quantity("1.5", 1e-3, 100)] | None = None
    bore: Bore | None = None
    length: Annotated[float, Quantity("300 mm", 1e-4, 100)] | None = None
    diameter: Annotated[float, Quantity("2 m", 0.01, 100)] | None = None
    turns: Annotated[float, Quantity("10", 0.1, 999)] = 1.0
    open_area: Annotated[float, Quantity("40 %", 0.01, 0.99)] | None = None
    wire: Annotated[float, Quantity("1 mm", 1e-5, 0.5)] = 1e-3
    spacing: Annotated[float, Quantity("6 m", 0.5, 999)] | None = None
    at: Distance | None = None
    price: Price | None = None

    @property
    def kind(self) -> FittingKind:
        return fitting_kinds()[self.type]

    @property
    def is_given(self) -> bool:
        """The maker's ζ or Kv, which any kind of fitting may bring, is taken as it is."""
        return self.zeta is not None or self.kv is not None

    @classmethod
    def from_shorthand(cls, data: Any) -> Any:
        return fitting_keys(data)

    def conflicts(self) -> Iterator[Finding]:
        kind = self.kind
        allowed = ("type", "name", "count", "zeta", "kv", "price", *kind.needs, *kind.takes)
        for key in sorted(self.model_fields_set - set(allowed)):
            offer = key_offer(type(self), (), (*kind.needs, *kind.takes, "count", "zeta", "price"))
            yield finding(key, "input.not-for-fitting", key=key, type=Term(self.type, "fitting"), **offer)
        if kind.needs and not self.is_given and not any(map(self.gives, kind.needs)):
            yield finding((), "input.one-of", **key_offer(type(self), (), kind.needs))
        if self.angle and self.length and kind.rule in ("cone", "diffuser"):
            yield finding("length", "input.exclusive", first="angle", second="length")
        widest = {"mitre": 150, "tee": 90, "inlet-angled": 90, "inlet-bevelled": 90}.get(kind.rule, 180)
        if self.angle and self.angle > widest:
            yield finding("angle", "input.angle", widest=float(widest))

    def misfits(self, bore: float) -> Iterator[Finding]:
        """What is wrong with this fitting in a pipe of this bore."""
        rule = self.kind.rule
        if self.bore and rule in ("nozzle", "meter") and self.bore >= bore:
            yield finding("bore", "input.narrower-than", bore=bore)
        if self.bore and rule == "diffuser" and self.bore <= bore:
            yield finding("bore", "input.wider-than", bore=bore)
        if self.diameter and self.diameter <= bore:
            yield finding("diameter", "input.wider-than", bore=bore)
        ratio = self.radius / bore if self.radius else self.radius_ratio
        if ratio and rule.endswith("bend") and ratio < 0.5:
            yield finding("radius" if self.radius else "radius_ratio", "input.bend-too-tight")


class ProfilePoint(Section):
    IS_ROW = True
    TABLE = TableKind("profile", ("distance",), ("elevation",))

    distance: Distance
    elevation: Height


class Taps(Section):
    """Each draws `flow`. They stand at even distances, the last at the end of the pipe."""

    count: Whole
    flow: Flow

    @classmethod
    def from_shorthand(cls, data: Any) -> Any:
        if isinstance(keys := taps_keys(data), Scalar):
            raise refuse("input.taps-form")
        return keys

    @property
    def total(self) -> float:
        return self.count * self.flow

    def conflicts(self) -> Iterator[Finding]:
        if self.count > limits.TAPS:
            yield finding("count", "input.too-many", most=limits.TAPS)


# An editor completes the names, but any text may turn out to be one.
_PipeName = Annotated[
    str, WithJsonSchema({"anyOf": [{"enum": [*pipes(), *open_names()]}, {"type": "string"}]})
]
_FittingName = Annotated[str, _FITTING_TYPES] | str


class Pipe(Section):
    HOME = "pipe"
    USUAL = ("pipe", "length", "rise", "fittings", "price", "name")
    MISPLACED = (
        dict.fromkeys(("lay_flat", "surge_rating", "rating", "wall"), "input.belongs-in-pipe")
        | dict.fromkeys(TRADE_SIZES, "input.size-in-name")
        | {"fall": "input.fall-of-pipe"}
    )
    AT_MOST_ONE_OF = (("rise", "slope"), ("profile", "slope"))

    pipe: Annotated[CataloguePipe | OwnPipe, read_by(_pipe, _PipeName | OwnPipe)]
    length: Length = 0.0
    name: FreeText | None = None
    rise: Height = 0.0
    slope: Annotated[float, Ratio("5 mm/m", -1, 1, also=("fraction",))] | None = None
    profile: Annotated[tuple[ProfilePoint, ...], Rows(ProfilePoint, least=2)] = ()
    series: Series = ()
    fouling: Layer = 0.0
    flow: Flow | None = None
    taps: Taps | None = None
    price: Price | None = None
    fittings: Annotated[
        tuple[
            Annotated[
                Fitting,
                read_by(
                    lambda value, info: Fitting.model_validate(value, context=info.context),
                    _FittingName | Fitting,
                ),
            ],
            ...,
        ],
        Count(0, limits.FITTINGS),
    ] = ()

    @classmethod
    def key_conflicts(cls, data: Keys) -> Iterator[Finding]:
        yield from super().key_conflicts(data)
        if (
            not data.has("length")
            and not data.has("profile")
            and not any(intended_key(it, ("length",)) for it in data.keys() - cls.model_fields.keys())
        ):
            yield missing_key(cls, "length")

    def completed(self, data: Keys) -> Self:
        """Without a length, the pipe is as long as its profile, along the slope."""
        if self.slope is not None:
            return self.model_copy(
                update={"slope": float(self.slope), "rise": 0.0 - self.slope * self.length}
            )
        if not self.profile:
            return self
        table = data["profile"] if isinstance(data["profile"], Table) else None
        points = sorted((point.distance, point.elevation) for point in self.profile)
        start, end = points[0][0], points[-1][0]
        on_the_map = max(table.span if table else 0.0, end - start, _SHORTEST)
        low, high = _TRACK_SPAN if table and table.is_rough else _PROFILE_SPAN
        if not low <= (end - start) / (length := self.length or on_the_map) <= high:
            raise Refusal(finding("profile", "input.profile-span", start=start, end=end, length=length))
        distances = [point.distance for point in self.profile]
        if table and distances != sorted(distances):
            table.notes.remark("input.sorted")
        if self.length:
            return self
        if distances not in (sorted(distances), sorted(distances, reverse=True)):
            raise Refusal(finding("profile", "input.unsorted-profile"))
        length = sum(math.dist(*pair) for pair in pairwise(points)) + on_the_map - (end - start)
        # No survey of a long line is good to the centimetre.
        length = round(length, 1 if length > 100 else 2)
        if table:
            table.notes.remark("input.length-taken", length=length)
        return self.model_copy(update={"length": length})

    @property
    def is_open(self) -> bool:
        """Its size or class is left to the program."""
        return isinstance(self.pipe, OpenPipe)

    @property
    def is_sewer(self) -> bool:
        return isinstance(self.pipe, CataloguePipe) and self.pipe.is_sewer

    @property
    def is_round(self) -> bool:
        return isinstance(self.pipe, CataloguePipe) or not (self.pipe.width or self.pipe.core)

    @property
    def has_inlet(self) -> bool:
        return any(fitting.type.startswith("inlet") for fitting in self.fittings)

    @property
    def has_exit(self) -> bool:
        return any(fitting.type in ("exit", "diffuser", "nozzle") for fitting in self.fittings)

    @property
    def clear_width(self) -> float:
        """The bore, or a duct's narrowest gap, less fouling."""
        pipe = self.pipe
        if isinstance(pipe, CataloguePipe):
            return pipe.bore - 2 * self.fouling
        gap = (pipe.bore - pipe.core) / 2 if pipe.bore and pipe.core else pipe.bore
        return (gap or min(pipe.width or 0, pipe.height or 0)) - 2 * self.fouling

    @property
    def roughness(self) -> float:
        own = self.pipe.roughness if isinstance(self.pipe, OwnPipe) else None
        return materials()[self.pipe.material or ""].roughness if own is None else own

    @property
    def heights(self) -> tuple[tuple[float, float], ...]:
        """Pairs of the share of the length passed, and the height above the pipe's start."""
        if not self.profile:
            return (0.0, 0.0), (1.0, self.rise)
        points = sorted((point.distance, point.elevation) for point in self.profile)
        (start, level), span = points[0], points[-1][0] - points[0][0]
        return tuple(((distance - start) / span, elevation - level) for distance, elevation in points)

    def conflicts(self) -> Iterator[Finding]:
        if self.price is not None and self.price.unit.dimension == "price-each":
            yield finding("price", "input.price-per-metre")
        elif (
            self.price and self.price >= _PRICE_OF_A_WHOLE and self.price.unit.dimension != "price-per-length"
        ):
            yield finding("price", "input.price-of-whole", each=self.price / self.length)
        if isinstance(self.pipe, OpenPipe):
            if self.price is not None and not self.pipe.size:
                yield finding("price", "input.price-without-size")
            if any(not any(self.model_copy(update={"pipe": it})._misfits()) for it in self.pipe.options):
                return
        yield from self._misfits()

    def _misfits(self) -> Iterator[Finding]:
        if self.clear_width < 1e-3:
            yield finding("fouling" if self.fouling else "pipe", "input.no-passage")
            return
        if self.roughness > _ROUGHEST * self.clear_width:
            yield finding(("pipe", "roughness"), "input.too-rough", limit=_ROUGHEST * self.clear_width)
        if abs(self.rise) > self.length:
            yield finding("rise", "input.rise", length=self.length)
        for index, fitting in enumerate(self.fittings):
            for found in fitting.misfits(self.clear_width):
                yield Finding(("fittings", index, *found.path), found.problem)
            if fitting.at and fitting.at > self.length:
                yield finding(("fittings", index, "at"), "input.beyond-pipe", length=self.length)
        if self.profile:
            yield from self._profile_conflicts()

    def _profile_conflicts(self) -> Iterator[Finding]:
        levels: dict[float, float] = {}
        for index, point in enumerate(self.profile):
            if levels.setdefault(point.distance, point.elevation) != point.elevation:
                yield finding(("profile", index, "distance"), "input.repeated-row")
        middle = statistics.median(levels.values())
        for index, point in enumerate(self.profile):
            if abs(point.elevation - middle) > self.length:
                yield finding(("profile", index, "elevation"), "input.steep-profile", length=self.length)
        if self.gives("rise") and not math.isclose(self.rise, self.heights[-1][1], abs_tol=0.01):
            yield finding("rise", "input.exclusive", first="profile", second="rise")
