"""The difference between a route and the one that a remedy was tried on, as edits."""

import math
from collections.abc import Iterator

from reportgen.case.flat_network import FlatNetwork
from reportgen.case.line import Line
from reportgen.case.pipes import Fitting, OwnPipe, Pipe
from reportgen.case.route import DisplacementPump, Equipment, Pump, SpecifiedPump
from reportgen.case.section import Section, changed_keys
from reportgen.case.shorthand import fitting_list
from reportgen.case.variants import RESTS_ON
from reportgen.editing.edits import Add, Edit, Put
from reportgen.editing.in_full import raw
from reportgen.editing.parts import Part
from reportgen.editing.remedies.figures import Figures
from reportgen.editing.remedies.places import Layers, Stack, Unwritable, dropped, parts_of_name
from reportgen.editing.syntax import Data

_PUMP_FIGURES = ("flow", "speed", "max_pressure", "power", "run_down")
_PIPE_FIGURES = ("length", "rise", "slope", "flow")
# The program works these out anew for a pump that is yet to be chosen.
_SPECIFIED = ("pump", "efficiency", "npsh", "max_pressure", "limit", "asked")


def _as_asked(element: Section) -> Section:
    return element.asked if isinstance(element, SpecifiedPump) else element


def _is_left_to_choose(old: Section, new: Section) -> bool:
    """Whether a pump that the case names becomes one that the program specifies."""
    old, new = _as_asked(old), _as_asked(new)
    return isinstance(old, Pump) and isinstance(new, Pump) and new.is_open and not old.is_open


def _keys_to_write(old: Section, new: Section) -> list[str]:
    asked = changed_keys(_as_asked(old), _as_asked(new))
    if _is_left_to_choose(old, new):
        # Situations and alternatives may know the pump by its name.
        return [key for key in asked if key != "name"]
    if isinstance(old, SpecifiedPump):
        specified = (*_SPECIFIED, "flow") if old.asked.is_open else _SPECIFIED
        return [*asked, *(key for key in changed_keys(old, new) if key not in specified)]
    if asked and isinstance(new, Pipe) and new.slope is not None:
        keys = [key for key in asked if key != "rise"]
        return keys if math.isclose(new.rise, -new.slope * new.length) else [*keys, "rise"]
    return asked


