"""The difference between a line or network and the one that a remedy was tried on, as edits."""

import math
from collections.abc import Iterator
from typing import Any

from reportgen.advice.dilution import dilution_for
from reportgen.case.flat_network import FlatNetwork
from reportgen.case.fluids import Dilutable
from reportgen.case.line import Line
from reportgen.case.pipes import OwnPipe, Pipe
from reportgen.case.route import DisplacementPump, Equipment, Pump, SpecifiedPump
from reportgen.case.section import Section
from reportgen.case.shorthand import PARTS_OF_A_NAME, is_fitting
from reportgen.editing.edits import Add, Edit, Put, Remove
from reportgen.editing.parts import Part
from reportgen.editing.remedies_figures import Figures
from reportgen.editing.remedies_places import Layers, Stack, Unwritable, dropped, given
from reportgen.editing.syntax import Data
from reportgen.messages import Message

_LINE_FIGURES = ("flow", "velocity", "inlet_pressure", "outlet_pressure", "closing_time")
_PUMP_FIGURES = ("flow", "speed", "max_pressure", "power", "run_down")
# The program works these out anew for a pump that is yet to be chosen.
_SPECIFIED = ("pump", "efficiency", "max_pressure", "limit")
_HEIGHTS = ("rise", "slope", "profile")
# The keys of a pipe that a change to each of these was worked out for.
_RESTS_ON = {"length": ("length", *_HEIGHTS), "rise": _HEIGHTS, "fittings": ("length", *_HEIGHTS)}


def changed_keys(old: Section, new: Section) -> list[str]:
    """Nothing and zero count as the same."""
    return [
        key for key, value in new if value is not (own := getattr(old, key)) and (value or 0) != (own or 0)
    ]


