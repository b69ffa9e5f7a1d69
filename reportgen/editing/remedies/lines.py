"""The difference between a line or network and the one that a remedy was tried on, as edits."""

from collections.abc import Iterator, Sequence

from reportgen.advice.dilution import dilution_for
from reportgen.case.flat_network import FlatNetwork
from reportgen.case.fluids import Dilutable
from reportgen.case.line import Line
from reportgen.case.section import changed_keys
from reportgen.editing.edits import Add, Edit, Put
from reportgen.editing.parts import free_name, names_of
from reportgen.editing.remedies.figures import Figures
from reportgen.editing.remedies.places import Layers, Unwritable, dropped
from reportgen.editing.syntax import Data
from reportgen.language.wording import Wording
from reportgen.messages import Message

_FIGURES = ("flow", "velocity", "inlet_pressure", "outlet_pressure", "closing_time", "interlocked")


class LineEdits:
    """Raises `Unwritable` at any difference that it has no edit for, so that no remedy is half applied.

    The route is left to `RouteEdits`.
    """

    def __init__(self, layers: Layers, old: Line, new: Line, figures: Figures) -> None:
        self._layers, self._old, self._new, self._figures = layers, old, new, figures

    def __iter__(self) -> Iterator[Edit]:
        old, new, line = self._old, self._new, self._layers.line
        keys = changed_keys(old, new)
        if "fluid" in keys or "range" in keys:
            yield from self._thinner()
        for key in (it for it in keys if it not in ("fluid", "range", "route")):
            if key == "velocity" and not new.velocity:
                yield from dropped(line.holder_for(key), key)
            elif key in _FIGURES:
                yield self._figures.put(line.holder_for(key), key, new)
            elif isinstance(old, FlatNetwork) and isinstance(new, FlatNetwork) and key == "nodes":
                yield from self._pressures(old, new)
            elif isinstance(new, FlatNetwork) and key == "situations":
                yield from self._flushes(new.situations)
            else:
                raise Unwritable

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
            holder = self._layers.line.under("range").holder_for("dry_matter")
            path, ends = (
                (*holder.path, "dry_matter"),
                [self._figures.of("dry_matter", it) for it in after[1:]],
            )
            if holder.gives("dry_matter"):
                yield from (
                    Put((*path, at), it) for at, it in enumerate(ends) if after[at + 1] != before[at + 1]
                )
            else:
                yield Put(path, ends)

    def _in_fluid(self, key: str, value: float) -> Put:
        """Beside a fluid that comes from elsewhere, which a mapping of this one key would replace."""
        fluid = self._layers.line.under("fluid").holder_for(key, "type")
        is_own = fluid.gives(key) or (fluid.node and not fluid.in_full and fluid.is_given)
        is_own = is_own or (fluid.in_full and len(fluid.in_full.children) > 1)
        return Put((*(fluid.path if is_own else fluid.path[:-1]), key), self._figures.of(key, value))

    def _pressures(self, old: FlatNetwork, new: FlatNetwork) -> Iterator[Edit]:
        for at, (before, after) in enumerate(zip(old.nodes, new.nodes, strict=True)):
            for key in changed_keys(before, after):
                yield self._figures.put(self._layers.row("nodes", at), key, after)

    def _flushes(self, flushes: Sequence[FlatNetwork]) -> Iterator[Edit]:
        """Each has the name of the situation that it is made from, and one more link closed."""
        network, words = self._layers.entry, Wording(self._figures.spelling.language)
        path = (*network.path, "situations")
        present = (
            list(network.children["situations"].children.values()) if network.gives("situations") else []
        )
        if not present:
            # Only the situations that are listed are worked out.
            yield Add(path, {"name": words("page.unchanged.situations")})
        if network.gives("volume"):
            # It would count once more for each flush.
            for at in range(len(present) or 1):
                if not (present and present[at].gives("volume")):
                    yield Put((*path, at, "volume"), network.text_of("volume"))
            yield from dropped(network, "volume")
        taken = [name for situation in present for name in names_of(situation)]
        for flush in flushes:
            closed = [str(span.name) for span in flush.spans if span.is_closed]
            taken.append(free_name(words.say(Message("remedy.closed-situation", link=closed)), taken))
            keys: dict[str, Data] = {"name": taken[-1]}
            if flush.shut:
                keys["open"] = [str(flush.nodes[at].name) for at in flush.outlets]
            keys["closed"] = list(closed)
            for situation in present:
                if situation.gives("flow") and any(map(flush.name.is_written, names_of(situation))):
                    keys["flow"] = situation.text_of("flow")
            yield Add(path, keys)


def _dry_matters(line: Line) -> list[float]:
    """As pumped: its own, and then the ends of its range."""
    return [getattr(line.fluid, "dry_matter", 0.0), *(line.range.dry_matter if line.range else ())]
