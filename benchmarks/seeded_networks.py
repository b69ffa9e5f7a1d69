"""Invented networks, drawn from a seed. Each is a dict in the shape of a case file's network."""

import math
import random
from typing import Any

Design = dict[str, Any]

_SLURRIES = (
    lambda draw: {"type": "cattle-slurry", "dry_matter": f"{draw.uniform(3, 10):.1f} %"},
    lambda draw: {"type": "pig-slurry", "dry_matter": f"{draw.uniform(3, 9):.1f} %"},
    lambda draw: {"type": "hen-slurry", "dry_matter": f"{draw.uniform(15, 20):.1f} %"},
    lambda draw: {
        "type": "bingham",
        "yield_stress": f"{draw.uniform(1, 30):.1f} Pa",
        "viscosity": f"{draw.uniform(5, 100):.0f} mPa.s",
        "density": "1030 kg/m3",
    },
    lambda draw: {
        "type": "herschel-bulkley",
        "yield_stress": f"{draw.uniform(1, 20):.1f} Pa",
        "consistency": f"{draw.uniform(0.1, 3):.2f} Pa.s^n",
        "flow_index": round(draw.uniform(0.3, 0.9), 2),
        "density": "1030 kg/m3",
    },
)


def _pairs(draw: random.Random, size: int, loops: int) -> list[tuple[int, int]]:
    """Return a tree that grows from its newest nodes, and links that close loops in it."""
    pairs = [(draw.randrange(max(node - 4, 0), node), node) for node in range(1, size)]
    for _ in range(loops):
        first = draw.randrange(size - 1)
        pairs.append((first, draw.randrange(first + 1, min(first + 12, size))))
    return pairs


def _pump(name: str, flow: float, head: float) -> Design:
    shape = ((0, 1.3), (0.5, 1.22), (1, 1), (1.5, 0.65), (2, 0.15))
    curve = [{"flow": f"{x * flow:.1f} m3/h", "head": f"{y * head:.1f} m"} for x, y in shape]
    return {"name": name, "pump": "centrifugal", "curve": curve, "npsh": "2 m", "efficiency": "60 %"}


def _pipe(draw: random.Random, bore: float, zeta: bool) -> Design:
    named = draw.sample(["bend-90", "gate-valve", "bend-45"], draw.randrange(3))
    return {
        "pipe": {
            "bore": f"{bore:.0f} mm",
            "material": "pvc",
            "wall": f"{bore / 18:.1f} mm",
            "rating": "16 bar",
        },
        "length": f"{draw.uniform(20, 300):.0f} m",
        "fittings": [{"type": "custom", "zeta": round(draw.uniform(0, 4), 1)}] if zeta else named,
    }


