"""Pressure pipe, sewer pipe and hose by name, and wall materials."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache

from reportgen.catalog.pipe_names import HOSES, PipeName, read_name
from reportgen.catalog.tables import interpolate, optional, rows
from reportgen.formula.symbols import Citation
from reportgen.physics.sections import BORE
from reportgen.units import UNITS

ROUGHNESS_SOURCE = Citation("DSM", "section", "2.2.2")
RATED_TEMPERATURE = 20.0
HOTTEST_RATED = 40.0

# Sewer pipe has no pressure class. It is assumed to bear five metres of liquid, in Pa.
SEWER_RATING = 0.5e5
# PE100 may take this many times its rating in a surge (PE100+ Association). So may a hose, as an assumption:
# that is half of its burst pressure.
SURGE_ALLOWANCE = 1.5

# An assumption, and no survey: the sizes in mm that the Dutch trade usually sells. All sewer pipe counts too.
_USUAL_SIZES = {
    "PVC": (63, 75, 90, 110, 125, 160, 200, 250, 315),
    "PE100": (25, 32, 40, 50, 63, 75, 90, 110, 125, 160, 200, 250),
    "supply-hose": (125, 152, 204, 254),
    "drag-hose": (102, 125, 140, 152),
}
_LEAST_USUAL_PVC_FOR_SLURRY = 110

# The class of PE100 by the ratio of its diameter to its wall.
_PE_CLASSES = {"SDR17": "PN10", "SDR13.6": "PN12.5", "SDR11": "PN16"}


@dataclass(frozen=True)
class Material:
    name: str
    roughness: float
    modulus: float | None
    poisson: float | None
    rating_when_hot: float | None

    def rating_factor(self, temperature: float) -> float:
        return interpolate(
            temperature, (RATED_TEMPERATURE, HOTTEST_RATED), (1.0, self.rating_when_hot or 1.0)
        )


@cache
def _bore(outside: float, wall: float) -> float:
    return float(BORE(D_o=outside, e=wall))


@dataclass(frozen=True)
class CataloguePipe:
    """Its name is its `family`, its `size` in mm, and but for a hose its `grade`, such as PN10 or SN8."""

    family: str
    size: str
    grade: str
    material: str
    outside: float
    wall: float
    rating: float
    source: Citation

    @property
    def name(self) -> str:
        return " ".join(filter(None, (self.family, self.size, self.grade)))

    @property
    def bore(self) -> float:
        return _bore(self.outside, self.wall)

    @property
    def lay_flat(self) -> bool:
        return self.family.endswith("hose")

    @property
    def is_sewer(self) -> bool:
        return self.rating == SEWER_RATING

    @property
    def surge_rating(self) -> float | None:
        return SURGE_ALLOWANCE * self.rating if self.lay_flat or self.material == "pe100" else None

    def is_usual(self, for_slurry: bool = False) -> bool:
        """Whether the trade usually sells this size."""
        if for_slurry and self.family == "PVC" and int(self.size) < _LEAST_USUAL_PVC_FOR_SLURRY:
            return False
        return self.is_sewer or int(self.size) in _USUAL_SIZES[self.family]


@dataclass(frozen=True)
class OpenPipe(CataloguePipe):
    """A name that leaves size or class to the program. Until then it has the figures of the widest option."""

    options: tuple[CataloguePipe, ...] = ()


@cache
def materials() -> dict[str, Material]:
    return {
        row["name"]: Material(
            row["name"],
            UNITS["mm"].to_si(float(row["roughness_mm"])),
            optional(row["modulus_gpa"], 1e9),
            optional(row["poisson"]),
            optional(row["rating_at_40c"]),
        )
        for row in rows("materials")
    }


def _millimetres(cell: str) -> float:
    return UNITS["mm"].to_si(float(cell))


def _listed() -> Iterator[CataloguePipe]:
    for row in rows("pressure-pipes"):
        name = row["material"], row["outside_mm"], f"PN{row['rating_bar']}"
        figures = _millimetres(row["outside_mm"]), _millimetres(row["wall_mm"])
        rating = UNITS["bar"].to_si(float(row["rating_bar"]))
        yield CataloguePipe(*name, row["material"].lower(), *figures, rating, Citation(row["source"]))
    for row in rows("sewer-pipes"):
        name = "PVC", row["outside_mm"], f"SN{row['stiffness']}"
        figures = _millimetres(row["outside_mm"]), _millimetres(row["wall_mm"])
        yield CataloguePipe(*name, "pvc", *figures, SEWER_RATING, Citation("EN 1401"))
    for row in rows("hoses"):
        wall, rating = _millimetres(row["wall_mm"]), UNITS["bar"].to_si(float(row["working_bar"]))
        name = row["family"], _whole(row["bore_mm"]), ""
        figures = _millimetres(row["bore_mm"]) + 2 * wall, wall
        yield CataloguePipe(*name, "plastic", *figures, rating, Citation("Indus"))


def _whole(size: str) -> str:
    return size.partition(".")[0]


@cache
def pipes() -> dict[str, CataloguePipe]:
    return {pipe.name: pipe for pipe in _listed()}


def size_named(name: PipeName) -> str:
    """In mm. Only hose is sold by the inch; that of a pipe is no diameter."""
    if name.family not in HOSES:
        return name.size
    own = (row for row in rows("hoses") if row["family"] == name.family)
    # A hose of five inches is also sold as 127 mm.
    bores = (
        row["bore_mm"]
        for row in own
        if name.inch == row["inch"] or name.size == f"{UNITS['in'].factor * 1000 * float(row['inch']):.0f}"
    )
    return _whole(next(bores, name.size))


def _parts_of(text: str) -> tuple[str, str, str] | None:
    """Family, size and grade; what the name leaves out is empty."""
    name = read_name(text)
    size, grade = size_named(name), name.grade
    if not name.family or not name.is_clear or (name.inch and not size):
        return None
    if name.family == "PE100":
        grade = _PE_CLASSES.get(grade, grade)
    if name.is_sewer and not grade.startswith("SN"):
        return None
    if name.wall:
        alike = [it for it in pipes().values() if (it.family, it.size) == (name.family, size)]
        grades = [it.grade for it in alike if it.wall == _millimetres(name.wall) and grade in ("", it.grade)]
        return (name.family, size, grades[0]) if len(grades) == 1 else None
    return name.family, size, grade


def standard_name(name: str) -> str:
    """`pvc ø125 pn 12,5` becomes `PVC 125 PN12.5`; any other text stays as it is."""
    return " ".join(filter(None, _parts_of(name) or (name,)))


def find_pipe(name: str) -> CataloguePipe | None:
    """An `OpenPipe` if the name leaves something out. Sewer pipe is meant only where its class says so."""
    if not (parts := _parts_of(name)):
        return None
    if pipe := pipes().get(standard_name(name)):
        return pipe
    family, size, grade = parts
    options = by_size(
        it
        for it in pipes().values()
        if it.family == family and size in ("", it.size) and (it.grade == grade if grade else not it.is_sewer)
    )
    if not options:
        return None
    widest = replace(max(options, key=lambda it: it.bore), size=size, grade=grade)
    return OpenPipe(**vars(widest), options=tuple(options))


def open_names() -> list[str]:
    """All that `find_pipe` leaves open."""
    names = (f"{it.family} {part}".strip() for it in pipes().values() for part in ("", it.size, it.grade))
    return [name for name in dict.fromkeys(names) if isinstance(find_pipe(name), OpenPipe)]


def by_size(some: Iterable[CataloguePipe]) -> list[CataloguePipe]:
    """The smallest first, and of one size the lightest."""
    return sorted(some, key=lambda it: (it.outside, it.wall, it.rating))


def inch_sizes(family: str) -> list[str]:
    return [row["inch"] for row in rows("hoses") if row["family"] == family]


def family_of(pipe: CataloguePipe) -> list[CataloguePipe]:
    """All that could take its place, by size. A sewer's class goes by how it is buried, and so stays."""
    family = (it for it in pipes().values() if it.family == pipe.family)
    return by_size(it for it in family if (it.grade == pipe.grade if pipe.is_sewer else not it.is_sewer))


def sizes_of(pipe: CataloguePipe) -> list[CataloguePipe]:
    """The same material and class, narrowest first."""
    return [other for other in family_of(pipe) if other.grade == pipe.grade]


def classes_of(pipe: CataloguePipe) -> list[CataloguePipe]:
    """The same material and size, weakest first."""
    return [other for other in family_of(pipe) if other.size == pipe.size]
