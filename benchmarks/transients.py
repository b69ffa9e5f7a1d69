"""Closure peaks against a peer and against a finer step. Prints a table of docs/validation.md."""

import statistics
from pathlib import Path
from typing import NamedTuple

from benchmarks.peer import peak_at_valve
from benchmarks.seeded import case_of, ordinary_design, water_main, worked
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.transient.envelope import histories
from reportgen.hydraulics.transient.events import Transient, events_of, simulated
from reportgen.units import STANDARD_GRAVITY

DOCS = Path(__file__).parent.parent / "docs" / "validation.md"
WATER_MAINS, ORDINARY_DESIGNS = 100, 200


class Differences(NamedTuple):
    """Relative and unsigned. The lines in which the column parts are kept apart."""

    against_peer: list[float]
    halved: list[float]
    parted_first_blow: list[float]
    parted_against_peer: list[float]
    parted_halved: list[float]


def peak(transient: Transient) -> float:
    return max(float(it.highest.max()) for it in transient.envelopes)


def measured() -> Differences:
    designs = [*map(water_main, range(WATER_MAINS)), *map(ordinary_design, range(ORDINARY_DESIGNS))]
    studies = [(design, LiquidStudy(case_of(design).lines[0], STANDARD_GRAVITY)) for design in designs]
    studies = [(design, study) for design, study in studies if "closure" in events_of(study)]
    tasks = [(study, "closure") for _, study in studies]
    found = Differences([], [], [], [], [])
    for (design, _), usual, fine in zip(studies, simulated(tasks), simulated(tasks, 2), strict=True):
        parts = any(it.parted.any() for it in usual.envelopes)
        (found.parted_halved if parts else found.halved).append(abs(peak(usual) / peak(fine) - 1))
        if design.get("checks") is False:
            (own,), line = usual.envelopes, worked(design)
            difference = abs(own.highest[-1] / peak_at_valve(line, own.duration) - 1)
            (found.parted_against_peer if parts else found.against_peer).append(difference)
            if parts:
                times, pressures = next(histories([(own.setup, -1)]))
                until = line.given.closing_time + 2 * usual.chain.time
                found.parted_first_blow.append(
                    abs(pressures[times <= until].max() / peak_at_valve(line, until) - 1)
                )
    return found


def table(found: Differences) -> str:
    names = (
        "Against rthym-moc",
        "With half the time step",
        "Where the column parts: the first blow, against rthym-moc",
        "Where the column parts: the whole event, against rthym-moc",
        "Where the column parts: with half the time step",
    )
    rows = [
        f"| {name} | {len(each)} | {100 * statistics.median(each):.1f} % | {100 * max(each):.1f} % |"
        for name, each in zip(names, found, strict=True)
    ]
    return "\n".join(["| Closure peak | Lines | Median difference | Largest |", "|---|---|---|---|", *rows])


if __name__ == "__main__":
    print(table(measured()))
