"""Messages and special strings that can be put into any language later."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from typing import Any, Self

HANDFUL = 5
_MOST_SHOWN = 8
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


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


class Sentences(Message):
    """Two messages in a row, `first` and `second`. Each of them may be several sentences in turn."""


class Text(str):
    """A user's free text. The string is in the case's language, and `versions` has it by language."""

    versions: Mapping[str, str]

    def __new__(cls, text: str, versions: Mapping[str, str] | None = None) -> Self:
        self = super().__new__(cls, text)
        self.versions = versions or {}
        return self

    def is_written(self, name: str) -> bool:
        """Return whether `name` is this text in any of its languages, ignoring letter case."""
        return name.casefold() in (text.casefold() for text in (self, *self.versions.values()))


class Term(str):
    """A key or choice from a `group` of the term catalogue. It prints as the case file would spell it."""

    group: str

    def __new__(cls, name: str, group: str = "") -> Self:
        self = super().__new__(cls, name)
        self.group = group
        return self


class Phrase(str):
    """A message as plain text in the case's language. It keeps the `message` for other languages."""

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
    """Return the text with its control characters escaped, so that they cannot steer a terminal."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def some(items: Sequence[object], most: int = _MOST_SHOWN) -> list[object]:
    """Return the first `most` items, followed by an ellipsis if there are more."""
    return [*items[:most], "…"] if len(items) > most else list(items)


def handful(choices: Sequence[object]) -> list[object]:
    """Return as many of the choices as a reader can take in at a glance."""
    return some(choices, HANDFUL)


def spans(numbers: Iterable[int]) -> list[object]:
    """Return the numbers with consecutive ones as ranges, as in 2–5, 9."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if not runs or runs[-1][-1] != number - 1:
            runs.append([])
        runs[-1].append(number)
    return some([f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs])


def joined(sentences: Iterable[Message], code: str | None = None) -> Message:
    """Return one message that has the sentences in a row, or each pair joined by the message `code`."""
    kind = Message if code else Sentences
    return reduce(lambda first, second: kind(code or "remedy.and", first=first, second=second), sentences)


def sentences(text: Message | Phrase) -> Iterator[Message]:
    """Yield the sentences that `joined` put in a row."""
    message = text.message if isinstance(text, Phrase) else text
    if isinstance(message, Sentences):
        yield from sentences(message.values["first"])
        yield from sentences(message.values["second"])
    else:
        yield message
