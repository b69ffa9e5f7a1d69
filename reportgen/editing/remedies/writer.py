"""Writes the edits of a remedy into the keys that decide them in one file."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reportgen.case import edits as remedy
from reportgen.case.fluids import Dilutable
from reportgen.case.line import Line
from reportgen.case.pipes import OwnPipe, Pipe
from reportgen.case.route import DisplacementPump, Equipment, Pump
from reportgen.case.section import changed_keys
from reportgen.case.shorthand import PARTS_OF_A_NAME, fitting_list
from reportgen.case.variants import RESTS_ON
from reportgen.editing.edits import Add, Edit, Put
from reportgen.editing.in_full import raw
from reportgen.editing.parts import Part, free_name, names_of
from reportgen.editing.remedies.case_file import CaseFile
from reportgen.editing.remedies.places import Layers, Stack, Unwritable, dropped
from reportgen.editing.syntax import Data
from reportgen.language.terms import name_for
from reportgen.language.wording import Wording
from reportgen.messages import Message


class LineRemedy(NamedTuple):
    """The `edits` apply to the `design`, which is the line as it was `asked` with what the program chose."""

    asked: Line
    design: Line
    edits: Sequence[remedy.Edit]

    @property
    def added_pumps(self) -> int:
        """The number of pumps that the program has added at the start of the route."""
        return len(self.design.route) - len(self.asked.route)

    def pipes_left_open(self) -> list[int]:
        """Return the positions in the design of the pipes that neither the case nor the edits decide."""
        elements = enumerate(self.asked.route, self.added_pumps)
        were_open = (position for position, pipe in elements if isinstance(pipe, Pipe) and pipe.is_open)
        changes = (edit for edit in self.edits if isinstance(edit, remedy.SetElementKey))
        return sorted(set(were_open) - {edit.position for edit in changes if edit.key == "pipe"})


class Writer:
    """Yields the edits to the file. It raises `Unwritable` if one cannot be made, so none is half applied."""

    def __init__(self, file: CaseFile, layers: Layers, wanted: LineRemedy) -> None:
        self._file, self._layers, self._added_pumps = file, layers, wanted.added_pumps
        self._asked, self._design, self._edits = wanted
        self._edited = remedy.applied(wanted.design, wanted.edits)

    def __iter__(self) -> Iterator[Edit]:
        line, fitted = self._layers.line, set()
        if added := [edit for edit in self._edits if isinstance(edit, remedy.AddSituation)]:
            yield from self._situations(added)
        for edit in self._edits:
            match edit:
                case remedy.SetKey(key, None):
                    yield from dropped(line.holder_for(key), key)
                case remedy.SetKey(key, value):
                    yield self._file.put(line.holder_for(key), key, value)
                case remedy.SetTankPressure(node, pressure) if self._asked.graph:
                    yield self._file.put(self._layers.row("nodes", node), "pressure", pressure)
                case remedy.SetTankPressure(_, pressure):
                    yield self._file.put(line.holder_for("inlet_pressure"), "inlet_pressure", pressure)
                case remedy.Dilute():
                    yield from self._diluted()
                case remedy.LeavePumpOpen(position):
                    keys = edit.keys_of(self._design.route[position])
                    yield from self._stack(position).without([key for key in keys if key != "existing"])
                    yield from self._as_new(position)
                case remedy.AddFitting(position) if position not in fitted:
                    fitted.add(position)
                    yield from self._fittings(position)
                case remedy.SetElementKey(position, key, value):
                    yield from self._element_key(position, key, value)

    def _stack(self, position: int, key: str = "") -> Stack:
        """Return the mappings that give this key of the element at this position of the design."""
        for index, link in enumerate(self._asked.graph.links if self._asked.graph else ()):
            if position - self._added_pumps in link.positions:
                return self._layers.in_link(index, self._number(position, link.positions.start))
        # A pump that moves changes two pipes, and must do so in the same situations.
        is_local = key in RESTS_ON and any(map(self._differs_by_situation, self._edits))
        return self._layers.in_route(self._number(position), is_local)

    def _number(self, position: int, start: int = 0) -> int:
        """Return the element's number among the case's own pipes and pumps, counted from `start`."""
        elements = self._asked.route[start : position - self._added_pumps + 1]
        return sum(not isinstance(element, Equipment) for element in elements) - 1

    def _differs_by_situation(self, edit: remedy.Edit) -> bool:
        if not (isinstance(edit, remedy.ElementEdit) and edit.key in RESTS_ON):
            return False
        return self._layers.differs_by_situation(self._number(edit.position), RESTS_ON[edit.key])

    def _element_key(self, position: int, key: str, value: float) -> Iterator[Edit]:
        stack = self._stack(position, key)
        old, new = self._design.route[position], self._edited.route[position]
        if isinstance(new, Pump):
            if key == "flow" and isinstance(new, DisplacementPump) and new.displacement:
                key, value = "speed", value / new.displacement
            holder = stack.holder_for(key, "pump")
            yield self._file.put(holder, key, value)
            curve_speed = getattr(new, "curve_speed", None)
            if key == "speed" and curve_speed and not stack.source_of("curve_speed"):
                # Its table told that, and another speed would pick another curve from it.
                yield self._file.put(holder, "curve_speed", curve_speed)
        elif isinstance(old, Pipe) and isinstance(new, Pipe):
            follows_slope = new.slope is not None and math.isclose(new.rise, -new.slope * new.length)
            if key == "pipe":
                yield from self._other_pipe(stack, old, new)
                yield from self._as_new(position) if new.pipe != old.pipe else ()
            elif key != "rise" or not follows_slope:
                yield self._file.put(stack.holder_for(key), key, value)
                yield from dropped(stack.holder_for(key), "slope") if key == "rise" else ()

    def _as_new(self, position: int) -> Iterator[Edit]:
        """Yield the edit that has an element sold, if it takes the place of an existing one."""
        if self._design.route[position].existing:
            yield self._file.put(
                self._stack(position).holder_for("existing", "pipe", "pump"), "existing", False
            )

    def _other_pipe(self, stack: Stack, old: Pipe, new: Pipe) -> Iterator[Edit]:
        words = [word for holder in stack.holders for word in _parts_of_name(holder)]
        holder, source = stack.holder_for("pipe", *words), stack.source_of("pipe")
        # A whole name does not go together with a `diameter` from another place.
        by_name = (part for part in self._layers.entry.walk() if part.shape == "by-name")
        in_variants = [element for changes in by_name for element in changes.children.values()]
        others = in_variants if holder is stack.holders[0] else stack.holders
        if any(_parts_of_name(other) for other in others if other is not holder):
            raise Unwritable
        if not isinstance(new.pipe, OwnPipe):
            yield Put((*holder.path, "pipe"), new.pipe.name)
        elif isinstance(old.pipe, OwnPipe) and source:
            keys = changed_keys(old.pipe, new.pipe)
            figures = {key: self._file.figure(key, getattr(new.pipe, key)) for key in keys}
            puts = (Put((*source.path, key), figure) for key, figure in figures.items())
            whole = {key: part.text for key, part in source.children.items()} | figures
            yield from puts if holder.gives("pipe") else [Put((*holder.path, "pipe"), whole)]
        else:
            raise Unwritable
        yield from dropped(holder, *words)
        if new.pipe != old.pipe:
            for later in stack.holders[stack.holders.index(holder) :]:
                yield from dropped(later, "price")
        elif new.price is not None and (price := stack.source_of("price")):
            # A variant that names a pipe has no price but its own.
            yield Put((*stack.holder_for("price").path, "price"), price.text)

    def _fittings(self, position: int) -> Iterator[Edit]:
        stack, added = self._stack(position, "fittings"), list[Data]()
        for edit in self._edits:
            if isinstance(edit, remedy.AddFitting) and edit.position == position:
                word = self._file.spelling.term("fitting", edit.type)
                place = {} if edit.at is None else {"at": self._file.figure("at", edit.at)}
                if self._design.route[position].existing:
                    place["existing"] = self._file.spelling.term("switch", "false")
                added.append({"type": word, **place} if place else word)
        holder, source = stack.holder_for("fittings"), stack.source_of("fittings")
        if holder.gives("fittings"):
            yield from (Add((*holder.path, "fittings"), fitting) for fitting in added)
        else:
            yield Put((*holder.path, "fittings"), [*(_as_listed(source) if source else ()), *added])

    def _diluted(self) -> Iterator[Edit]:
        """A case that adds water already adds more, since its dry matter is that before the water."""
        fluid, before, after = self._design.fluid, _dry_matters(self._design), _dry_matters(self._edited)
        if isinstance(fluid, Dilutable) and fluid.dilution:
            share = max(after) / max(before)
            if any(fluid.beyond_data((), "dry_matter", share * min(before))):
                raise Unwritable
            yield self._in_fluid("dilution", fluid.dilution_for(share))
            return
        if after[0] != before[0]:
            yield self._in_fluid("dry_matter", after[0])
        if after[1:] != before[1:]:
            holder = self._layers.line.under("range").holder_for("dry_matter")
            path = (*holder.path, "dry_matter")
            ends = [self._file.figure("dry_matter", end) for end in after[1:]]
            if holder.gives("dry_matter"):
                moved = (end for end in (0, 1) if after[end + 1] != before[end + 1])
                yield from (Put((*path, end), ends[end]) for end in moved)
            else:
                yield Put(path, ends)

    def _in_fluid(self, key: str, value: float) -> Put:
        """The key goes beside a fluid that comes from elsewhere, which a mapping of one key would replace."""
        fluid = self._layers.line.under("fluid").holder_for(key, "type")
        is_here = fluid.gives(key) or (fluid.node and not fluid.in_full and fluid.is_given)
        is_here = is_here or (fluid.in_full and len(fluid.in_full.children) > 1)
        return Put((*(fluid.path if is_here else fluid.path[:-1]), key), self._file.figure(key, value))

    def _situations(self, added: Sequence[remedy.AddSituation]) -> Iterator[Edit]:
        network, words = self._layers.entry, Wording(self._file.spelling.language)
        path = (*network.path, "situations")
        present = list(self._file.outline.child(network, "situations").children.values())
        if not present:
            # Only the situations that are listed are worked out.
            yield Add(path, {"name": words("page.unchanged.situations")})
        if network.gives("volume"):
            # It would count once more for each situation that is added.
            for index in range(len(present) or 1):
                if not (present and present[index].gives("volume")):
                    yield Put((*path, index, "volume"), network.text_of("volume"))
            yield from dropped(network, "volume")
        taken = [name for situation in present for name in names_of(situation)]
        for edit in added:
            closed = [str(link.name) for link in edit.graph.links if link.is_closed]
            taken.append(free_name(words.say(Message("remedy.closed-situation", link=closed)), taken))
            keys: dict[str, Data] = {"name": taken[-1]}
            if edit.graph.shut:
                keys["open"] = [str(edit.graph.nodes[number].name) for number in edit.graph.outlets]
            keys["closed"] = list(closed)
            for situation in present:
                if situation.gives("flow") and any(map(edit.like.name.is_written, names_of(situation))):
                    keys["flow"] = situation.text_of("flow")
            yield Add(path, keys)


def _parts_of_name(element: Part) -> list[str]:
    """Return the keys, as written, that make up the name of the element's pipe, such as `diameter`."""
    keys = (child.key for child in element.node.children) if element.node else ()
    return [key for key in keys if name_for(key, "key", PARTS_OF_A_NAME)]


def _dry_matters(line: Line) -> list[float]:
    """Return the dry matter as it is pumped: the line's own, and then the ends of its range."""
    return [getattr(line.fluid, "dry_matter", 0.0), *(line.range.dry_matter if line.range else ())]


def _as_listed(fittings: Part) -> list[Data]:
    """Return the fittings with any equipment among them, which the outline shows in the route."""
    written = fittings.node and (fittings.node.origin or fittings.node)
    if written and written.form == "value":
        return list(map(str, fitting_list(raw(written.text))))
    if written and written.form == "items":
        return [node.data() for node in written.children]
    return fittings.items_data()
