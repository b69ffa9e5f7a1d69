"""The client's version of a message: without keys of the case file, jargon, or a pointer to the appendix."""

import string
from collections.abc import Iterator
from typing import Any

from reportgen.language.catalogues import DEFAULT_LANGUAGE, catalogue, pattern
from reportgen.messages import Message, Phrase
from reportgen.report.rounding import rounded

_ROUNDED_UNITS = ("bar", "mbar", "m3/h", "kW", "cm")


def has_plain_version(code: str) -> bool:
    return f"plain.{code}" in catalogue(DEFAULT_LANGUAGE, "plain")


def plainly(thing: Any) -> Any:
    """Each message in it is replaced by `plain.<its code>`, where the catalogue has that, and is rounded."""
    match thing:
        case Phrase():
            return plainly(thing.message)
        case Message():
            code = f"plain.{thing.code}" if has_plain_version(thing.code) else thing.code
            values = {name: plainly(value) for name, value in thing.values.items()}
            return Message(code, **values | _rounded_values(code, values))
        case list() | tuple():
            return [plainly(it) for it in thing]
    return thing


def _rounded_values(code: str, values: dict[str, Any]) -> dict[str, float]:
    """A remedy was tried with its own figures, and a drive's power is printed in horsepower too."""
    if "remedy" in code.split("."):
        return {}
    fields = string.Formatter().parse(pattern(DEFAULT_LANGUAGE, code))
    units = {name: spec.partition(":")[0] for _, name, spec, _ in fields if name and spec and name != "power"}
    return {
        name: rounded(
            values[name],
            unit,
            values.get("limit") if name == "value" and units.get("limit") == unit else None,
        )
        for name, unit in units.items()
        if unit in _ROUNDED_UNITS and values[name] is not None
    }


def sentences(said: Message | Phrase) -> Iterator[Message]:
    """Those that `joined` put one after the other."""
    message = said.message if isinstance(said, Phrase) else said
    if message.code == "remedy.and":
        yield from sentences(message.values["first"])
        yield from sentences(message.values["second"])
    else:
        yield message
