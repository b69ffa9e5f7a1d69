"""Invented lines, drawn from a seed. Each is a dict in the shape of a case file's line."""

import math
import random
import tempfile
from pathlib import Path
from typing import Any

import yaml

from reportgen import load_case
from reportgen.case.model import Case
from reportgen.catalog.pipes import pipes
from reportgen.engine.calculate import Calculation
from reportgen.physics.pumps import MOTORS
from reportgen.results.line import LineResult

Design = dict[str, Any]


def case_of(design: Design) -> Case:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.yaml")
        key = "networks" if "nodes" in design else "lines"
        document = {"format": 1, "language": "en", "project": {"title": "Invented"}, key: [design]}
        path.write_text(yaml.safe_dump(document, allow_unicode=True), "utf-8")
        return load_case(path)


def worked(design: Design, with_advice: bool = False) -> LineResult:
    return Calculation(case_of(design)).results(with_advice).lines[0]


def _nearest_pipe(material: str, rating: float, flow: float, velocity: float) -> str:
    bore = math.sqrt(4 * flow / 3600 / velocity / math.pi)
    like = (spec for spec in pipes().values() if (spec.material, spec.rating) == (material, rating * 1e5))
    return min(like, key=lambda spec: abs(spec.bore - bore)).name


def _profile(draw: random.Random, length: int, rise: float, hills: float) -> list[dict[str, str]]:
    heights = [0, *(rise * step / 5 + draw.uniform(-hills, hills) for step in range(1, 5)), rise]
    return [
        {"distance": f"{length * step / 5:.1f} m", "elevation": f"{height:.2f} m"}
        for step, height in enumerate(heights)
    ]


def _centrifugal(flow: float, head: float) -> Design:
    """Return a pump with its best efficiency at this flow and head."""
    shape = (0, 1.25, 0, 2), (0.5, 1.19, 52, 2), (1, 1, 68, 3), (1.5, 0.69, 55, 5), (1.9, 0.31, 25, 8)
    curve = [
        {
            "flow": f"{x * flow:.1f} m3/h",
            "head": f"{y * head:.1f} m",
            "efficiency": f"{e} %",
            "npsh": f"{n} m",
        }
        for x, y, e, n in shape
    ]
    return {"pump": "centrifugal", "curve": curve, "curve_speed": "1450 rpm"}


