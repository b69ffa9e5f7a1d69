"""A ring main that was written as a line is refused, with the same ring as a network to put in its place."""

from dataclasses import replace
from typing import Any

import yaml

from reportgen.case.fields import SWITCH
from reportgen.case.network import Network
from reportgen.case.phrases import counted, singulars
from reportgen.case.pipes import Pipe
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.reading import limits
from reportgen.reading.raw import Finding, Items, Keys, Scalar

_START = "A"


def with_rings_as_networks(findings: list[Finding], raw: Keys, language: str) -> list[Finding]:
    rings = {}
    for found in (it for it in findings if it.path[::2] == ("lines", "ring") and not raw.has("networks")):
        if text := _as_network(raw["lines"][found.path[1]], Wording(language, raw.style)):
            rings[found.path] = replace(found, problem=Message("input.ring", replacement=text))
    return [
        rings.get(it.path, it)
        for it in findings
        if it.problem.code != "input.hydrant" or (*it.path[:2], "ring") not in rings
    ]


def _hydrants(fitting: Any) -> int:
    keys = Keys.under("type", fitting)
    name = keys.get("type") if isinstance(keys, Keys) else None
    if not isinstance(name, Scalar) or "hydrant" not in singulars(counted(name)[1]):
        return 0
    count = counted(name)[0] or str(keys.get("count", ""))
    return min(int(count[:3]) if count.isdecimal() else 1, limits.SITUATIONS + 1)


def _rise(elements: list[Keys]) -> float:
    return sum(Pipe.peek(it, "rise") or 0.0 for it in elements)


def _plain(node: Any) -> Any:
    if isinstance(node, Keys):
        return {node.spelling(key): _plain(it) for key, it in node.items()}
    return [_plain(it) for it in node] if isinstance(node, list) else str(node)


class _Writer:
    """Collects the nodes and links along the route, in the file's own spelling."""

    def __init__(self, line: Keys, words: Wording) -> None:
        self._line, self._words = line, words
        self._is_level = not any(it.has("rise") for it in line["route"])
        self._elevation, self._last = 0.0, ""
        self.nodes: dict[str, dict[str, Any]] = {}
        self.links: list[dict[str, Any]] = []
        self.hydrants: list[str] = []

    def keys(self, **values: Any) -> dict[str, Any]:
        return {self._words.spelling.key(key.rstrip("_")): it for key, it in values.items() if it}

    def _node(self, name: str, rise: float, **values: Any) -> None:
        self._elevation += rise
        elevation = "" if self._is_level else self._words.typed(f"{self._elevation:.2f} m")
        self.nodes[name] = self.keys(name=name, elevation=elevation, **values)
        self._last = name

    def feed(self, elements: list[Keys]) -> None:
        """Without a pump or a pressure, a pump is to be chosen."""
        pressure = str(self._line.get("inlet_pressure", ""))
        if pressure and not elements:
            self._node(_START, 0.0, pressure=pressure)
            return
        self._node(self._words("input.ring-source"), 0.0, pressure=pressure or "0 bar")
        route = _plain(elements) or [self.keys(pump=self._words.spelling.term("pump", "any"))]
        self.links.append(self.keys(from_=self._last, to=_START, route=route))
        self._node(_START, _rise(elements))

    def stretch(self, element: Keys, is_last: bool) -> None:
        """A lone hydrant stands at the end of its pipe, and more of them at even distances."""
        fittings = element["fittings"] if isinstance(element.get("fittings"), Items) else []
        count, others = sum(map(_hydrants, fittings)), [it for it in fittings if not _hydrants(it)]
        pieces = max(count + (is_last and (count > 1 or self._last == _START)), 1)
        own = _plain(element.without("fittings", "rise"))
        if pieces > 1 and (length := Pipe.peek(element, "length")):
            own[element.spelling("length")] = self._words.typed(f"{length / pieces:.1f} m")
        for piece in range(pieces):
            start, has_hydrant, closes = self._last, piece < count, is_last and piece == pieces - 1
            name = (
                _START
                if closes
                else f"H{len(self.hydrants) + 1}"
                if has_hydrant
                else f"K{len(self.links) + 1}"
            )
            outlet = {"demand": str(self._line["flow"]), "part": "Hydrant"} if has_hydrant else {}
            self.hydrants += [name] if has_hydrant else []
            if closes:
                self.nodes[_START].update(self.keys(**outlet))
            else:
                self._node(name, _rise([element]) / pieces, **outlet)
            listed = self.keys(fittings=[] if piece else _plain(others))
            self.links.append(self.keys(from_=start, to=name) | own | listed)


def _as_network(line: Keys, words: Wording) -> str:
    """Each hydrant is used alone. Empty if the line says too little."""
    route = line.get("route")
    if SWITCH.find(str(line.get("ring"))) != "true" or not line.has("flow") or not isinstance(route, Items):
        return ""
    if len(route) > limits.SITUATIONS or not all(isinstance(it, Keys) for it in route):
        return ""
    split = max((at + 1 for at, it in enumerate(route) if "pump" in it), default=0)
    writer = _Writer(line, words)
    writer.feed(route[:split])
    for at, element in enumerate(route[split:], split + 1):
        writer.stretch(element, at == len(route))
    if not 0 < len(writer.hydrants) <= limits.SITUATIONS:
        return ""
    kept = line.without("flow", "volume", "situations", *line.keys() - Network.model_fields.keys())
    network = _plain(kept) | writer.keys(
        min_pressure=str(line.get("outlet_pressure", "")),
        nodes=list(writer.nodes.values()),
        links=writer.links,
        situations=[writer.keys(name=it, open=it) for it in writer.hydrants],
    )
    text = writer.keys(networks=[network])
    return yaml.safe_dump(
        text, allow_unicode=True, sort_keys=False, default_flow_style=None, width=200
    ).rstrip()
