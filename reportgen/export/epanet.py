"""The text of an EPANET input file. Its heads and pressures are in metres of the liquid itself."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count

import numpy as np

from reportgen.errors import Unsolvable
from reportgen.export.model import Junction, Piece, model_of
from reportgen.hydraulics.components.equipment import Equipment
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.losses import pipe_losses
from reportgen.hydraulics.solution import Solution
from reportgen.messages import Message
from reportgen.version import __version__

# The first line, by which a file is known to be ours.
MARK = "; Written by reportgen"
# In m²/s: EPANET's water, 1.1e-5 ft²/s.
_UNIT_VISCOSITY = 1.1e-5 * 0.3048**2
_LONGEST_ID, _CURVE_POINTS = 31, 25
# In m: EPANET takes no roughness of zero, and a valve needs a bore.
_SMOOTH, _VALVE_BORE = 1e-9, 0.1
# A displacement pump becomes a curve from twice its pressure to none, within this share of its flow.
_STEEP = 0.01
_HOUR = 3600
_HEADS = {
    "JUNCTIONS": "ID Elevation Demand",
    "RESERVOIRS": "ID Head",
    "PIPES": "ID Node1 Node2 Length Diameter Roughness MinorLoss Status",
    "PUMPS": "ID Node1 Node2 Parameters",
    "VALVES": "ID Node1 Node2 Diameter Type Setting",
    "EMITTERS": "Junction Coefficient",
    "CURVES": "ID Flow Head",
    "STATUS": "ID Status",
    "COORDINATES": "Node X Y",
    "OPTIONS": "",
}

_Row = tuple[str, Sequence[object]]


def epanet_text(solution: Solution, title: str) -> str:
    """Raises `Unsolvable` for what EPANET would get wrong."""
    _refuse_unlike(solution)
    model, rows = model_of(solution), dict[str, list[str]]({name: [] for name in _HEADS})
    nodes, links = (_ids(it.name for it in each) for each in model)
    found = [
        *_options(solution),
        *(it for pair in zip(nodes, model.junctions, strict=True) for it in _node(*pair, solution)),
    ]
    for name, piece in zip(links, model.pieces, strict=True):
        found += _link(name, (nodes[piece.start], nodes[piece.end]), piece, solution)
    for section, cells in found:
        rows[section].append("  ".join(f"{it:.9g}" if isinstance(it, float) else str(it) for it in cells))
    density = solution.fluid.rheology.density
    lines = [
        f"{MARK} {__version__}",
        "[TITLE]",
        f"Case: {' '.join(_plain(title).replace(';', ',').split())[:70]}",
    ]
    lines.append(f"Heads and pressures are metres of the liquid, of {density:.1f} kg/m3")
    for section, own in rows.items():
        lines += ["", f"[{section}]", f";{_HEADS[section]}", *own] if own else []
    return "\n".join([*lines, "", "[END]", ""])


def _refuse_unlike(solution: Solution) -> None:
    pipework, fluid = solution.pipework, solution.fluid.rheology
    if not fluid.is_newtonian:
        raise Unsolvable("error.export.not-newtonian")
    if fluid.turbulent_factor != 1 or pipework.line.method in ("dodge-metzner", "nakamura"):
        raise Unsolvable("error.export.other-friction")
    if duct := next((pipe for pipe in pipework.pipes if not pipe.section.is_round), None):
        raise Unsolvable("error.export.duct", pipe=duct.label)
    if not solution.delivers:
        raise Unsolvable("error.export.no-duty-point")
    if solution.slack_loss:
        raise Unsolvable("error.export.slack")


def in_transition(solution: Solution) -> list[Message]:
    """The pipes for which EPANET draws a curve between laminar and turbulent friction."""
    return [
        it.pipe.label for it in solution.losses if any(2000 < each.reynolds < 4000 for each in it.stretches)
    ]


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()


def _ids(names: Iterable[str]) -> list[str]:
    """As like the names as EPANET allows, and each once."""
    ids, taken = [], set[str]()
    for name in names:
        stem = re.sub(r"[^\w.+-]+", "_", _plain(name)) or "_"
        tries = (stem[: _LONGEST_ID - len(end)] + end for end in chain([""], (f"~{it}" for it in count(2))))
        ids.append(next(it for it in tries if it.upper() not in taken))
        taken.add(ids[-1].upper())
    return ids


def _options(solution: Solution) -> Iterator[_Row]:
    fluid = solution.fluid.rheology
    viscosity = fluid.consistency / fluid.density / _UNIT_VISCOSITY
    settings = {
        "UNITS": "CMH",
        "HEADLOSS": "D-W",
        "VISCOSITY": viscosity,
        "TRIALS": 500,
        "ACCURACY": "0.00001",
    }
    yield from (("OPTIONS", it) for it in settings.items())


def _node(name: str, junction: Junction, solution: Solution) -> Iterator[_Row]:
    if junction.held is not None:
        yield "RESERVOIRS", (name, junction.level + junction.held / solution.weight)
    else:
        yield "JUNCTIONS", (name, junction.level, _HOUR * junction.demand)
    if junction.nozzle:
        flow, pressure = junction.nozzle
        yield "EMITTERS", (name, _HOUR * flow / math.sqrt(pressure / solution.weight))
    if junction.place:
        yield "COORDINATES", (name, *map(float, junction.place))


def _link(name: str, ends: tuple[str, str], piece: Piece, solution: Solution) -> Iterator[_Row]:
    component = piece.component
    if isinstance(component, Pipe):
        sizes = (
            piece.share * component.length,
            1000 * component.section.diameter,
            1000 * max(component.section.roughness, _SMOOTH),
        )
        status = "Closed" if piece.is_closed else "CV" if piece.is_one_way else "Open"
        yield (
            "PIPES",
            (name, *ends, *sizes, _zeta(component, solution) if piece.has_fittings else 0.0, status),
        )
        return
    is_closed = piece.is_closed
    if isinstance(component, Pump):
        yield "PUMPS", (name, *ends, "HEAD", name)
        yield from (("CURVES", (name, _HOUR * flow, head)) for flow, head in _curve(component, solution))
    elif isinstance(component, Equipment) and (rated := component.given).at_flow:
        dynamic = solution.fluid.rheology.density / 2 * (4 * rated.at_flow / (math.pi * _VALVE_BORE**2)) ** 2
        yield "VALVES", (name, *ends, 1000 * _VALVE_BORE, "TCV", rated.rated_loss / dynamic)
        is_closed |= piece.is_one_way and not piece.flow
    elif isinstance(component, Equipment):
        # A pressure breaker takes its setting whichever way the flow goes, or if there is none.
        along = ends if piece.flow >= 0 else ends[::-1]
        yield (
            "VALVES",
            (name, *along, 1000 * _VALVE_BORE, "PBV", component.given.rated_loss / solution.weight),
        )
        is_closed |= not piece.flow
    if is_closed:
        yield "STATUS", (name, "Closed")


def _zeta(pipe: Pipe, solution: Solution) -> float:
    """Of all its fittings at its own flow, or at a metre a second if it has none."""
    fluid, losses = solution.fluid.rheology, solution.losses[pipe.number - 1]
    if not losses.flow.velocity:
        losses = pipe_losses(pipe, fluid, pipe.section.area / pipe.share, solution.pipework.line.method)
    return max(losses.fitting_loss, 0.0) / (fluid.density * losses.flow.velocity**2 / 2)


def _curve(pump: Pump, solution: Solution) -> list[tuple[float, float]]:
    """EPANET joins points by straight lines, and takes only a head that falls."""
    duty, curve = solution.duties[pump.number - 1], solution.installation.curves.get(pump)
    if pump.is_stopped:
        return [(1 / _HOUR, 1.0)]
    if not curve:
        if duty.pressure <= 0 or not duty.flow:
            raise Unsolvable("error.export.driven", pump=pump.label)
        return [
            ((1 - _STEEP) * duty.flow, 2 * duty.pressure / solution.weight),
            ((1 + _STEEP) * duty.flow, 0.0),
        ]
    density, gravity, points = (
        solution.fluid.rheology.density,
        solution.installation.gravity,
        list[tuple[float, float]](),
    )
    for flow in np.linspace(curve.flows[-1], curve.flows[0], _CURVE_POINTS).tolist():
        head = curve.pressure(curve.nearest(flow), density, gravity) / solution.weight
        if not points or head > points[0][1] + 1e-6:
            points.insert(0, (flow, head))
    if duty.flow < points[0][0] or len(points) < 4:
        raise Unsolvable("error.export.hump", pump=pump.label)
    return points