def network(seed: int, fluid: Design, size: int | None = None, zeta: bool = False) -> Design:
    """Return a network with loops, check valves, pumps in parallel or series, and all kinds of outlet."""
    draw = random.Random(seed)
    size = size or draw.randint(4, 30)
    nodes: list[Design] = [
        {"name": f"N{index}", "elevation": f"{draw.uniform(0, 8):.1f} m"} for index in range(size)
    ]
    total, outlets = draw.uniform(60, 200), draw.sample(range(1, size), max(size // 3, 1))
    for index in outlets:
        nodes[index]["demand"] = f"{total / len(outlets) * draw.uniform(0.5, 1.5):.2f} m3/h"
        if draw.random() < 0.4:
            nodes[index]["at_pressure"] = f"{draw.uniform(1, 4):.1f} bar"
    bore, links = 1000 * math.sqrt(4 * total / 3600 / 1.2 / math.pi), list[Design]()

    def link(start: str, end: str, keys: Design) -> None:
        links.append({"name": f"L{len(links)}", "from": start, "to": end} | keys)

    for number, (start, end) in enumerate(_pairs(draw, size, draw.randint(0, size // 2))):
        pipe = _pipe(draw, bore * draw.uniform(0.6, 1.1), zeta)
        if number >= size - 1 and draw.random() < 0.2:
            pipe["fittings"].append(
                {"type": "swing-check-valve", "zeta": 1.5} if zeta else "swing-check-valve"
            )
        elif draw.random() < 0.5:
            start, end = end, start
        link(f"N{start}", f"N{end}", pipe)
    kind, head = draw.choice(["mains", "one", "parallel", "series"]), draw.uniform(40, 70)
    nodes.append(
        {"name": "R", "elevation": "2 m", "pressure": f"{head / 10 if kind == 'mains' else 0:.1f} bar"}
    )
    if kind == "mains":
        link("R", "N0", _pipe(draw, bore, zeta))
    elif kind == "series":
        nodes.append({"name": "B", "elevation": "2 m"})
        link("R", "B", _pump("P1", total, head / 2))
        link("B", "N0", _pump("P2", 1.1 * total, head / 2))
    else:
        link("R", "N0", _pump("P1", total if kind == "one" else 0.7 * total, head))
        if kind == "parallel":
            link("R", "N0", _pump("P2", 0.5 * total, head * draw.uniform(0.85, 1.05)))
    for name, keys in (("T", {"pressure": "0 bar"}), ("O", {"outfall": True})):
        if draw.random() < 0.4:
            nodes.append({"name": name, "elevation": f"{draw.uniform(0.4, 1.1) * head:.1f} m"} | keys)
            link(f"N{draw.randrange(size)}", name, _pipe(draw, bore / 2, zeta) | {"length": "250 m"})
    return {"name": "Network", "fluid": fluid, "checks": False, "nodes": nodes, "links": links}


def water_network(seed: int, size: int | None = None) -> Design:
    return network(seed, {"type": "water", "temperature": "10 °C"}, size, zeta=seed % 2 == 0)


def slurry_network(seed: int, size: int | None = None) -> Design:
    return network(seed, _SLURRIES[seed % len(_SLURRIES)](random.Random(-seed)), size)


def grid(links: int, fluid: Design, checks: bool) -> Design:
    """Return a square mesh of so many links, fed by a pump at one corner. Every fourth node draws."""
    draw, side = random.Random(links), math.ceil((1 + math.sqrt(2 * links - 1)) / 2)
    cells = [(x, y) for x in range(side) for y in range(side)]
    nodes: list[Design] = [
        {"name": f"N{x}.{y}", "elevation": f"{draw.uniform(0, 3):.1f} m"} for x, y in cells
    ]
    for node in (drawing := nodes[3::4]):
        node["demand"] = f"{100 / len(drawing):.4f} m3/h"
    pairs = [((x, y), end) for x, y in cells for end in ((x + 1, y), (x, y + 1)) if max(end) < side]
    # The rows and the first column keep it whole.
    spare = [pair for pair in pairs if pair[0][0] == pair[1][0] > 0]
    dropped = set(draw.sample(spare, len(pairs) + 1 - links))
    mesh = [
        {"from": "N{}.{}".format(*start), "to": "N{}.{}".format(*end), "pipe": "PVC 160 PN16"}
        | {"length": f"{draw.uniform(30, 90):.0f} m", "fittings": ["bend-90"]}
        for start, end in pairs
        if (start, end) not in dropped
    ]
    return {
        "name": "Grid",
        "fluid": fluid,
        "checks": checks,
        "nodes": [{"name": "R", "elevation": "1 m", "pressure": "0 bar"}, *nodes],
        "links": [{"from": "R", "to": "N0.0"} | _pump("P", 100, 50), *mesh],
    }


def comb(links: int, fluid: Design, checks: bool) -> Design:
    """Return one long main with a short branch to a tap at every node, where a wave has furthest to go."""
    nodes, pieces, count = [{"name": "M0", "pressure": "6 bar"}], [], links // 2
    for number in range(1, count + 1):
        nodes += {"name": f"M{number}"}, {"name": f"T{number}", "demand": f"{60 / count:.4f} m3/h"}
        pieces.append(
            {"from": f"M{number - 1}", "to": f"M{number}", "pipe": "PVC 200 PN16", "length": "10 m"}
        )
        pieces.append({"from": f"M{number}", "to": f"T{number}", "pipe": "PE100 32 PN16", "length": "8 m"})
    return {"name": "Comb", "fluid": fluid, "checks": checks, "nodes": nodes, "links": pieces}


def as_network(line: Design) -> Design:
    """Return a network with a link for each element of a line that ends in the open air."""
    nodes: list[Design] = [
        {"name": "N0", "elevation": "0 m", "pressure": line.get("inlet_pressure", "0 bar")}
    ]
    links, level = [], 0.0
    for number, element in enumerate(line["route"], 1):
        heights = [point["elevation"] for point in element.get("profile", ())] or [
            "0",
            element.get("rise", "0"),
        ]
        level += float(heights[-1].split()[0]) - float(heights[0].split()[0])
        nodes.append({"name": f"N{number}", "elevation": f"{level:.4f} m"})
        links.append({"from": f"N{number - 1}", "to": f"N{number}"} | element)
    is_drawn = "flow" in line and not any("pump" in element for element in line["route"])
    nodes[-1] |= {"demand": line["flow"]} if is_drawn else {"outfall": True}
    left_out = ("route", "inlet_pressure", "brief", *(["flow"] if is_drawn else []))
    return {key: value for key, value in line.items() if key not in left_out} | {
        "nodes": nodes,
        "links": links,
    }
