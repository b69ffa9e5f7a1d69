"""How often the band holds a measured slurry or a measured loss. Prints tables of docs/validation.md.

The fits and ranges are derived here anew from the samples, so that each origin can be left out.
"""

import csv
import math
import statistics
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.stats import t as student

from benchmarks.seeded import case_of
from benchmarks.validation import PUBLISHED, STUDIES
from reportgen import load_case
from reportgen.case.fluids import PowerLaw
from reportgen.case.line import Line, Measurement
from reportgen.catalog.accuracy import METHOD_ERROR
from reportgen.catalog.slurries import default_source
from reportgen.hydraulics.band import extremes
from reportgen.hydraulics.calibration import apply_readings
from reportgen.hydraulics.gauges import Gauge
from reportgen.hydraulics.liquid import End, FluidModel
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.spread import USUAL_SHEAR_RATE, with_method_error
from reportgen.units import STANDARD_GRAVITY

KINDS = ("cattle", "pig", "digestate", "digestate-liquid")
# The samples come without a temperature; that of a laboratory is assumed.
TEMPERATURE = 20.0
# In m/s, through PVC 125 PN10.
VELOCITIES = (0.6, 1.2, 2.4)


class Sample(NamedTuple):
    kind: str
    origin: str
    solids: float
    consistency: float
    index: float


def samples() -> list[Sample]:
    text = (Path(__file__).parent / "data" / "aarhus-2025-slurries.csv").read_text("utf-8")
    rows = csv.reader(line for line in text.splitlines()[1:] if not line.startswith(("#", "kind,")))
    return [Sample(kind, origin, *map(float, figures[:3])) for kind, origin, _, *figures in rows]


def expected(kind: str, known: list[Sample], solids: float) -> tuple[float, float]:
    """K and n: from a published source, or for digestates fitted to the known samples."""
    if not kind.startswith("digestate"):
        return default_source(kind).parameters(solids / 100, TEMPERATURE)[:2]
    x = np.log([it.solids for it in known])
    lines = (
        np.polyfit(x, y, 1) for y in (np.log([it.consistency for it in known]), [it.index for it in known])
    )
    logarithm, index = (float(np.polyval(line, math.log(solids))) for line in lines)
    return math.exp(logarithm), index


def spread(kind: str, known: list[Sample]) -> tuple[float, float]:
    """The 90 % prediction interval of the stress over the expected one, for one more farm or plant."""
    ratios = []
    for sample in known:
        consistency, index = expected(kind, known, sample.solids)
        ratios.append(math.log(sample.consistency / consistency * USUAL_SHEAR_RATE ** (sample.index - index)))
    origins, fitted = len({it.origin for it in known}), 2
    if not kind.startswith("digestate"):
        # The source's own slurry is one more.
        ratios, origins, fitted = [*ratios, 0.0], origins + 1, 1
    deviation = float(np.std(ratios, ddof=fitted))
    half = student.ppf(0.95, origins - 1) * deviation * math.sqrt(1 + 1 / origins)
    return math.exp(statistics.fmean(ratios) - half), math.exp(statistics.fmean(ratios) + half)


class Outcome(NamedTuple):
    low: float
    value: float
    high: float


def left_out(kind: str) -> Iterator[Outcome]:
    """Each sample's loss at each velocity, in the band that the other origins give."""
    own = [it for it in samples() if it.kind == kind]
    design = {"name": "Line", "fluid": {"type": "water"}, "flow": "1 l/s"}
    line = case_of(design | {"route": [{"pipe": "PVC 125 PN10", "length": "100 m"}]}).lines[0]
    study = LiquidStudy(line, STANDARD_GRAVITY)
    for sample in own:
        known = [it for it in own if it.origin != sample.origin]
        usual, measured = (
            FluidModel(PowerLaw.model_construct(consistency=k, flow_index=n, density=1005.0)).at()
            for k, n in (expected(kind, known, sample.solids), sample[3:])
        )
        ends = [[it] for it in map(End, with_method_error(spread(kind, known)), METHOD_ERROR)]
        for velocity in VELOCITIES:
            flow = velocity * study.layout.runs[0].section.area
            low, high = (study.at(flow, it).loss() for it in extremes(study.at(flow, usual), ends))
            yield Outcome(low, study.at(flow, measured).loss(), high)


def in_band(line: Line, row: Measurement, fluid: FluidModel | None = None) -> Outcome:
    """A field run's measured loss, in the band of a line that runs as it did."""
    state = {key: value for key in ("dry_matter", "temperature") if (value := getattr(row, key)) is not None}
    gauge = Gauge(LiquidStudy(line, STANDARD_GRAVITY), row)
    velocity = gauge.run.section.velocity(gauge.flow)
    update = {"fluid": line.fluid.model_copy(update=state), "flow": None, "velocity": velocity}
    own = line.model_copy(update=update)
    study = LiquidStudy(own, STANDARD_GRAVITY, fluid and replace(fluid, given=own.fluid))
    low, high = (gauge.loss(end) for end in study.band_ends)
    return Outcome(low, gauge.measured_loss, high)


def field_lines() -> list[Line]:
    lines = (line for name in STUDIES.values() for line in load_case(PUBLISHED / name).lines)
    return [line.model_copy(update={"method": "auto"}) for line in lines if line.measurements]


def as_catalogue() -> Iterator[Outcome]:
    for line in field_lines():
        plain = line.model_copy(update={"fluid": line.fluid.model_copy(update={"source": None})})
        yield from (in_band(plain, row) for row in line.measurements)


def as_own_data() -> Iterator[Outcome]:
    for line in field_lines():
        for row in line.measurements:
            known = FluidModel(line.fluid).at(row.dry_matter, row.temperature).rheology
            keys = {key: getattr(known, key) for key in ("consistency", "flow_index", "density")}
            own = line.model_copy(update={"fluid": PowerLaw.model_construct(**keys)})
            yield in_band(own, row.model_copy(update={"dry_matter": None}))


def after_calibration() -> Iterator[Outcome]:
    line = field_lines()[0]
    for _, batch in groupby(line.measurements, lambda row: row.dry_matter):
        first, *others = batch
        gauged = line.model_copy(update={"measurements": (first,), "calibrate": True})
        fluid = apply_readings(LiquidStudy(gauged, STANDARD_GRAVITY)).study.fluid
        yield from (in_band(line, row, fluid) for row in others)


def _row(name: str, found: list[Outcome]) -> str:
    below, above = sum(it.value < it.low for it in found), sum(it.value > it.high for it in found)
    held, width = 1 - (below + above) / len(found), statistics.median(it.high / it.low for it in found)
    return f"| {name} | {len(found)} | {100 * held:.0f} % | {below} | {above} | {width:.1f} |"


def tables() -> str:
    head = "| Losses | Within the band | Below | Above | Median of high / low |\n|---|---|---|---|---|---|"
    by_kind = {kind: list(left_out(kind)) for kind in KINDS}
    runs = {
        "As `cattle-slurry`, by dry matter alone": as_catalogue(),
        "With each study's slurry as own data": as_own_data(),
        "Nakamura's, calibrated on the first of each batch": after_calibration(),
    }
    return "\n".join(
        [
            f"| Samples, each origin left out {head}",
            *(_row(kind, found) for kind, found in by_kind.items()),
            _row("All", [it for found in by_kind.values() for it in found]),
            "",
            f"| Field runs {head}",
            *(_row(name, list(found)) for name, found in runs.items()),
        ]
    )


if __name__ == "__main__":
    print(tables())
