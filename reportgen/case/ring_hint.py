"""A ring main that was written as a line is refused, with the same ring as a network to put in its place."""

from dataclasses import replace
from typing import Any

import yaml

from reportgen.case.fields import says_yes
from reportgen.case.network import Network
from reportgen.case.phrases import singulars, split_count
from reportgen.case.pipes import HydrantAsFitting, Pipe
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.reading import limits
from reportgen.reading.raw import Finding, Items, Keys, Scalar

_START = "A"


def with_rings_as_networks(findings: list[Finding], raw: Keys, language: str) -> list[Finding]:
    """Return the findings, with the network to paste in each that refuses the key `ring` of a line."""
    if raw.has("networks"):
        return findings
    rings = {}
    for fault in findings:
        is_ring = fault.path[::2] == ("lines", "ring")
        if is_ring and (text := _as_network(raw["lines"][fault.path[1]], Wording(language, raw.style))):
            rings[fault.path] = replace(fault, problem=Message("input.ring", replacement=text))
    return [
        rings.get(fault.path, fault)
        for fault in findings
        if not (isinstance(fault.problem, HydrantAsFitting) and (*fault.path[:2], "ring") in rings)
    ]


def _hydrant_count(fitting: Any) -> int:
    keys = Keys.under("type", fitting)
    name = keys.get("type") if isinstance(keys, Keys) else None
    if not isinstance(name, Scalar) or "hydrant" not in singulars(split_count(name)[1]):
        return 0
    count = split_count(name)[0] or str(keys.get("count", ""))
    return min(int(count[:3]) if count.isdecimal() else 1, limits.SITUATIONS + 1)


def _rise(elements: list[Keys]) -> float:
    return sum(Pipe.peek(element, "rise") or 0.0 for element in elements)


def _plain(node: Any) -> Any:
    """Return a raw node as plain dicts, lists and strings, with its keys as the file spells them."""
    if isinstance(node, Keys):
        return {node.spelling(key): _plain(value) for key, value in node.items()}
    return [_plain(item) for item in node] if isinstance(node, list) else str(node)


class _RingWriter:
    """A collector of the nodes and links along a ring's route, in the file's own spelling."""

    def __init__(self, line: Keys, words: Wording) -> None:
        self._line, self._words = line, words
        self._is_level = not any(element.has("rise") for element in line["route"])
        self._elevation, self._last = 0.0, ""
        self.nodes: dict[str, dict[str, Any]] = {}
        self.links: list[dict[str, Any]] = []
        self.hydrants: list[str] = []

    def keys(self, **values: Any) -> dict[str, Any]:
        """Return the values that are not empty, under their keys as the file would spell them."""
        return {self._words.spelling.key(key.rstrip("_")): value for key, value in values.items() if value}

    def _node(self, name: str, rise: float, **values: Any) -> None:
        self._elevation += rise
        elevation = "" if self._is_level else self._words.typed(f"{self._elevation:.2f} m")
        self.nodes[name] = self.keys(name=name, elevation=elevation, **values)
        self._last = name

    def add_feed(self, elements: list[Keys]) -> None:
        """Add the source and the elements up to the ring. Without a pump or a pressure, add an open pump."""
        pressure = str(self._line.get("inlet_pressure", ""))
        if pressure and not elements:
            self._node(_START, 0.0, pressure=pressure)
            return
        self._node(self._words("input.ring-source"), 0.0, pressure=pressure or "0 bar")
        route = _plain(elements) or [self.keys(pump=self._words.spelling.term("pump", "any"))]
        self.links.append(self.keys(from_=self._last, to=_START, route=route))
        self._node(_START, _rise(elements))

    def add_pipe(self, element: Keys, is_last: bool) -> None:
        """Add one pipe of the ring. A lone hydrant stands at its end, and more stand at even distances."""
        fittings = element["fittings"] if isinstance(element.get("fittings"), Items) else []
        count = sum(map(_hydrant_count, fittings))
        others = [fitting for fitting in fittings if not _hydrant_count(fitting)]
        needs_closing_piece = is_last and (count > 1 or self._last == _START)
        pieces = max(count + needs_closing_piece, 1)
        pipe = _plain(element.without("fittings", "rise"))
        if pieces > 1 and (length := Pipe.peek(element, "length")):
            pipe[element.spelling("length")] = self._words.typed(f"{length / pieces:.1f} m")
        for piece in range(pieces):
            start, has_hydrant = self._last, piece < count
            outlet = {"demand": str(self._line["flow"]), "part": "Hydrant"} if has_hydrant else {}
            if is_last and piece == pieces - 1:
                name = _START
                self.nodes[name].update(self.keys(**outlet))
            else:
                name = f"H{len(self.hydrants) + 1}" if has_hydrant else f"K{len(self.links) + 1}"
                self._node(name, _rise([element]) / pieces, **outlet)
            if has_hydrant:
                self.hydrants.append(name)
            listed = self.keys(fittings=[] if piece else _plain(others))
            self.links.append(self.keys(from_=start, to=name) | pipe | listed)


def _as_network(line: Keys, words: Wording) -> str:
    """Return the YAML of a network that uses each hydrant alone, or "" if the line says too little."""
    route = line.get("route")
    if not says_yes(line.get("ring")) or not line.has("flow") or not isinstance(route, Items):
        return ""
    if len(route) > limits.SITUATIONS or not all(isinstance(element, Keys) for element in route):
        return ""
    split = max((number for number, element in enumerate(route, 1) if "pump" in element), default=0)
    writer = _RingWriter(line, words)
    writer.add_feed(route[:split])
    for number, element in enumerate(route[split:], split + 1):
        writer.add_pipe(element, number == len(route))
    if not 0 < len(writer.hydrants) <= limits.SITUATIONS:
        return ""
    kept = line.only(*Network.model_fields).without("flow", "volume", "situations")
    network = _plain(kept) | writer.keys(
        min_pressure=str(line.get("outlet_pressure", "")),
        nodes=list(writer.nodes.values()),
        links=writer.links,
        situations=[writer.keys(name=hydrant, open=hydrant) for hydrant in writer.hydrants],
    )
    case = writer.keys(networks=[network])
    text = yaml.safe_dump(case, allow_unicode=True, sort_keys=False, default_flow_style=None, width=200)
    return text.rstrip()
