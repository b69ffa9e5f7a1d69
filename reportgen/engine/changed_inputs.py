"""What a case says otherwise than the revision before."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from reportgen.case.drain import Drain
from reportgen.case.fluids import Dilutable
from reportgen.case.labels import designation, placed_label
from reportgen.case.line import Line
from reportgen.case.links import Link
from reportgen.case.model import Case
from reportgen.case.network import Situation
from reportgen.case.nodes import Node
from reportgen.case.pipes import Fitting, OwnPipe, Pipe
from reportgen.case.route import Equipment, Pump
from reportgen.case.section import Section
from reportgen.catalog.pipes import CataloguePipe
from reportgen.language.catalogues import catalogue
from reportgen.language.wording import Wording
from reportgen.messages import Message, Text
from reportgen.results.change import Change, Shown, Value

Thing = TypeVar("Thing")

# These tell of the dossier and not of the design. Prices and extras show in the parts.
_PASSED_OVER = (
    "format",
    "language",
    "contractor",
    "published",
    "appendix",
    "attach",
    "prices",
    "extras",
    "series",
    "charts",
    "brief",
)
_OF_THE_REVISION = ("revision", "date", "notes", "previous", "changes")
_LISTS = ("lines", "networks", "nodes", "links", "drains", "route", "situations", "alternatives")
_SPANS = {"dry_matter": "%", "temperature": "°C"}
_NAMED = {"type": "fluid", "pump": "pump", "drive": "drive", "method": "method", "material": "drain"}


class Spot(NamedTuple):
    """A path, and the same in words."""

    path: str = ""
    names: tuple[Shown, ...] = ()

    def at(self, part: str, *names: Shown) -> "Spot":
        return Spot(f"{self.path}.{part}".lstrip("."), (*self.names, *names))


def paired(old: Sequence[Thing], new: Sequence[Thing]) -> list[tuple[int, Thing | None, Thing | None]]:
    """With the index in the new list, or in the old for one that is gone. Names go first, then order."""

    def name(thing: Any) -> Any:
        if isinstance(thing, Link) and not thing.name:
            return Text("-".join(thing.ends))
        return getattr(thing, "name", None) or getattr(thing, "equipment", None)

    def is_namesake(first: Thing, second: Thing) -> bool:
        own, other = name(first), name(second)
        return isinstance(own, Text) and isinstance(other, Text) and own.is_written(other)

    def is_alike(first: Thing, second: Thing) -> bool:
        return type(first) is type(second) or (isinstance(first, Pump) and isinstance(second, Pump))

    partners: dict[int, int] = {}
    for matches in (is_namesake, lambda first, second: first == second, is_alike):
        left = [at for at in range(len(old)) if at not in partners.values()]
        for index in (at for at in range(len(new)) if at not in partners):
            found = next(
                (at for at in left if is_alike(old[at], new[index]) and matches(old[at], new[index])), None
            )
            if found is not None:
                partners[index] = found
                left.remove(found)
    kept = [(at, old[partners[at]] if at in partners else None, it) for at, it in enumerate(new)]
    gone = set(range(len(old))) - set(partners.values())
    return [*kept, *((at, old[at], None) for at in sorted(gone))]


def changed_inputs(old: Case, new: Case, words: Wording) -> Iterator[Change]:
    return _Walk(words).sections(old, new, Spot())


def _title(thing: Any) -> Shown:
    if isinstance(thing, Pipe):
        return thing.name or designation(thing.pipe)
    if isinstance(thing, Equipment):
        return thing.equipment
    if isinstance(thing, Link):
        return Message("name.link", name=thing.name or "-".join(thing.ends))
    if isinstance(thing, Node | Situation):
        return Message("name.node" if isinstance(thing, Node) else "name.situation", name=thing.name)
    title: Shown = thing.name or Message(f"name.pump.{thing.pump}")
    return title


class _Walk:
    def __init__(self, words: Wording) -> None:
        self._words = words

    def sections(self, old: Section | None, new: Section | None, spot: Spot) -> Iterator[Change]:
        old, new = (it.undiluted if isinstance(it, Dilutable) else it for it in (old, new))
        keys = dict.fromkeys(key for it in (new, old) if it for key in type(it).model_fields)
        if isinstance(old, Line) and isinstance(new, Line):
            kinds = [it for it in ("alternatives", "situations") if getattr(old, it) and getattr(new, it)]
            keys = dict.fromkeys(["name", kinds[0]]) if kinds else keys
        for key in (it for it in keys if it not in (*_PASSED_OVER, *_OF_THE_REVISION)):
            before, after = getattr(old, key, None), getattr(new, key, None)
            if key in _LISTS:
                yield from self._lists(key, before or (), after or (), spot)
            elif self._is_section(before, after):
                names = [self._label(key)] if key not in ("fluid", "project", "pipe") else []
                yield from self.sections(before or None, after or None, spot.at(key, *names))
            elif self._differs(key, old, new):
                (first, was), (second, now) = self._value(old, key), self._value(new, key)
                now = Message("name.changed", value=now) if first == second else now
                yield Change(
                    kind="input",
                    field=spot.at(key).path,
                    before=first,
                    after=second,
                    where=spot.names,
                    label=self._label("fluid" if key == "type" else key),
                    shown=(was, now),
                )

    @staticmethod
    def _is_section(*values: Any) -> bool:
        return any(isinstance(it, Section) for it in values) and all(
            isinstance(it, Section) or not it for it in values
        )

    @staticmethod
    def _differs(key: str, old: Section | None, new: Section | None) -> bool:
        before, after = getattr(old, key, None), getattr(new, key, None)
        if isinstance(before, Text) and isinstance(after, Text):
            return not before.is_written(after)
        if isinstance(before, tuple) and isinstance(after, tuple):
            return [it.model_dump() if isinstance(it, Fitting) else it for it in before] != [
                it.model_dump() if isinstance(it, Fitting) else it for it in after
            ]
        return bool(before != after and any(it and it.gives(key) for it in (old, new)))

    def _lists(self, key: str, old: Sequence[Any], new: Sequence[Any], spot: Spot) -> Iterator[Change]:
        found = []
        for index, before, after in paired(old, new):
            here = spot.at(f"{key}[{index}]", _title(after or before))
            if before and after:
                found.append(list(self.sections(before, after, here)))
                continue
            title = _title(thing := before or after)
            shown = (
                Message("name.sized", name=title, sizes=[Message("name.distance", distance=thing.length)])
                if isinstance(thing, Pipe | Drain)
                else title
            )
            text = self._words.phrase(Message("name.as-is", name=shown))
            yield Change(
                kind="input",
                field=here.path,
                before=str(text) if before else None,
                after=str(text) if after else None,
                where=spot.names,
                label=Message("label.removed" if before else "label.added"),
                shown=(shown if before else None, shown if after else None),
            )
        yield from (
            _each_once(found, spot)
            if key in ("situations", "alternatives")
            else (it for each in found for it in each)
        )

    def _label(self, key: str) -> Shown:
        code = f"label.{key.replace('_', '-')}"
        return Message(code) if code in catalogue(self._words.language, "label") else key

    def _value(self, section: Section | None, key: str) -> tuple[Value, Shown | None]:
        value = getattr(section, key, None)
        if section is None or value is None or value == ():
            return None, None
        if isinstance(value, bool):
            return value, Message("name.yes" if value else "name.no")
        if isinstance(value, float | int):
            unit = getattr(getattr(value, "unit", None), "name", "") or type(section).unit_of(key)
            return float(value), Message("name.amount", value=float(value), unit=unit)
        if isinstance(value, str):
            code = f"name.{_NAMED.get(key)}.{value}"
            return str(value), Message(code) if code in catalogue(self._words.language, "name") else value
        shown = _described(key, value)
        return value.name if isinstance(value, CataloguePipe) else str(self._words.phrase(shown)), shown


def _described(key: str, value: Any) -> Message:
    if isinstance(value, CataloguePipe | OwnPipe):
        return designation(value)
    if not isinstance(value, tuple):
        return Message("name.yes")
    if key in _SPANS:
        return Message("name.span", low=min(value), high=max(value), unit=_SPANS[key])
    if key in ("open", "closed"):
        return Message("name.as-is", name=list(value))
    if key == "fittings":
        return Message(
            "name.as-is", name=[Message("name.times", count=it.count, name=placed_label(it)) for it in value]
        )
    return Message("name.rows", count=len(value))


def _each_once(by_variant: list[list[Change]], spot: Spot) -> Iterator[Change]:
    """What changed in all variants alike changed in the line itself."""
    depth = len(spot.names)

    def of_the_line(change: Change) -> Change:
        rest = change.field.removeprefix(spot.path).partition("]")[2]
        return replace(change, field=spot.path + rest, where=(*spot.names, *change.where[depth + 1 :]))

    lifted = [list(map(of_the_line, changes)) for changes in by_variant]
    shared = [it for it in lifted[0] if all(it in others for others in lifted)] if lifted[1:] else []
    yield from shared
    yield from (it for changes in by_variant for it in changes if of_the_line(it) not in shared)
