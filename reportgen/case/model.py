"""The case as a whole: format 1."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, PrivateAttr

from reportgen.case.drain import Drain
from reportgen.case.fields import (
    Choice,
    Colour,
    Count,
    Date,
    FreeText,
    LogoFile,
    Quantity,
    Rows,
    Switch,
    TextOrList,
    scalar,
)
from reportgen.case.fluids import Liquid
from reportgen.case.line import Line
from reportgen.case.network import Network
from reportgen.case.prices import Extra, PriceList, PriceTable
from reportgen.case.section import Section
from reportgen.errors import CalculationError
from reportgen.language.catalogues import DEFAULT_LANGUAGE, LANGUAGES
from reportgen.language.wording import Wording
from reportgen.messages import Message, handful
from reportgen.reading import limits
from reportgen.reading.files import SourceFile
from reportgen.reading.numbers import Amount
from reportgen.reading.raw import Finding, KeyPath, Keys, finding, locate, refuse
from reportgen.units import STANDARD_GRAVITY

FORMAT = 1
_UNDATED = datetime.date(2000, 1, 1)
LANGUAGE = Choice("language", LANGUAGES)

Figure = Annotated[Amount, Quantity("989", -1e15, 1e15, usual=(-999.9995, 999.9995), also=("any",))]


def read_format(value: Any) -> int:
    match = re.fullmatch(r"0*([1-9][0-9]{0,8})(?:[.,]0)?", scalar(value).strip())
    if not match:
        raise refuse("input.unknown-name", choices=[FORMAT], example=FORMAT)
    if int(match[1]) > FORMAT:
        raise refuse("input.newer-format", format=FORMAT)
    return FORMAT


class Project(Section):
    HOME = "project"

    title: FreeText
    client: FreeText | None = None
    location: FreeText | None = None
    reference: FreeText | None = None
    revision: FreeText | None = None
    date: Date | None = None
    notes: TextOrList | None = None
    previous: FreeText | None = None
    changes: TextOrList | None = None

    @property
    def file_time(self) -> datetime.datetime:
        """For a file that must carry a time. It is never the clock's, so that the bytes stay the same."""
        return datetime.datetime.combine(self.date or _UNDATED, datetime.time())


class Contractor(Section):
    HOME = "contractor"

    name: FreeText | None = None
    address: FreeText | None = None
    phone: FreeText | None = None
    email: FreeText | None = None
    logo: LogoFile | None = None
    colour: Colour | None = None
    designed_by: FreeText | None = None
    checked_by: FreeText | None = None


class PublishedValue(Section):
    IS_ROW = True

    result: FreeText
    printed: Figure
    tolerance: Figure
    source: FreeText
    corrected: Figure | None = None
    reason: FreeText | None = None

    @classmethod
    def key_conflicts(cls, data: Keys) -> Iterator[Finding]:
        if data.has("corrected") and not data.has("reason"):
            yield finding("corrected", "input.needs-key", key="corrected", other="reason")
        if data.has("reason") and not data.has("corrected"):
            yield finding("reason", "input.needs-key", key="reason", other="corrected")

    def conflicts(self) -> Iterator[Finding]:
        if self.tolerance < 0:
            yield finding("tolerance", "input.negative-tolerance")
        for key, figure, others in (
            ("tolerance", self.tolerance, ("fraction",)),
            ("corrected", self.corrected, ()),
        ):
            if figure is not None and figure.unit.dimension not in (
                "number",
                self.printed.unit.dimension,
                *others,
            ):
                yield finding(key, "input.unlike-printed")


@dataclass(frozen=True)
class Origin:
    """Where a case came from: its file, all files read for it, and remarks on what they held besides.

    `prices` has those of its defaults too, and `previous` is the revision before it.
    """

    path: Path
    files: tuple[SourceFile, ...]
    remarks: tuple[Message, ...]
    raw: Keys = field(repr=False)
    prices: PriceList = field(repr=False)
    previous: "Case | None" = field(default=None, repr=False)


