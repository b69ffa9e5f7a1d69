"""The values of a case as they were written: texts, lists and mappings that remember their file and line."""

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
    """A position in a file. In a table, `line` is the row and `column` is the column's header."""

    file: Path
    line: int | None = None
    column: str | None = None


class Scalar(str):
    """A single value, still as text. A table's cell also knows its column's unit and decimal sign."""

    place: Place
    unit: str
    decimal_sign: str

    def __new__(cls, text: str, place: Place, unit: str = "", decimal_sign: str = "") -> Self:
        self = super().__new__(cls, text)
        self.place, self.unit, self.decimal_sign = place, unit, decimal_sign
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return str(self), self.place

    def copy(self) -> "Scalar":
        return Scalar(self, self.place, self.unit, self.decimal_sign)


class Items(list[Any]):
    """A list that knows its place."""

    def __init__(self, place: Place, items: Iterable[Any] = ()) -> None:
        super().__init__(items)
        self.place = place


class Keys(dict[str, Any]):
    """A mapping that knows the place of each key.

    `written` has the file's spelling of each key, which is empty for a level that the file left out.
    `merged` has the keys that came through `<<`. The top mapping of a file has that file's `style`.
    """

    def __init__(self, place: Place, /, **values: Any) -> None:
        super().__init__(values)
        self.place = place
        self.places: dict[str, Place] = {key: value.place for key, value in values.items()}
        self.written: dict[str, str] = {}
        self.merged: set[str] = set()
        self.style = _MODEL_SPELLING

    @classmethod
    def under(cls, key: str, value: Any) -> Any:
        """Return a single value as `{key: value}`, and a list or mapping as it is."""
        return cls(value.place, **{key: value}) if isinstance(value, Scalar) else value

    def put(self, key: str, value: Any, place: Place | None = None) -> None:
        """Set a key. It stands at `place`, or else where its value does."""
        self[key] = value
        self.places[key] = place or value.place

    def take(self, other: "Keys", key: str, name: str = "") -> None:
        """Copy a key from another mapping, renamed to `name` if that is given."""
        self.put(name or key, other[key], other.places[key])
        if key in other.written:
            self.written[name or key] = other.written[key]

    def spelling(self, key: str) -> str:
        return self.written.get(key) or key

    def has(self, key: str) -> bool:
        """Return whether the key has a value. A key without one counts as left out."""
        return key in self and self[key] != ""

    def without(self, *keys: str) -> "Keys":
        """Return a shallow copy without these keys."""
        copy = Keys(self.place)
        copy.style, copy.merged = self.style, self.merged
        copy.inherit(self, except_for=keys)
        return copy

    def only(self, *keys: str) -> "Keys":
        """Return a shallow copy with none but these keys."""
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
    """A problem in the input, at a path below the value that was being read.

    Where the path does not lead to the faulty text, `place` says where that is and `seen` what it says.
    """

    path: KeyPath
    problem: Message
    place: Place | None = None
    seen: str | None = None

    def under(self, *path: str | int) -> Self:
        """Return this finding with `path` put in front of its own path."""
        return replace(self, path=(*path, *self.path))


class Refusal(ValueError):
    """The error for input that cannot be used. As a `ValueError` it carries its findings through pydantic."""

    def __init__(self, *findings: Finding) -> None:
        self.findings = findings

    @classmethod
    def of(cls, code: str, place: Place | None = None, /, **values: Any) -> Self:
        return cls(finding((), code, place, **values))


refuse = Refusal.of


def finding(path: KeyPath | str, code: str, place: Place | None = None, /, **values: Any) -> Finding:
    return Finding((path,) if isinstance(path, str) else path, Message(code, **values), place)


class MissingValue(Message):
    """A message that asks for a value. For a cell of a table, a message about the empty cell replaces it."""


def missing_value(path: KeyPath, example: str) -> Finding:
    """Return the finding that the quantity at the end of `path` is missing."""
    return Finding(path, MissingValue("input.missing-value", key=path[-1], example=example))


def scalar(value: Any) -> Scalar:
    if not isinstance(value, Scalar):
        raise refuse("input.expected-value")
    return value


def _field_name(path: KeyPath) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).lstrip(".")


def locate(finding: Finding, root: Keys) -> Fault:
    """Return the finding as a fault with its file and line, in the file's own spelling of the keys."""
    placed_finding = placed(finding, root)
    place = placed_finding.place
    assert place
    written_path, spelling = _as_written(finding.path, root)
    return Fault(
        str(place.file),
        place.line,
        _field_name(finding.path),
        placed_finding.seen,
        finding.problem,
        place.column,
        written_field=_field_name(written_path),
        spelling=spelling,
        replacement=finding.problem.values.get("replacement", ""),
    )


def placed(finding: Finding, keys: Keys) -> Finding:
    """Return the finding with its place and text, found by following its path as far as `keys` has it."""
    if finding.place and finding.place.line is not None:
        return finding
    node: Any = keys
    place, seen = keys.place, None
    for step in finding.path:
        if isinstance(node, Keys) and isinstance(step, str) and step in node:
            place, node = node.places[step], node[step]
        elif isinstance(node, Items) and isinstance(step, int) and step < len(node):
            place, node = node[step].place, node[step]
        else:
            break
    if isinstance(node, Scalar) and node:
        place, seen = node.place, str(node)
    return replace(finding, place=finding.place or place, seen=seen)


def _as_written(path: KeyPath, root: Keys) -> tuple[KeyPath, Spelling]:
    """Return the path in the file's own words, and the spelling that the file uses at the end of it."""
    node: Any = root
    spellings, parents, last_word = dict(root.style.keys), [""], ""
    written_path: list[str | int] = []
    is_left_out = False
    for step in path:
        if isinstance(step, int):
            if not is_left_out:
                written_path.append(step)
            node = node[step] if isinstance(node, Items) and step < len(node) else None
            last_word = ""
            continue
        words = node.written if isinstance(node, Keys) else {}
        spellings |= words
        is_left_out = words.get(step) == ""
        # A lone name stands for a `type` that the file does not have.
        is_lone_name = step == "type" and isinstance(node, Scalar)
        if not is_left_out and not is_lone_name:
            written_path.append(words.get(step) or root.style.key(step, parents[-1]))
            last_word = words.get(step, last_word if step == "type" else "")
        parents.append(step)
        node = node.get(step) if isinstance(node, Keys) else None
    if isinstance(node, Keys):
        spellings |= node.written
    elif len(parents) > 1:
        parents.pop()
    return tuple(written_path), replace(root.style, keys=spellings, parent=parents[-1], here=last_word)