def ordinary_design(seed: int) -> Design:
    """Return a contractor's first draft: a pipe for a usual velocity, and a pump for what that needs."""
    draw = random.Random(seed)
    kind = draw.choices(["displacement", "centrifugal", "hose", "mains"], [8, 7, 3, 2])[0]
    animal = draw.choice(["cattle", "cattle", "pig"] + ["water"] * (kind == "centrifugal"))
    fluid: Design = {"type": "water"}
    if kind != "mains" and animal != "water":
        dry_matter = draw.uniform(4, 7.5) if animal == "cattle" else draw.uniform(3, 6.5)
        fluid = {"type": f"{animal}-slurry", "dry_matter": f"{dry_matter:.1f} %"}
    length, flow = draw.randrange(60, 900, 10), draw.randrange(25, 110, 5)
    rise, hills = draw.uniform(0, 8), draw.choice([0, 0, 0, 0.5, 1.5, 3])
    spec: Any = _nearest_pipe(
        draw.choice(["pvc", "pe100"]), draw.choice([10, 10, 10, 16]), flow, draw.uniform(0.9, 1.8)
    )
    if draw.random() < 0.15 and spec.startswith("PVC"):
        spec = spec.rpartition(" ")[0] + " PN6"
    if kind == "hose":
        length, flow, rise = draw.randrange(400, 1300, 100), draw.randrange(90, 160, 10), rise / 3
        spec = {
            "bore": f"{draw.choice([127, 152])} mm",
            "roughness": "0.05 mm",
            "rating": "14 bar",
            "lay_flat": True,
        }
    elif kind == "mains":
        flow, spec = draw.randrange(2, 9), "PE100 63 PN10"
    main = {"pipe": spec, "length": f"{length} m", "profile": _profile(draw, length, rise, hills)}
    main["fittings"] = [{"type": "bend-90", "count": draw.randint(1, 6)}, "gate-valve", "exit"]
    design = {"name": f"Seed {seed}", "fluid": fluid, "brief": True, "route": [main]}
    design |= draw.choice(
        [{}, {"interlocked": True}, *({"closing_time": f"{seconds} s"} for seconds in (5, 10, 20, 30))]
    )
    if kind == "mains":
        design.pop("interlocked", None)
        return design | {"flow": f"{flow} m3/h", "inlet_pressure": f"{draw.uniform(2.5, 4):.1f} bar"}

    unpumped = worked(
        {"name": "Bare", "fluid": fluid, "route": [main], "flow": f"{flow} m3/h", "checks": False}
    )
    needed = max(unpumped.required_pressure, 0.3e5)
    lift = (
        draw.uniform(-2, 3)
        if kind == "displacement"
        else draw.uniform(-2, 0)
        if kind == "hose"
        else draw.uniform(-3, 1)
    )
    if kind == "displacement":
        relief = max(math.ceil(1.3 * needed / 1e5 + 1), draw.choice([4, 6]))
        pump = {
            "pump": kind,
            "flow": f"{flow} m3/h",
            "max_pressure": f"{relief} bar",
            "efficiency": "60 %",
            "npsh": "3 m",
        }
    else:
        pump = _centrifugal(flow, max(needed / 1e4 + lift, 3) * draw.uniform(0.95, 1.2))
    if draw.random() < 0.5:
        guess = draw.uniform(1.4, 2.2) * (needed + 1e4 * max(lift, 0)) * flow / 3600 / 0.6
        pump["power"] = f"{next(size for size in MOTORS if size >= guess) / 1000} kW"
    suction = {
        "pipe": _nearest_pipe("pvc", 10, flow, 0.9),
        "length": "5 m",
        "rise": f"{lift:.1f} m",
        "fittings": ["inlet"],
    }
    return design | {"route": [suction, pump, main]}


def water_main(seed: int) -> Design:
    """Return a main of one or two materials, fed by a tank or a pump, with a valve at the end."""
    draw = random.Random(seed)
    velocity, bore = draw.uniform(0.5, 2), draw.choice([80, 100, 150, 200])
    walls = {"pvc": (3.0, 24), "pe100": (1.1, 13), "steel": (210, 24)}
    route: list[Design] = []
    for material in draw.sample(sorted(walls), draw.choice([1, 1, 2])):
        modulus, ratio = walls[material]
        spec = {"bore": f"{bore} mm", "wall": f"{bore / ratio:.1f} mm", "modulus": f"{modulus} GPa"}
        spec |= {"material": material, "rating": "16 bar"}
        route.append(
            {
                "pipe": spec,
                "length": f"{draw.randrange(100, 1200, 10)} m",
                "rise": f"{draw.uniform(0, 8):.1f} m",
            }
        )
    route[-1]["fittings"] = ["gate-valve", "exit"]
    flow = velocity * math.pi * (bore / 1000) ** 2 / 4 * 3600
    design = {"name": f"Seed {seed}", "fluid": {"type": "water"}, "checks": False, "route": route}
    needed = worked(design | {"flow": f"{flow:.2f} m3/h"}).required_pressure
    design["closing_time"] = f"{draw.choice([0, 1, 3, 5, 10, 30])} s"
    if draw.random() < 0.5:
        return design | {
            "flow": f"{flow:.2f} m3/h",
            "inlet_pressure": f"{needed + draw.uniform(1e4, 3e5):.0f} Pa",
        }
    shares = [step / 4 for step in range(8)]
    curve = [
        {"flow": f"{x * flow:.2f} m3/h", "head": f"{needed / 9804 * (4 - x * x) / 3:.3f} m"} for x in shares
    ]
    return design | {"route": [{"pump": "centrifugal", "curve": curve}, *route]}
