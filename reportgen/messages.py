"""Things to be said, before a language is chosen."""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from itertools import groupby
from typing import Any, Self

HANDFUL = 5
_MOST_SHOWN = 8


class Message:
    """A code from the message catalogues, with the SI values that fill it in."""

    __slots__ = ("code", "values")

    def __init__(self, code: str, /, **values: Any) -> None:
        self.code = code
        self.values = values

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and (self.code, self.values) == (other.code, other.values)

    def __hash__(self) -> int:
        return hash(self.code)

    def __repr__(self) -> str:
        return f"Message({self.code!r}, **{self.values!r})"


class Text(str):
    """A user's free text. It is the string in the case's language, and knows the other versions."""

    versions: Mapping[str, str]

    def __new__(cls, text: str, versions: Mapping[str, str] | None = None) -> Self:
        self = super().__new__(cls, text)
        self.versions = versions or {}
        return self

    def is_written(self, name: str) -> bool:
        """In any of its languages, and any letter case."""
        return name.casefold() in (text.casefold() for text in (self, *self.versions.values()))


class Term(str):
    """A name that a case can choose, from a `group` of them. It is said as the file would spell it."""

    group: str

    def __new__(cls, name: str, group: str = "") -> Self:
        self = super().__new__(cls, name)
        self.group = group
        return self


class Phrase(str):
    """A message as plain text in the case's language. It can still be said in any other."""

    message: Message

    def __new__(cls, text: str, message: Message) -> Self:
        self = super().__new__(cls, text)
        self.message = message
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return str(self), self.message

    @property
    def code(self) -> str:
        return self.message.code


def printable(text: str) -> str:
    """Spell out control characters, which would otherwise steer a terminal."""
    return "".join(
        repr(char)[1:-1] if char != "\n" and (char < " " or "\x7f" <= char <= "\x9f") else char
        for char in text
    )


def some(items: Sequence[object], most: int = _MOST_SHOWN) -> list[object]:
    """As many as a sentence can list."""
    return [*items[:most], *(["…"] if items[most:] else [])]


def handful(choices: Sequence[object]) -> list[object]:
    """As many as a reader can choose from."""
    return some(choices, HANDFUL)


def spans(numbers: Iterable[int]) -> list[object]:
    """As in 2–5, 9."""
    runs = groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0])
    ends = ([number for _, number in run] for _, run in runs)
    return some([f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in ends])


def joined(sentences: Iterable[Message], code: str = "remedy.and") -> Message:
    """One after the other, or with what `code` puts between them."""
    return reduce(lambda first, second: Message(code, first=first, second=second), sentences)
