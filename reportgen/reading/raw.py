"""A case as it was written: text that remembers where it stood."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, Self

from reportgen.errors import Fault
from reportgen.language.terms import Spelling
from reportgen.messages import Message

KeyPath = tuple[str | int, ...]

_MODEL_SPELLING = Spelling()
_OTHER_SPELLINGS = {"color": "colour", "e_mail": "email"}


class Place(NamedTuple):
    file: Path
    line: int | None = None
    column: str | None = None


class Scalar(str):
    """A value, still text. A table's cell also knows its column's unit and its file's decimal sign."""

    place: Place
    unit: str
    decimal_sign: str

    def __new__(cls, text: str, place: Place, unit: str = "", decimal_sign: str = "") -> Self:
        self = super().__new__(cls, text)
        self.place, self.unit, self.decimal_sign = place, unit, decimal_sign
        return self


class Items(list[Any]):
    def __init__(self, place: Place, items: Iterable[Any] = ()) -> None:
        super().__init__(items)
        self.place = place


class Keys(dict[str, Any]):
    """A mapping, with the place of each key.

    `written` has each key that stood in a file as it stood there, or as nothing for a level that the file
    left out. `merged` are those that came through `<<`. A whole file's keys have its `style`.
    """

    def __init__(self, place: Place) -> None:
        super().__init__()
        self.place = place
        self.places: dict[str, Place] = {}
        self.written: dict[str, str] = {}
        self.merged: set[str] = set()
        self.style = _MODEL_SPELLING

    @classmethod
    def under(cls, key: str, value: Any) -> Any:
        """A lone name as `{key: name}`; anything else as it is."""
        if not isinstance(value, Scalar):
            return value
        keys = cls(value.place)
        keys.put(key, value, value.place)
        return keys

    def put(self, key: str, value: Any, place: Place) -> None:
        self[key] = value
        self.places[key] = place

    def take(self, other: "Keys", key: str, name: str = "") -> None:
        """Another mapping's key, under `name` if that is given."""
        self.put(name or key, other[key], other.places[key])
        if key in other.written:
            self.written[name or key] = other.written[key]

    def spelling(self, key: str) -> str:
        return self.written.get(key) or key

    def has(self, key: str) -> bool:
        """A key without a value counts as left out."""
        return key in self and self[key] != ""

    def without(self, *keys: str) -> "Keys":
        """A copy that shares its values."""
        copy = Keys(self.place)
        copy.style, copy.merged = self.style, self.merged
        for key in (it for it in self if it not in keys):
            copy.take(self, key)
        return copy

    def only(self, *keys: str) -> "Keys":
        """Return a copy that has none but the given keys, and shares their values."""
        return self.without(*self.keys() - keys)

    def inherit(self, other: "Keys", except_for: tuple[str, ...] = ()) -> None:
        for key in other:
            if not self.has(key) and key not in except_for:
                self.take(other, key)


def normal_key(key: str) -> str:
    key = "_".join(key.lower().replace("-", " ").split())
    return _OTHER_SPELLINGS.get(key, key)


@dataclass(frozen=True)
class Finding:
    """A problem at a path below the value that was being read.

    `place` is set where the path cannot tell it.
    """

    path: KeyPath
    problem: Message
    place: Place | None = None
    seen: str | None = None

    def under(self, *path: str | int) -> Self:
        """Return this finding with `path` put in front of its own path."""
        return replace(self, path=(*path, *self.path))


class Refusal(ValueError):
    """Carries findings out through pydantic."""

    def __init__(self, *findings: Finding) -> None:
        self.findings = findings


def refuse(code: str, place: Place | None = None, /, **values: Any) -> Refusal:
    return Refusal(finding((), code, place, **values))


def finding(path: KeyPath | str, code: str, place: Place | None = None, /, **values: Any) -> Finding:
    return Finding((path,) if isinstance(path, str) else path, Message(code, **values), place)


def field_name(path: KeyPath) -> str:
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")


def locate(found: Finding, root: Keys) -> Fault:
    """Follow the path as far as the file has it."""
    node: Any = root
    place = root.place
    for part in found.path:
        if isinstance(node, Keys) and part in node:
            place, node = node.places[str(part)], node[str(part)]
        elif isinstance(node, Items) and isinstance(part, int) and part < len(node):
            node = node[part]
            place = node.place
        else:
            break
    if isinstance(node, Scalar) and node:
        place = node.place
    seen = str(node) if isinstance(node, Scalar) and node else None
    if found.place:
        place, seen = found.place, seen if found.place.line is None else found.seen
    written, spelling = _as_written(found.path, root)
    return Fault(
        str(place.file),
        place.line,
        field_name(found.path),
        seen,
        found.problem,
        place.column,
        written_field=field_name(written),
        spelling=spelling,
        replacement=found.problem.values.get("replacement", ""),
    )


def _as_written(path: KeyPath, root: Keys) -> tuple[KeyPath, Spelling]:
    """The path in the file's own words, and how the file spells at the end of it."""
    node: Any = root
    keys, parents, here = dict(root.style.keys), [""], ""
    written: list[str | int] = []
    is_implied = False
    for part in path:
        if isinstance(part, int):
            written += [] if is_implied else [part]
            node, here = node[part] if isinstance(node, Items) and part < len(node) else None, ""
            continue
        own = node.written if isinstance(node, Keys) else {}
        keys |= own
        # A lone name stands for a `type` that the file does not have.
        is_implied = own.get(part) == ""
        if not is_implied and (part in own or part != "type" or not isinstance(node, Scalar)):
            written.append(own.get(part) or root.style.key(part, parents[-1]))
            here = own.get(part, here if part == "type" else "")
        parents.append(part)
        node = node.get(part) if isinstance(node, Keys) else None
    is_section = isinstance(node, Keys)
    keys |= node.written if is_section else {}
    parent = parents[-1] if is_section or not parents[1:] else parents[-2]
    return tuple(written), replace(root.style, keys=keys, parent=parent, here=here)


def placed(found: Finding, keys: Keys) -> Finding:
    """For a path that holds in these keys only, and not in the file: it gets its place from them."""
    fault = locate(found, keys)
    place = Place(Path(fault.file), fault.line, fault.column)
    return Finding(found.path, found.problem, place, fault.value)
