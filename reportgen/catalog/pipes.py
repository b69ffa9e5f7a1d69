"""Pressure pipes by name, and wall materials."""

import re
from dataclasses import dataclass
from functools import cache

from reportgen.catalog.tables import interpolate, optional, rows
from reportgen.formula.symbols import Citation
from reportgen.physics.sections import BORE
from reportgen.units import UNITS

ROUGHNESS_SOURCE = Citation("DSM", "section", "2.2.2")
RATED_TEMPERATURE = 20.0
HOTTEST_RATED = 40.0

_PIPE_NAME = re.compile(
    r"(pvc(?:-u)?|(?:hd)?pe(?:[ -]?100)?)[ -]*ø? ?(\d+) ?(?:mm)?[ -]*pn ?(\d+(?:[.,]\d)?)"
)


@dataclass(frozen=True)
class Material:
    name: str
    roughness: float
    modulus: float | None
    poisson: float | None
    rating_when_hot: float | None
    aliases: tuple[str, ...]

    def rating_factor(self, temperature: float) -> float:
        return interpolate(
            temperature, (RATED_TEMPERATURE, HOTTEST_RATED), (1.0, self.rating_when_hot or 1.0)
        )


@dataclass(frozen=True)
class CataloguePipe:
    name: str
    material: str
    outside: float
    wall: float
    rating: float
    source: Citation

    @property
    def bore(self) -> float:
        return float(BORE(D_o=self.outside, e=self.wall))


@cache
def materials() -> dict[str, Material]:
    return {
        row["name"]: Material(
            row["name"],
            UNITS["mm"].to_si(float(row["roughness_mm"])),
            optional(row["modulus_gpa"], 1e9),
            optional(row["poisson"]),
            optional(row["rating_at_40c"]),
            tuple(row["aliases"].split()),
        )
        for row in rows("materials")
    }


@cache
def pipes() -> dict[str, CataloguePipe]:
    listed = (
        CataloguePipe(
            f"{row['material']} {row['outside_mm']} PN{row['rating_bar']}",
            row["material"].lower(),
            UNITS["mm"].to_si(float(row["outside_mm"])),
            UNITS["mm"].to_si(float(row["wall_mm"])),
            UNITS["bar"].to_si(float(row["rating_bar"])),
            Citation(row["source"]),
        )
        for row in rows("pressure-pipes")
    )
    return {pipe.name: pipe for pipe in listed}


def standard_name(name: str) -> str:
    """`pvc ø125 pn 12,5` becomes `PVC 125 PN12.5`; any other text stays as it is."""
    match = _PIPE_NAME.fullmatch(" ".join(name.lower().split()))
    if not match:
        return name
    material = "PVC" if match[1].startswith("pvc") else "PE100"
    return f"{material} {match[2]} PN{match[3].replace(',', '.')}"


def most_like(name: str) -> CataloguePipe:
    """The pipe nearest in size and class to a name that is not in the catalogue."""
    material = "pe100" if "pe" in name.lower() else "pvc"
    numbers = [float(number) for number in re.findall(r"\d{1,4}", re.sub("(?i)pe ?100", "", name))]
    size, rating = (*numbers, 10.0)[:2] if numbers else (125.0, 10.0)
    # SDR is the ratio of diameter to wall, and no pressure.
    by_ratio = "sdr" in name.lower()
    return min(
        (pipe for pipe in pipes().values() if pipe.material == material),
        key=lambda pipe: (
            abs(pipe.outside - size / 1000),
            abs(pipe.outside / pipe.wall - rating) if by_ratio else abs(pipe.rating - rating * 1e5),
        ),
    )


def sizes_of(pipe: CataloguePipe) -> list[CataloguePipe]:
    """The same material and class, narrowest first."""
    return [
        other for other in pipes().values() if (other.material, other.rating) == (pipe.material, pipe.rating)
    ]


def classes_of(pipe: CataloguePipe) -> list[CataloguePipe]:
    """The same material and size, weakest first."""
    return [
        other
        for other in pipes().values()
        if (other.material, other.outside) == (pipe.material, pipe.outside)
    ]