class RouteEdits:
    """Positions are those in `asked`, which lacks the pump that the program may have added.

    `fixes_pipes` also writes down the open pipes that the remedy leaves as they were chosen.
    """

    def __init__(
        self, layers: Layers, asked: Line, tried: tuple[Line, Line], figures: Figures, fixes_pipes: bool
    ) -> None:
        self._layers, self._asked, self._figures = layers, asked, figures
        old, new = tried
        added = len(old.route) - len(asked.route)
        self._pairs = dict(enumerate(zip(old.route, new.route, strict=True), start=-added))
        self._changes = {at: keys for at, it in self._pairs.items() if (keys := _keys_to_write(*it))}
        for at, element in enumerate(asked.route if fixes_pipes else ()):
            if isinstance(element, Pipe) and element.is_open and "pipe" not in self._changes.get(at, ()):
                self._changes.setdefault(at, []).append("pipe")

    def __iter__(self) -> Iterator[Edit]:
        # A pump that moves changes two pipes, and must do so in the same situations.
        is_local = not isinstance(self._asked, FlatNetwork) and any(
            self._layers.differs_by_situation(self._number(at), RESTS_ON[key])
            for at, keys in self._changes.items()
            for key in keys
            if key in RESTS_ON
        )
        for at, keys in self._changes.items():
            old, new = self._pairs[at]
            if isinstance(old, Pipe) and isinstance(new, Pipe):
                for key in keys:
                    yield from self._of_pipe(self._stack(at, is_local and key in RESTS_ON), key, old, new)
            elif _is_left_to_choose(old, new):
                yield from self._stack(at).without(keys)
            elif isinstance(new, Pump):
                yield from self._of_pump(self._stack(at), keys, new)
        # A pump is added unasked only while the line leaves something else open.
        if -1 in self._pairs and self.fixes_last_pipe and not self._layers.alternative:
            yield Add(self._layers.route.path, {"pump": self._figures.spelling.term("pump", "any")}, at=0)

    @property
    def fixes_last_pipe(self) -> bool:
        """Whether the line left pipes to the program, and no longer does after these edits."""
        route = self._asked.route
        left_open = [at for at, pipe in enumerate(route) if isinstance(pipe, Pipe) and pipe.is_open]
        return bool(left_open) and all("pipe" in self._changes.get(at, ()) for at in left_open)

    def _number(self, position: int, start: int = 0) -> int:
        return sum(not isinstance(it, Equipment) for it in self._asked.route[start : position + 1]) - 1

    def _stack(self, position: int, is_local: bool = False) -> Stack:
        if not isinstance(self._asked, FlatNetwork):
            return self._layers.in_route(self._number(position), is_local)
        link, span = next((at, it) for at, it in enumerate(self._asked.spans) if position in it.positions)
        return self._layers.in_link(link, self._number(position, span.positions.start))

    def _of_pump(self, stack: Stack, keys: list[str], new: Pump) -> Iterator[Edit]:
        if "flow" in keys and isinstance(new, DisplacementPump) and new.displacement:
            new = new.model_copy(update={"speed": new.delivery / new.displacement})
            keys = ["speed" if it == "flow" else it for it in keys]
        for key in keys:
            if key not in (*_PUMP_FIGURES, "self_priming"):
                raise Unwritable
            yield self._figures.put(holder := stack.holder_for(key, "pump"), key, new)
            if key == "speed" and getattr(new, "curve_speed", None) and not stack.source_of("curve_speed"):
                # Its table told that, and another speed would pick another curve from it.
                yield self._figures.put(holder, "curve_speed", new)

    def _of_pipe(self, stack: Stack, key: str, old: Pipe, new: Pipe) -> Iterator[Edit]:
        if key == "pipe":
            yield from self._other_pipe(stack, old, new)
        elif key == "fittings":
            yield from self._fitted(stack, old, new)
        elif key in _PIPE_FIGURES:
            yield self._figures.put(holder := stack.holder_for(key), key, new)
            yield from dropped(holder, "slope") if key == "rise" else ()
        else:
            raise Unwritable

    def _other_pipe(self, stack: Stack, old: Pipe, new: Pipe) -> Iterator[Edit]:
        words = [word for it in stack.holders for word in parts_of_name(it)]
        holder, source = stack.holder_for("pipe", *words), stack.source_of("pipe")
        # A whole name does not go together with a `diameter` from another place.
        variants = (it for each in self._layers.entry.walk() if each.shape == "by-name" for it in each.walk())
        others = [it for it in variants if it.shape == "section" and it.path[-2] == "route"]
        if any(
            parts_of_name(it)
            for it in (others if holder is stack.holders[0] else stack.holders)
            if it is not holder
        ):
            raise Unwritable
        if not isinstance(new.pipe, OwnPipe):
            yield Put((*holder.path, "pipe"), new.pipe.name)
        elif isinstance(old.pipe, OwnPipe) and source:
            own = [self._figures.put(source, it, new.pipe) for it in changed_keys(old.pipe, new.pipe)]
            whole = {key: it.text for key, it in source.children.items()} | {
                it.path[-1]: it.value for it in own
            }
            yield from own if holder.gives("pipe") else [Put((*holder.path, "pipe"), whole)]
        else:
            raise Unwritable
        yield from dropped(holder, *words)
        if new.pipe != old.pipe:
            for later in stack.holders[stack.holders.index(holder) :]:
                yield from dropped(later, "price")
        elif new.price is not None and (price := stack.source_of("price")):
            # A variant that names a pipe has no price but its own.
            yield Put((*stack.holder_for("price").path, "price"), price.text)

    def _fitted(self, stack: Stack, old: Pipe, new: Pipe) -> Iterator[Edit]:
        holder, source = stack.holder_for("fittings"), stack.source_of("fittings")
        added = [self._fitting(fitting) for fitting in new.fittings[len(old.fittings) :]]
        if holder.gives("fittings"):
            yield from (Add((*holder.path, "fittings"), it) for it in added)
        else:
            yield Put((*holder.path, "fittings"), [*(_as_listed(source) if source else ()), *added])

    def _fitting(self, fitting: Fitting) -> Data:
        word = self._figures.spelling.term("fitting", fitting.type)
        if fitting.at is None:
            return word
        return {"type": word, "at": self._figures.of("at", fitting.at)}


def _as_listed(fittings: Part) -> list[Data]:
    """With any equipment among them, which the outline shows in the route."""
    written = fittings.node and (fittings.node.origin or fittings.node)
    if written and written.form == "value":
        return list(map(str, fitting_list(raw(written.text))))
    nodes = (
        written.children
        if written and written.form == "items"
        else (it.node for it in fittings.children.values())
    )
    return [it.data() for it in nodes if it]
