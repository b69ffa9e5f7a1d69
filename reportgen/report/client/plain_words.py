"""The client's version of a message: without keys of the case file, jargon, or a pointer to the appendix."""

from collections.abc import Iterator
from typing import Any

from reportgen.language.catalogues import DEFAULT_LANGUAGE, catalogue
from reportgen.messages import Message, Phrase


def has_plain_version(code: str) -> bool:
    return f"plain.{code}" in catalogue(DEFAULT_LANGUAGE, "plain")


def plainly(thing: Any) -> Any:
    """Each message in it is replaced by `plain.<its code>`, where the catalogue has that."""
    match thing:
        case Phrase():
            return plainly(thing.message)
        case Message():
            code = f"plain.{thing.code}" if has_plain_version(thing.code) else thing.code
            return Message(code, **{name: plainly(value) for name, value in thing.values.items()})
        case list() | tuple():
            return [plainly(it) for it in thing]
    return thing


def sentences(said: Message | Phrase) -> Iterator[Message]:
    """Those that `joined` put one after the other."""
    message = said.message if isinstance(said, Phrase) else said
    if message.code == "remedy.and":
        yield from sentences(message.values["first"])
        yield from sentences(message.values["second"])
    else:
        yield message
