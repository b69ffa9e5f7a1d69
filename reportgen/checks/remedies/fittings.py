"""Remedies that add a valve or a trap to a pipe."""

import math
from collections.abc import Sequence

from reportgen.case.edits import AddFitting
from reportgen.checks.check import Proposal
from reportgen.hydraulics.components.pipe import Pipe, along_pipes
from reportgen.hydraulics.pipework import Pipework
from reportgen.messages import Message

# A remedy lists the places of at most this many fittings.
_MOST_FITTED = 12


def fitted_at(pipework: Pipework, type: str, points: Sequence[int]) -> Proposal:
    """Propose a fitting at each point, told as the case would give it: along its pipe, to a tenth of a metre.

    The distances are rounded down, since an air valve just past a crest leaves that crest under vacuum.
    """
    places: dict[Pipe, list[float]] = {}
    for point in points[:_MOST_FITTED]:
        pipe = pipework.pipe_at(point)
        distance = math.floor(10 * pipework.points.fraction[point] * pipe.length + 1e-6) / 10
        places.setdefault(pipe, []).append(min(distance, pipe.length))
    edits = [AddFitting(pipe.position, type, distance) for pipe in places for distance in places[pipe]]
    code = f"remedy.{type}s" if len(points) > 1 else f"remedy.{type}"
    return Proposal(Message(code, places=along_pipes(places)), edits)


def valve_on(pipes: Sequence[Pipe], type: str) -> Proposal:
    names = [Message("name.pipe-with-number", number=pipe.number, pipe=pipe.title) for pipe in pipes]
    edits = [AddFitting(pipe.position, type) for pipe in pipes]
    return Proposal(Message(f"remedy.{type}", pipes=names), edits, is_local=True)
