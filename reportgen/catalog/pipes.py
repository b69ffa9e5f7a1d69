"""Pressure pipe, sewer pipe and hose by name, and wall materials."""

from collections.abc import Iterator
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

# The Dutch trade is assumed to sell these sizes in mm, and all sewer pipe. No survey supports this.
_USUAL_SIZES = {
    "PVC": (63, 75, 90, 110, 125, 160, 200, 250, 315),
    "PE100": (25, 32, 40, 50, 63, 75, 90, 110, 125, 160, 200, 250),
    "supply-hose": (125, 152, 204, 254),
    "drag-hose": (102, 125, 140, 152),
}
_LEAST_USUAL_PVC_FOR_SLURRY = 110

# The class of PE100 follows from the ratio of its diameter to its wall.
_PE_CLASSES = {"SDR17": "PN10", "SDR13.6": "PN12.5", "SDR11": "PN16"}


@dataclass(frozen=True)
class Material:
    """A wall material, with its roughness in m and its modulus of elasticity in Pa."""

    name: str
    roughness: float
    modulus: float | None
    poisson: float | None
    rating_when_hot: float | None

    def rating_factor(self, temperature: float) -> float:
        """Return the share of the rating that is left at this temperature, linear from 20 to 40 °C."""
        factors = 1.0, self.rating_when_hot or 1.0
        return interpolate(temperature, (RATED_TEMPERATURE, HOTTEST_RATED), factors)


@cache
def _bore(outside: float, wall: float) -> float:
    return float(BORE(D_o=outside, e=wall))


@dataclass(frozen=True)
class CataloguePipe:
    """A pipe or hose from the catalogue. `outside` and `wall` are in m, and `rating` is in Pa.

    Its name is its `family`, its `size` in mm, and, except for a hose, its `grade`, such as PN10 or SN8.
    """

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
        """Return whether the trade usually sells this size."""
        if for_slurry and self.family == "PVC" and int(self.size) < _LEAST_USUAL_PVC_FOR_SLURRY:
            return False
        return self.is_sewer or int(self.size) in _USUAL_SIZES[self.family]


@dataclass(frozen=True)
class OpenPipe(CataloguePipe):
    """A pipe whose size or class the program chooses. Until then it has the widest option's figures."""

    options: tuple[CataloguePipe, ...] = ()


@cache
def materials() -> dict[str, Material]:
    by_name = {}
    for row in rows("materials"):
        stiffness = optional(row["modulus_gpa"], 1e9), optional(row["poisson"])
        roughness, when_hot = _millimetres(row["roughness_mm"]), optional(row["rating_at_40c"])
        by_name[row["name"]] = Material(row["name"], roughness, *stiffness, when_hot)
    return by_name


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


@cache
def _of_family(family: str) -> tuple[CataloguePipe, ...]:
    """Return the pipes of a family, smallest first, and within one size the lightest first."""
    members = (pipe for pipe in pipes().values() if pipe.family == family)
    return tuple(sorted(members, key=lambda pipe: (pipe.outside, pipe.wall, pipe.rating)))


def size_named(name: PipeName) -> str:
    """Return the catalogue's size in mm. Inches count only for hose: those of a pipe are no diameter."""
    if name.family not in HOSES:
        return name.size
    for row in rows("hoses"):
        # A hose of five inches is also sold as 127 mm.
        converted = f"{UNITS['in'].factor * 1000 * float(row['inch']):.0f}"
        if row["family"] == name.family and (name.inch == row["inch"] or name.size == converted):
            return _whole(row["bore_mm"])
    return _whole(name.size)


def _parts_of(text: str) -> tuple[str, str, str] | None:
    """Return the family, size and grade, of which the last two may be empty, or None for an unclear name."""
    name = read_name(text)
    size, grade = size_named(name), name.grade
    if not name.family or not name.is_clear or (name.inch and not size):
        return None
    if name.family == "PE100":
        grade = _PE_CLASSES.get(grade, grade)
    if name.is_sewer and not grade.startswith("SN"):
        return None
    if name.wall:
        alike = [pipe for pipe in _of_family(name.family) if pipe.size == size and grade in ("", pipe.grade)]
        grades = [pipe.grade for pipe in alike if pipe.wall == _millimetres(name.wall)]
        return (name.family, size, grades[0]) if len(grades) == 1 else None
    return name.family, size, grade


def standard_name(name: str) -> str:
    """Return `PVC 125 PN12.5` for a name like `pvc ø125 pn 12,5`, and any other text unchanged."""
    return " ".join(filter(None, _parts_of(name) or (name,)))


def find_pipe(name: str) -> CataloguePipe | None:
    """Return the pipe of this name, an `OpenPipe` if the name leaves something out, or else None.

    Sewer pipe is meant only where the class says so.
    """
    if not (parts := _parts_of(name)):
        return None
    if pipe := pipes().get(standard_name(name)):
        return pipe
    family, size, grade = parts
    options = [
        pipe
        for pipe in _of_family(family)
        if size in ("", pipe.size) and (pipe.grade == grade if grade else not pipe.is_sewer)
    ]
    if not options:
        return None
    widest = replace(max(options, key=lambda pipe: pipe.bore), size=size, grade=grade)
    return OpenPipe(**vars(widest), options=tuple(options))


def open_names() -> list[str]:
    """Return all standard names for which `find_pipe` gives an `OpenPipe`."""
    names = (
        f"{pipe.family} {part}".strip() for pipe in pipes().values() for part in ("", pipe.size, pipe.grade)
    )
    return [name for name in dict.fromkeys(names) if isinstance(find_pipe(name), OpenPipe)]


def inch_sizes(family: str) -> list[str]:
    return [row["inch"] for row in rows("hoses") if row["family"] == family]


def family_of(pipe: CataloguePipe) -> list[CataloguePipe]:
    """Return the pipes that could replace this one, by size.

    A sewer keeps its class, which follows from how it is buried.
    """
    family = _of_family(pipe.family)
    return [other for other in family if (other.grade == pipe.grade if pipe.is_sewer else not other.is_sewer)]


def sizes_of(pipe: CataloguePipe) -> list[CataloguePipe]:
    """Return the pipes of the same material and class, narrowest first."""
    return [other for other in family_of(pipe) if other.grade == pipe.grade]


def classes_of(pipe: CataloguePipe) -> list[CataloguePipe]:
    """Return the pipes of the same material and size, weakest first."""
    return [other for other in family_of(pipe) if other.size == pipe.size]
