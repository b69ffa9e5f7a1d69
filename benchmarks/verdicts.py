"""How the checks fall on seeded ordinary designs, and whether those that pass are safe with any slurry.

Prints the figures of docs/validation.md.
"""

import random
from collections import Counter
from collections.abc import Iterator

from benchmarks.seeded import Design, case_of, ordinary_design, worked
from reportgen.checks.check import LiquidCheck
from reportgen.checks.rating import highest_loading
from reportgen.checks.registry import all_checks
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.transient.events import transient_of
from reportgen.hydraulics.transient.plan import events_of
from reportgen.results.line import LineResult

DESIGNS = 200
STATUSES = ("pass", "warn", "fail", "skipped")
# The first lies about where a slurry turns as thin as water.
_THINNEST, _THICKEST = 0.01, 10.0
_SLURRIES_A_DESIGN = 3


def table() -> str:
    counts: Counter[tuple[str, str]] = Counter()
    for seed in range(DESIGNS):
        line = worked(ordinary_design(seed))
        counts["The verdict", line.verdict] += 1
        counts.update((f"`{check.id}`", check.status) for check in line.checks)
    names = [
        name
        for name in ("The verdict", *(f"`{id}`" for id in all_checks(LiquidCheck)))
        if counts[name, "pass"] or counts[name, "warn"]
    ]
    rows = [
        f"| {name} | {' | '.join(str(counts[name, status] or '') for status in STATUSES)} |" for name in names
    ]
    return "\n".join(["| | Pass | Warn | Fail | Skipped |", "|---|---|---|---|---|", *rows])


def peak_shares(seed: int) -> Iterator[float]:
    """Yield peaks as shares of their limits, if a slurry design that does not fail gets other slurries.

    Every other design leaves its closing time to the program.
    """
    design, draw = ordinary_design(seed), random.Random(-seed)
    left_out = ("closing_time", "interlocked") if seed % 2 else ()
    design = {key: value for key, value in design.items() if key not in left_out}
    if design["fluid"]["type"] == "water" or (line := worked(design)).verdict == "fail":
        return
    for _ in range(_SLURRIES_A_DESIGN):
        # Most draws are thick, where the set is coarsest.
        thickness = _THINNEST * (_THICKEST / _THINNEST) ** (draw.random() ** 0.5)
        yield from _shares(_with_slurry(design, line, thickness))


def _with_slurry(design: Design, line: LineResult, thickness: float) -> Design:
    """Return the design under its printed closing time, with its slurry's stresses multiplied."""
    fluid = {
        "type": "power-law",
        "consistency": f"{thickness * line.fluid.consistency:.8f} Pa.s^n",
        "flow_index": line.fluid.flow_index,
        "density": f"{line.fluid.density:.1f} kg/m3",
    }
    closing = (
        {"interlocked": True} if line.closing_time is None else {"closing_time": f"{line.closing_time} s"}
    )
    return design | closing | {"fluid": fluid, "margin": "0 %"}


def _shares(design: Design) -> Iterator[float]:
    """Yield each event's share on the expected fluid, with the pump slowed until its relief valve shuts."""
    case = case_of(design)
    study = LiquidStudy(case.lines[0], case.gravity)
    if study.expected.opens_relief:
        if (flow := 0.8 * 3600 * study.expected.flow) > 1:
            route = [
                part | {"flow": f"{flow:.2f} m3/h"} if "pump" in part else part for part in design["route"]
            ]
            yield from _shares(design | {"route": route})
        return
    for transient in filter(None, (transient_of(study, event) for event in events_of(study))):
        expected = (envelope for envelope in transient.envelopes if envelope.scenario is study.expected)
        loads = [(envelope.scenario.fluid.temperature, envelope.highest) for envelope in expected]
        if loads:
            yield highest_loading(study.pipework, loads, in_surge=True).share


if __name__ == "__main__":
    print(table())
    shares = [share for seed in range(DESIGNS) for share in peak_shares(seed)]
    print(f"\nOf {len(shares)} peaks, the highest is {max(shares):.1%} of its limit.")