class LineEdits:
    """Raises `Unwritable` at any difference that it has no edit for, so that no remedy is half applied."""

    def __init__(self, layers: Layers, old: Line, new: Line, figures: Figures) -> None:
        self._layers, self._old, self._new, self._figures = layers, old, new, figures

    def __iter__(self) -> Iterator[Edit]:
        old, new, line = self._old, self._new, self._layers.line
        keys = changed_keys(old, new)
        if old.calibrate and self._belies_readings(keys):
            raise Unwritable
        if "fluid" in keys or "range" in keys:
            yield from self._thinner()
        for key in (it for it in keys if it not in ("fluid", "range")):
            if key == "route":
                yield from self._route()
            elif key == "interlocked":
                yield _put(line.holder_for(key), key, self._figures.spelling.term("switch", "true"))
            elif key == "velocity" and not new.velocity:
                yield from dropped(line.holder_for(key), [key])
            elif key in _LINE_FIGURES:
                yield self._figure(line.holder_for(key), key, new)
            elif isinstance(old, FlatNetwork) and isinstance(new, FlatNetwork) and key in ("nodes", "spans"):
                yield from self._pressures(old, new) if key == "nodes" else self._closed(old, new)
            else:
                raise Unwritable

    def _belies_readings(self, keys: list[str]) -> bool:
        """The line would be fitted anew, as if its readings had been taken after the change."""
        pipes = zip(self._old.pipes, self._new.pipes, strict=True)
        is_relaid = any(
            (a.clear_width, a.length, a.rise) != (b.clear_width, b.length, b.rise) for a, b in pipes
        )
        return is_relaid or "fluid" in keys or "outlet_pressure" in keys

    def _figure(self, holder: Part, key: str, section: Section) -> Put:
        return _put(holder, key, self._figures.of(key, getattr(section, key)))

    def _thinner(self) -> Iterator[Edit]:
        """A case that adds water already adds more, since its dry matter is that before the water."""
        old = self._old
        before, after = _dry_matters(old), _dry_matters(self._new)
        if isinstance(old.fluid, Dilutable) and old.dilution:
            share = max(after) / max(before)
            if any(old.fluid.beyond_data((), share * min(before), None)):
                raise Unwritable
            yield self._in_fluid("dilution", dilution_for(old.fluid, share))
            return
        if after[0] != before[0]:
            yield self._in_fluid("dry_matter", after[0])
        if after[1:] != before[1:]:
            ranges = self._layers.line.under("range")
            holder, texts = ranges.holder_for("dry_matter"), _data(ranges.source_of("dry_matter"))
            pairs = enumerate(zip(before[1:], after[1:], strict=True))
            ends = {at: self._figures.of("dry_matter", b) for at, (a, b) in pairs if a != b}
            if holder.gives("dry_matter"):
                yield from (Put((*holder.path, "dry_matter", at), it) for at, it in ends.items())
            else:
                yield _put(holder, "dry_matter", [ends.get(at, it) for at, it in enumerate(texts)])

    def _in_fluid(self, key: str, value: float) -> Put:
        """Beside a fluid that comes from elsewhere, which a mapping of this one key would replace."""
        fluid = self._layers.line.under("fluid").holder_for(key, "type")
        is_own = fluid.gives(key) or (fluid.node and not fluid.in_full and fluid.is_given)
        is_own = is_own or (fluid.in_full and len(fluid.in_full.children) > 1)
        return Put((*(fluid.path if is_own else fluid.path[:-1]), key), self._figures.of(key, value))

    def _pressures(self, old: FlatNetwork, new: FlatNetwork) -> Iterator[Edit]:
        for at, (before, after) in enumerate(zip(old.nodes, new.nodes, strict=True)):
            for key in changed_keys(before, after):
                yield self._figure(self._layers.row("nodes", at), key, after)

    def _closed(self, old: FlatNetwork, new: FlatNetwork) -> Iterator[Edit]:
        """Only a situation closes a link, so a network without any gets one."""
        names = [str(it.name) for it in new.spans if it not in old.spans]
        if situation := self._layers.situation:
            yield from (Add((*situation.path, "closed"), it) for it in names)
        else:
            name = self._figures.words.say(Message("remedy.closed-situation", link=names))
            yield Add((*self._layers.entry.path, "situations"), {"name": name, "closed": names})

    def _route(self) -> Iterator[Edit]:
        pairs = enumerate(zip(self._old.route, self._new.route, strict=True))
        changes = [(at, old, new, keys) for at, (old, new) in pairs if (keys := _written_keys(old, new))]
        # A pump that moves changes two pipes, and must do so in the same situations.
        is_local = not isinstance(self._old, FlatNetwork) and any(
            self._layers.differs_by_situation(self._number(at), _RESTS_ON[key])
            for at, _, _, keys in changes
            for key in keys
            if key in _RESTS_ON and "slope" not in keys
        )
        for at, old, new, keys in changes:
            if isinstance(old, Pipe) and isinstance(new, Pipe):
                yield from self._pipe(at, old, new, keys, is_local)
            elif isinstance(new, Pump):
                yield from self._pump(self._stack(at, "pump"), new, keys)

    def _number(self, position: int, start: int = 0) -> int:
        """Among the pipes and pumps of the file, which lacks the pump that a line was given unasked."""
        counted = [it for it in self._old.route[start : position + 1] if not isinstance(it, Equipment)]
        first = counted[0]
        is_added = isinstance(first, SpecifiedPump) and not self._layers.has_pump
        if is_added and not position:
            raise Unwritable
        return len(counted) - 1 - is_added

    def _stack(self, position: int, kind: str, is_local: bool = False) -> Stack:
        if not isinstance(self._old, FlatNetwork):
            return self._layers.in_route(self._number(position), kind, is_local)
        link, span = next((at, it) for at, it in enumerate(self._old.spans) if position in it.positions)
        return self._layers.in_link(link, self._number(position, span.positions.start))

    def _pump(self, stack: Stack, new: Pump, keys: list[str]) -> Iterator[Edit]:
        if "flow" in keys and isinstance(new, DisplacementPump) and new.displacement:
            new = new.model_copy(update={"speed": new.delivery / new.displacement})
            keys = [*(it for it in keys if it != "flow"), "speed"]
        for key in keys:
            holder = stack.holder_for(key, "pump") if key in _PUMP_FIGURES else None
            # Where the route is left out, a `flow` is the line's.
            if not holder or (key == "flow" and holder.kind is Line):
                raise Unwritable
            yield self._figure(holder, key, new)
            if key == "speed" and getattr(new, "curve_speed", None) and not stack.source_of("curve_speed"):
                # Its table told that, and another speed would pick another curve from it.
                yield self._figure(holder, "curve_speed", new)

    def _pipe(self, position: int, old: Pipe, new: Pipe, keys: list[str], is_local: bool) -> Iterator[Edit]:
        stack, placed = self._stack(position, "pipe"), self._stack(position, "pipe", is_local)
        if new.slope is not None and math.isclose(new.rise, -new.slope * new.length):
            keys = [it for it in keys if it != "rise"]
        elif new.slope is not None and "length" in keys:
            keys = list(dict.fromkeys([*keys, "rise"]))
        for key in keys:
            holder = (placed if key in _RESTS_ON else stack).holder_for(key)
            if key == "pipe":
                yield from self._other_pipe(stack, old, new)
            elif key == "fittings":
                yield from self._fitted(placed, old, new)
            elif key in ("length", "rise", "slope") or (key == "flow" and holder.kind is not Line):
                yield self._figure(holder, key, new)
                yield from dropped(holder, ["slope"] if key == "rise" else [])
            else:
                raise Unwritable

    def _other_pipe(self, stack: Stack, old: Pipe, new: Pipe) -> Iterator[Edit]:
        """Its price goes, which was that of the old one."""
        holder, source = stack.holder_for("pipe", *PARTS_OF_A_NAME), stack.source_of("pipe")
        if any(given(it, *PARTS_OF_A_NAME) for it in stack.holders if it is not holder):
            raise Unwritable
        if not isinstance(new.pipe, OwnPipe):
            yield _put(holder, "pipe", new.pipe.name)
        elif isinstance(old.pipe, OwnPipe) and source:
            own = {it: self._figures.of(it, getattr(new.pipe, it)) for it in changed_keys(old.pipe, new.pipe)}
            if holder.gives("pipe"):
                yield from (_put(source, key, it) for key, it in own.items())
            else:
                yield _put(holder, "pipe", {str(key): it.text for key, it in source.children.items()} | own)
        else:
            raise Unwritable
        yield from dropped(holder, PARTS_OF_A_NAME)
        for later in stack.holders[stack.holders.index(holder) :]:
            yield from dropped(later, ["price"])

    def _fitted(self, stack: Stack, old: Pipe, new: Pipe) -> Iterator[Edit]:
        holder, source = stack.holder_for("fittings"), stack.source_of("fittings")
        if holder.kind is Line:
            # Without a route, the form has no place for a fitting with keys.
            raise Unwritable
        added: list[Any] = [
            {
                "type": self._figures.spelling.term("fitting", it.type),
                "at": self._figures.of("at", it.at or 0.0),
            }
            for it in new.fittings[len(old.fittings) :]
        ]
        # As in `bends: 4`, which counts only while there is no list.
        counted = [[it for it in each.children.values() if _is_count(it)] for each in stack.holders]
        if any(own for own, each in zip(counted, stack.holders, strict=True) if each is not holder):
            raise Unwritable
        if holder.gives("fittings"):
            yield from (Add((*holder.path, "fittings"), it) for it in added)
        elif loose := counted[stack.holders.index(holder)]:
            yield _put(holder, "fittings", [*({str(it.path[-1]): it.text} for it in loose), *added])
            yield from (Remove(it.path) for it in loose)
        else:
            yield _put(holder, "fittings", [*(_data(source) if source else ()), *added])


def _written_keys(old: Section, new: Section) -> list[str]:
    keys = changed_keys(old, new)
    if not isinstance(old, SpecifiedPump):
        return keys
    return [it for it in keys if it not in _SPECIFIED and (it != "flow" or not old.asked.is_open)]


def _dry_matters(line: Line) -> list[float]:
    """As pumped: its own, and then the ends of its range."""
    return [getattr(line.fluid, "dry_matter", 0.0), *(line.range.dry_matter if line.range else ())]


def _is_count(part: Part) -> bool:
    return not part.slot and is_fitting(str(part.path[-1]))


def _put(holder: Part, key: str, value: Any) -> Put:
    own = given(holder, key)
    return Put(own[0].path if own else (*holder.path, key), value)


def _data(items: Part | None) -> list[Data]:
    if not items:
        raise Unwritable
    return [it.node.data() for it in items.children.values() if it.node]
