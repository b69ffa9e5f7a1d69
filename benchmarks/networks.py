"""Networks against EPANET: `python -m benchmarks.networks`, or with `speed` against the clock."""

import resource
import sys
import tempfile
import time
import warnings
from pathlib import Path
from statistics import fmean, median
from typing import Any, NamedTuple

from reportgen.hydraulics.network.edges import first_losses

from benchmarks.seeded import Design, case_of
from benchmarks.seeded_networks import comb, grid, water_network
from reportgen import calculate
from reportgen.export.command import export_epanet
from reportgen.hydraulics.losses import cached_pipe_flow

GRAVITY = 9.80665


class Opinion(NamedTuple):
    """By name: flows in m³/s, and pressures in metres of the liquid. `seconds` is for reading and solving."""

    flows: dict[str, float]
    pressures: dict[str, float]
    seconds: float


def by_epanet(file: Path) -> Opinion:
    from epanet import toolkit

    project, start = toolkit.createproject(), time.perf_counter()
    # It warns of a pump that stands against a higher head.
    with warnings.catch_warnings(action="ignore"):
        toolkit.open(project, str(file), str(file.with_suffix(".rpt")), "")
        toolkit.openH(project)
        toolkit.initH(project, 0)
        toolkit.runH(project)
    seconds = time.perf_counter() - start
    links, nodes = (
        range(1, toolkit.getcount(project, it) + 1) for it in (toolkit.LINKCOUNT, toolkit.NODECOUNT)
    )
    flows = {
        toolkit.getlinkid(project, at): toolkit.getlinkvalue(project, at, toolkit.FLOW) / 3600 for at in links
    }
    pressures = {
        toolkit.getnodeid(project, at): toolkit.getnodevalue(project, at, toolkit.PRESSURE) for at in nodes
    }
    toolkit.deleteproject(project)
    return Opinion(flows, pressures, seconds)


def second_opinion(case: Any, **choice: str) -> Opinion:
    with tempfile.TemporaryDirectory() as folder:
        export_epanet(case, file := Path(folder, "case.inp"), **choice)
        return by_epanet(file)


def differences(design: Design) -> tuple[float, float]:
    """The largest in a link's flow and in a node's pressure, as shares of EPANET's.

    A flow counts as at least a tenth of the network's, since that in a balanced loop is a small difference.
    """
    case = case_of(design)
    ours, theirs = calculate(case).networks[0], second_opinion(case)
    flows = (
        abs(it.flow - theirs.flows[it.name]) / max(abs(theirs.flows[it.name]), ours.flow / 10)
        for it in ours.links
    )
    free = (it for it in ours.nodes if not it.given.is_held and not it.given.outfall)
    pressures = (
        abs((it.pressure or 0) / (ours.fluid.density * GRAVITY) / theirs.pressures[it.name] - 1)
        for it in free
    )
    return max(flows), max(pressures)


def timed(case: Any) -> float:
    """Without what an earlier round left in the caches, which would favour the smaller network."""
    cached_pipe_flow.cache_clear()
    first_losses.cache_clear()
    start = time.perf_counter()
    calculate(case)
    return time.perf_counter() - start


def scaling() -> None:
    fluids = {
        "water": {"type": "water"},
        "cattle slurry": {"type": "cattle-slurry", "dry_matter": "7 %"},
        "Bingham": {
            "type": "bingham",
            "yield_stress": "10 Pa",
            "viscosity": "20 mPa.s",
            "density": "1030 kg/m3",
        },
    }
    calculate(case_of(grid(80, fluids["water"], checks=True)))
    shapes = [(f"mesh, {name}", grid, it) for name, it in fluids.items()]
    for name, shape, fluid in [*shapes, ("row of taps, water", comb, fluids["water"])]:
        for checks in (False, True):
            cases = [case_of(shape(size, fluid, checks)) for size in (100, 1000)]
            # The small one before and after, so that a machine whose speed drifts slows both alike.
            turns = []
            for _ in range(1 if checks else 3):
                times = [timed(cases[it]) for it in (0, 0, 1, 0, 0)]
                turns.append((times.pop(2), fmean(times)))
            large, small = map(median, zip(*turns, strict=True))
            sizes = " to ".join(str(len(it.networks[0].links)) for it in cases)
            said = f"{name}, {'all checks' if checks else 'no checks'}, {sizes} links: {large / small:.1f} x"
            if name == "mesh, water" and not checks:
                said += f"; {large / min(second_opinion(cases[1]).seconds for _ in range(5)):.0f} x EPANET"
            print(f"{said} ({small:.2f} and {large:.2f} s)", flush=True)
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000:.0f} MB")


def agreement() -> None:
    flows, pressures = zip(*(differences(water_network(seed)) for seed in range(100)), strict=True)
    print(
        f"100 water networks against EPANET, at most: flows {max(flows):.1%}, pressures {max(pressures):.1%}"
    )


if __name__ == "__main__":
    scaling() if "speed" in sys.argv[1:] else agreement()
