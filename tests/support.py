"""Small cases to test with. A line is a dict in the shape of a case file."""

import copy
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

import pytest
import yaml

import reportgen
from reportgen.engine.calculate import Calculation

ROOT = Path(__file__).parent.parent
SHIPPED = sorted(ROOT.glob("cases/*/[!_]*.yaml"))
JOBS = [path for path in SHIPPED if path.parent.name == "jobs"]
RELEASES = [ROOT / "tests" / "released" / commit for commit in ("e494c6e", "e988de1")]
RELEASED, SECOND_RELEASE = RELEASES
G = 9.80665

WATER = {"type": "water", "temperature": "20 °C"}
CATTLE = {"type": "cattle-slurry", "dry_matter": "7 %", "temperature": "10 °C", "density": "1020 kg/m3"}
# The same, as if it had been measured: its likely range is narrow.
KNOWN_CATTLE = {
    "type": "slurry-table",
    "table": [
        {"dry_matter": f"{x} %", "consistency": f"{k} Pa.s^n", "flow_index": n}
        for x, k, n in ((4, 0.29, 0.517), (7, 2.26, 0.415), (8, 3.69, 0.393))
    ],
    "dry_matter": "7 %",
    "density": "1020 kg/m3",
}
PASTE = {"type": "bingham", "yield_stress": "20 Pa", "viscosity": "50 mPa.s", "density": "1000 kg/m3"}
LOBE = {
    "pump": "displacement",
    "flow": "60 m3/h",
    "max_pressure": "8 bar",
    "efficiency": "60 %",
    "npsh": "2 m",
}
DRAIN = {"name": "New", "bore": "5 cm", "length": "200 m", "spacing": "10 m", "fall": "20 cm"}
HILL = [{"distance": f"{x} m", "elevation": f"{z} m"} for x, z in ((0, 0), (50, 6), (100, 0))]
MOUNTAIN = [{"distance": f"{x} m", "elevation": f"{z} m"} for x, z in ((0, 0), (50, 20), (100, 0))]


def sampled(values, count):
    """Return a seeded series as parameters. `make test` runs the first `count`, and `make test-all` all."""
    return [*values[:count], *(pytest.param(value, marks=pytest.mark.exhaustive) for value in values[count:])]


def newtonian(viscosity="1 mPa.s", density="1000 kg/m3"):
    return {"type": "newtonian", "viscosity": viscosity, "density": density}


def pipe(length="100 m", spec="PVC 125 PN10", **keys):
    return {"pipe": spec, "length": length, **keys}


def smooth(bore="100 mm", **keys):
    return {"bore": bore, "roughness": "0 mm", **keys}


def centrifugal(*points, **keys):
    """From pairs of m³/h and m."""
    curve = [{"flow": f"{flow} m3/h", "head": f"{head} m"} for flow, head in points]
    return {"pump": "centrifugal", "curve": curve, "npsh": "2 m", **keys}


def line(*route, fluid=WATER, **keys):
    return copy.deepcopy({"name": "Line", "fluid": fluid, "route": list(route), **keys})


def document(*lines, **keys):
    return {"format": 1, "language": "en", "project": {"title": "Test"}, "lines": list(lines), **keys}


def write(path, case):
    path.parent.mkdir(parents=True, exist_ok=True)
    text = case if isinstance(case, str) else yaml.safe_dump(case, allow_unicode=True, sort_keys=False)
    path.write_text(text, encoding="utf-8")
    return path


def load(case):
    with tempfile.TemporaryDirectory() as folder:
        return reportgen.load_case(write(Path(folder, "case.yaml"), case))


def results(*lines, **keys):
    return reportgen.calculate(load(document(*lines, **keys)))


def solve(*route, **keys):
    """Return the result of a line with its remedies, but without the advice on sizes, which is slow."""
    return results(line(*route, **{"brief": True} | keys)).lines[0]


def judged(design):
    """Return the result of a line without remedies or other advice, for a test that looks at neither."""
    return Calculation(load(document(design))).results(with_advice=False).lines[0]


def judge(*route, **keys):
    return judged(line(*route, **keys))


def check(part, id):
    return next((check for check in part.checks if check.id == id), None)


def refusal(case):
    with pytest.raises(reportgen.CaseError) as caught:
        reportgen.load_case(case) if isinstance(case, Path) else load(case)
    return caught.value


def codes(case):
    return [fault.problem.code.removeprefix("input.") for fault in refusal(case).faults]


def shipped(name):
    return _calculated(
        name if isinstance(name, Path) else next(path for path in SHIPPED if path.stem == name)
    )


@cache
def _calculated(path):
    return reportgen.calculate(reportgen.load_case(path))


BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
# Without these it calls home.
BROWSER_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
COMMAND = [sys.executable, "-m", "reportgen"]


def cli(*arguments, **options):
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, **options)


def node(name, elevation=0, **keys):
    return {"name": name, "elevation": f"{elevation} m", **keys}


def tank(name="R", elevation=0, pressure="0 bar"):
    return node(name, elevation, pressure=pressure)


def link(start, end, element=None):
    return {"from": start, "to": end, **(element or pipe())}


def network(nodes, links, fluid=WATER, **keys):
    return copy.deepcopy({"name": "Network", "fluid": fluid, "nodes": nodes, "links": links, **keys})


def solve_network(nodes, links, **keys):
    return results(networks=[network(nodes, links, **keys)]).networks[0]


def by_name(parts):
    return {part.name: part for part in parts}
