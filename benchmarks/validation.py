"""The error of each method against the 55 published field runs. Prints the tables of docs/validation.md."""

import statistics
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from reportgen import load_case
from reportgen.case.line import SLURRY_MARGIN, Line
from reportgen.hydraulics.calibration import Gauge, apply_readings
from reportgen.hydraulics.liquid import plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.physics.friction import METHODS
from reportgen.units import STANDARD_GRAVITY

PUBLISHED = Path(__file__).parent.parent / "cases" / "published"
STUDIES = {"Nakamura": "nakamura.yaml", "Canadian": "canadian-1973.yaml"}


def ratios(study_name: str, method: str) -> Iterator[float]:
    """Yield the predicted over the measured loss for each run."""
    for line in load_case(PUBLISHED / STUDIES[study_name]).lines:
        study = LiquidStudy(
            line.model_copy(update={"method": "auto" if method == "water" else method}), STANDARD_GRAVITY
        )
        for gauge in (Gauge(study, row) for row in line.measurements):
            water = plain_water(gauge.row.temperature or line.fluid.temperature)
            yield gauge.loss(water if method == "water" else study.fluid) / gauge.measured_loss


def calibrated_ratios() -> Iterator[float]:
    """Yield those ratios for Nakamura's batches, each calibrated on its first run, which is left out."""
    line: Line = load_case(PUBLISHED / STUDIES["Nakamura"]).lines[0]
    for _, batch in groupby(line.measurements, lambda row: row.dry_matter):
        first, *others = batch
        update = {"method": "auto", "measurements": (first,), "calibrate": True}
        study = apply_readings(LiquidStudy(line.model_copy(update=update), STANDARD_GRAVITY)).study
        for gauge in (Gauge(study, row) for row in others):
            yield gauge.loss(study.fluid) / gauge.measured_loss


def median_error(values: list[float]) -> float:
    return statistics.median(abs(ratio - 1) for ratio in values)


def covered(values: list[float]) -> int:
    return sum(ratio * (1 + SLURRY_MARGIN) >= 1 for ratio in values)


def tables() -> str:
    rows = [
        "| Method | Median error, all 55 | Nakamura, 26 | Canadian, 29 | Lowest ratio | Covered by 25 % |",
        "|---|---|---|---|---|---|",
    ]
    for method in (*METHODS, "water"):
        by_study = [list(ratios(name, method)) for name in STUDIES]
        pooled = by_study[0] + by_study[1]
        errors = " | ".join(f"{100 * median_error(values):.0f} %" for values in (pooled, *by_study))
        name = "as water" if method == "water" else f"`{method}`"
        rows.append(f"| {name} | {errors} | {min(pooled):.2f} | {covered(pooled)} |")
    after = list(calibrated_ratios())
    close = sum(abs(ratio - 1) <= 0.25 for ratio in after)
    rows += [
        "",
        "| After calibration | Runs | Median error | Within 25 % |",
        "|---|---|---|---|",
        f"| `auto` | {len(after)} | {100 * median_error(after):.1f} % | {close} |",
    ]
    return "\n".join(rows)


if __name__ == "__main__":
    print(tables())