class Case(PriceTable):
    """A validated case, in SI. Get one from `load_case`."""

    HOME = "case"
    USUAL = ("project", "lines", "networks", "drains", "language", "contractor", "energy_price")

    format: Annotated[int, BeforeValidator(read_format)] = FORMAT
    language: Annotated[str, LANGUAGE] = DEFAULT_LANGUAGE
    project: Project
    contractor: Contractor | None = None
    lines: Annotated[tuple[Line, ...], Count(0, limits.LINES)] = ()
    networks: Annotated[tuple[Network, ...], Count(0, limits.NETWORKS)] = ()
    drains: Annotated[tuple[Drain, ...], Count(0, limits.LINES)] = ()
    energy_price: Annotated[float, Quantity("0.25 EUR/kWh", 0, 100 / 3.6e6)] | None = None
    diesel_price: Annotated[float, Quantity("1.45 EUR/l", 0, 20e3)] | None = None
    years: Annotated[float, Quantity("10", 1, 100, also=("years",))] = 10.0
    vat: Annotated[float, Quantity("21 %", 0, 1)] | None = None
    extras: Annotated[tuple[Extra, ...], Count(0, limits.EXTRAS)] = ()
    gravity: Annotated[float, Quantity("9.81 m/s2", 9, 11)] = STANDARD_GRAVITY
    appendix: Switch = True
    attach: Switch = True
    published: Annotated[tuple[PublishedValue, ...], Rows(PublishedValue)] = ()

    _origin: Origin = PrivateAttr()

    @property
    def origin(self) -> Origin:
        return self._origin

    def wording(self, language: str | None = None) -> Wording:
        """In which keys are spelt as this case's file has them."""
        return Wording(language or self.language, self.origin.raw.style)

    def error(self, *problems: tuple[KeyPath, Message]) -> CalculationError:
        """An error that names the file and line of each path."""
        return CalculationError(
            [locate(Finding(*problem), self.origin.raw) for problem in problems], self.language
        )

    def calibrators_of(self, line: Line) -> list[Line]:
        """The lines that its `calibrated_by` names. A valid case has one, or none without that key."""
        name = getattr(line.fluid, "calibrated_by", None)
        return [other for other in self.lines if other.name.is_written(name)] if name else []

    def conflicts(self) -> Iterator[Finding]:
        if sum(len(line.variants) for line in self.lines) > limits.LINES:
            yield finding("lines", "input.too-many", most=limits.LINES)
        uses = [("lines", at, it) for at, each in enumerate(self.lines) for it in each.variants]
        uses += (("networks", at, it) for at, each in enumerate(self.networks) for it in each.variants[:1])
        misread = (
            Finding((key, index, *found.path), found.problem)
            for key, index, line in uses
            for found in line.reading_conflicts()
        )
        yield from dict.fromkeys(misread)
        for key, index, line in uses:
            if isinstance(line.fluid, Liquid) and line.fluid.calibrated_by:
                path, named = (key, index, "fluid", "calibrated_by"), self.calibrators_of(line)
                if len(named) != 1:
                    names = handful([other.name for other in self.lines if other.measurements])
                    yield finding(
                        path, "input.unknown-line" if names else "input.no-gauged-line", names=names
                    )
                elif not named[0].calibrate:
                    yield finding(path, "input.line-not-calibrated")
                elif line.calibrate and named[0] is not line:
                    yield finding(path, "input.exclusive", first="calibrate", second="calibrated_by")
                elif not line.fluid.is_same_slurry(named[0].fluid):
                    yield finding(path, "input.other-slurry")

    @classmethod
    def key_conflicts(cls, data: Keys) -> Iterator[Finding]:
        if not any(map(data.get, ("lines", "networks", "drains"))):
            yield finding((), "input.nothing-to-calculate")
