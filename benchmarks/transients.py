"""Closure peaks against a peer and against a finer step. Prints a table of docs/validation.md."""

import statistics
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.peer import peak_at_valve
from benchmarks.seeded import case_of, ordinary_design, water_main, worked
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.transient.envelope import Envelope, envelope_of, histories
from reportgen.hydraulics.transient.plan import events_of, plans_of
from reportgen.hydraulics.transient.solver import simulate
from reportgen.units import STANDARD_GRAVITY

DOCS = Path(__file__).parent.parent / "docs" / "validation.md"
WATER_MAINS, ORDINARY_DESIGNS = 100, 200


class Differences(NamedTuple):
    """Unsigned relative differences between peaks. The lines in which the column parts are kept apart."""

    against_peer: list[float]
    halved: list[float]
    parted_first_blow: list[float]
    parted_against_peer: list[float]
    parted_halved: list[float]


def closures(studies: Sequence[LiquidStudy], finer: int = 1) -> list[list[Envelope]]:
    """Return for each study the envelopes of its main closure on all fluids. `finer` divides the step."""
    by_study = [
        [setup for batch in plans_of(study, "closure")[0].in_full() for setup in batch.setups(finer)]
        for study in studies
    ]
    waves = iter(simulate([setup.system for setups in by_study for setup in setups]))
    return [[envelope_of(setup, next(waves)) for setup in setups] for setups in by_study]


def peak(envelopes: Sequence[Envelope]) -> float:
    return max(float(envelope.highest.max()) for envelope in envelopes)


def measured(mains: int = WATER_MAINS, ordinary: int = ORDINARY_DESIGNS) -> Differences:
    """Return the differences on this many seeded water mains and ordinary designs."""
    designs = [*map(water_main, range(mains)), *map(ordinary_design, range(ordinary))]
    by_study = {LiquidStudy(case_of(design).lines[0], STANDARD_GRAVITY): design for design in designs}
    studies = [study for study in by_study if "closure" in events_of(study)]
    differences = Differences([], [], [], [], [])
    for study, usual, fine in zip(studies, closures(studies), closures(studies, finer=2), strict=True):
        parts = any(simulated.parted.any() for simulated in usual)
        (differences.parted_halved if parts else differences.halved).append(abs(peak(usual) / peak(fine) - 1))
        if not study.line.checks:
            (envelope,), line = usual, worked(by_study[study])
            difference = abs(envelope.highest[-1] / peak_at_valve(line, envelope.duration) - 1)
            (differences.parted_against_peer if parts else differences.against_peer).append(difference)
            if parts:
                times, pressures = next(histories([(envelope.setup, -1)]))
                until = line.given.closing_time + 2 * envelope.setup.mesh.conduits.time
                differences.parted_first_blow.append(
                    abs(pressures[times <= until].max() / peak_at_valve(line, until) - 1)
                )
    return differences


def table(differences: Differences) -> str:
    names = (
        "Against rthym-moc",
        "With half the time step",
        "Where the column parts: the first blow, against rthym-moc",
        "Where the column parts: the whole event, against rthym-moc",
        "Where the column parts: with half the time step",
    )
    rows = [
        f"| {name} | {len(values)} | {100 * statistics.median(values):.1f} % | {100 * max(values):.1f} % |"
        for name, values in zip(names, differences, strict=True)
    ]
    return "\n".join(["| Closure peak | Lines | Median difference | Largest |", "|---|---|---|---|", *rows])


if __name__ == "__main__":
    print(table(measured()))
