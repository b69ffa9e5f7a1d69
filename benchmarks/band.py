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
from reportgen.hydraulics.band import USUAL_SHEAR_RATE, extremes, with_method_error
from reportgen.hydraulics.calibration import Gauge, apply_readings
from reportgen.hydraulics.liquid import End, FluidModel
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.series.flow import SeriesFlow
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
    """Return K and n from a published source, or for digestates from a fit to the known samples."""
    if not kind.startswith("digestate"):
        return default_source(kind).parameters(solids / 100, TEMPERATURE)[:2]
    x = np.log([sample.solids for sample in known])
    lines = (
        np.polyfit(x, y, 1)
        for y in (np.log([sample.consistency for sample in known]), [sample.index for sample in known])
    )
    logarithm, index = (float(np.polyval(line, math.log(solids))) for line in lines)
    return math.exp(logarithm), index


def spread(kind: str, known: list[Sample]) -> tuple[float, float]:
    """Return the 90 % prediction interval of the stress over the expected one, for one more farm or plant."""
    ratios = []
    for sample in known:
        consistency, index = expected(kind, known, sample.solids)
        ratios.append(math.log(sample.consistency / consistency * USUAL_SHEAR_RATE ** (sample.index - index)))
    origins, fitted = len({sample.origin for sample in known}), 2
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
    """Yield each sample's loss at each velocity, in the band that the other origins give."""
    of_kind = [sample for sample in samples() if sample.kind == kind]
    design = {"name": "Line", "fluid": {"type": "water"}, "flow": "1 l/s"}
    line = case_of(design | {"route": [{"pipe": "PVC 125 PN10", "length": "100 m"}]}).lines[0]
    study = LiquidStudy(line, STANDARD_GRAVITY)
    for sample in of_kind:
        known = [other for other in of_kind if other.origin != sample.origin]
        usual, measured = (
            FluidModel(PowerLaw.model_construct(consistency=k, flow_index=n, density=1005.0)).at()
            for k, n in (expected(kind, known, sample.solids), sample[3:])
        )
        ends = [[end] for end in map(End, with_method_error(spread(kind, known)), METHOD_ERROR)]
        for velocity in VELOCITIES:
            flow = velocity * study.pipework.pipes[0].section.area
            thin, thick = extremes(SeriesFlow(study.installation, usual, flow).solution(), ends)
            yield Outcome(
                *(SeriesFlow(study.installation, fluid, flow).loss() for fluid in (thin, measured, thick))
            )


def in_band(line: Line, row: Measurement, fluid: FluidModel | None = None) -> Outcome:
    """Return a field run's measured loss, in the band of a line that runs as it did."""
    state = {key: value for key in ("dry_matter", "temperature") if (value := getattr(row, key)) is not None}
    gauge = Gauge(LiquidStudy(line, STANDARD_GRAVITY), row)
    velocity = gauge.pipe.section.velocity(gauge.flow)
    update = {"fluid": line.fluid.model_copy(update=state), "flow": None, "velocity": velocity}
    as_run = line.model_copy(update=update)
    study = LiquidStudy(as_run, STANDARD_GRAVITY, fluid and replace(fluid, given=as_run.fluid))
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
            with_data = line.model_copy(update={"fluid": PowerLaw.model_construct(**keys)})
            yield in_band(with_data, row.model_copy(update={"dry_matter": None}))


def after_calibration() -> Iterator[Outcome]:
    line = field_lines()[0]
    for _, batch in groupby(line.measurements, lambda row: row.dry_matter):
        first, *others = batch
        gauged = line.model_copy(update={"measurements": (first,), "calibrate": True})
        fluid = apply_readings(LiquidStudy(gauged, STANDARD_GRAVITY)).study.fluid
        yield from (in_band(line, row, fluid) for row in others)


def _row(name: str, losses: list[Outcome]) -> str:
    below, above = (
        sum(loss.value < loss.low for loss in losses),
        sum(loss.value > loss.high for loss in losses),
    )
    held, width = (
        1 - (below + above) / len(losses),
        statistics.median(loss.high / loss.low for loss in losses),
    )
    return f"| {name} | {len(losses)} | {100 * held:.0f} % | {below} | {above} | {width:.1f} |"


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
            *(_row(kind, losses) for kind, losses in by_kind.items()),
            _row("All", [loss for losses in by_kind.values() for loss in losses]),
            "",
            f"| Field runs {head}",
            *(_row(name, list(losses)) for name, losses in runs.items()),
        ]
    )


if __name__ == "__main__":
    print(tables())
