"""Networks against EPANET: `python -m benchmarks.networks`, or with `speed` against the clock."""

import resource
import sys
import tempfile
import time
import warnings
from pathlib import Path
from statistics import fmean, median
from typing import Any, NamedTuple

from benchmarks.seeded import Design, case_of
from benchmarks.seeded_networks import comb, grid, water_network
from reportgen import calculate
from reportgen.export.command import export_epanet
from reportgen.hydraulics.losses import cached_pipe_flow

GRAVITY = 9.80665


class Opinion(NamedTuple):
    """EPANET's flows in m³/s and pressures in metres of the liquid, by name, and the time that it took."""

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
        range(1, toolkit.getcount(project, count) + 1) for count in (toolkit.LINKCOUNT, toolkit.NODECOUNT)
    )
    flows = {
        toolkit.getlinkid(project, index): toolkit.getlinkvalue(project, index, toolkit.FLOW) / 3600
        for index in links
    }
    pressures = {
        toolkit.getnodeid(project, index): toolkit.getnodevalue(project, index, toolkit.PRESSURE)
        for index in nodes
    }
    toolkit.deleteproject(project)
    return Opinion(flows, pressures, seconds)


def second_opinion(case: Any, **choice: str) -> Opinion:
    with tempfile.TemporaryDirectory() as folder:
        export_epanet(case, file := Path(folder, "case.inp"), **choice)
        return by_epanet(file)


def differences(design: Design) -> tuple[float, float]:
    """Return the largest difference in a link's flow and in a node's pressure, as shares of EPANET's.

    A flow counts as at least a tenth of the network's, since that in a balanced loop is a small difference.
    """
    case = case_of(design)
    ours, theirs = calculate(case).networks[0], second_opinion(case)
    flows = (
        abs(link.flow - theirs.flows[link.name]) / max(abs(theirs.flows[link.name]), ours.flow / 10)
        for link in ours.links
    )
    free = (node for node in ours.nodes if not node.given.is_held and not node.given.outfall)
    pressures = (
        abs((node.pressure or 0) / (ours.fluid.density * GRAVITY) / theirs.pressures[node.name] - 1)
        for node in free
    )
    return max(flows), max(pressures)


def timed(case: Any) -> float:
    """Return the seconds that it takes with empty caches, since full ones favour the smaller network."""
    cached_pipe_flow.cache_clear()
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
    shapes = [(f"mesh, {name}", grid, fluid) for name, fluid in fluids.items()]
    for name, shape, fluid in [*shapes, ("row of taps, water", comb, fluids["water"])]:
        for checks in (False, True):
            cases = [case_of(shape(size, fluid, checks)) for size in (100, 1000)]
            # The small one before and after, so that a machine whose speed drifts slows both alike.
            turns = []
            for _ in range(1 if checks else 3):
                times = [timed(cases[index]) for index in (0, 0, 1, 0, 0)]
                turns.append((times.pop(2), fmean(times)))
            large, small = map(median, zip(*turns, strict=True))
            sizes = " to ".join(str(len(case.networks[0].links)) for case in cases)
            summary = (
                f"{name}, {'all checks' if checks else 'no checks'}, {sizes} links: {large / small:.1f} x"
            )
            if name == "mesh, water" and not checks:
                summary += f"; {large / min(second_opinion(cases[1]).seconds for _ in range(5)):.0f} x EPANET"
            print(f"{summary} ({small:.2f} and {large:.2f} s)", flush=True)
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000:.0f} MB")


def agreement() -> None:
    flows, pressures = zip(*(differences(water_network(seed)) for seed in range(100)), strict=True)
    print(
        f"100 water networks against EPANET, at most: flows {max(flows):.1%}, pressures {max(pressures):.1%}"
    )


if __name__ == "__main__":
    scaling() if "speed" in sys.argv[1:] else agreement()
