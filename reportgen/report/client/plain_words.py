"""Rewords a message for the client: without keys of the case file, jargon or a pointer to the appendix."""

import string
from typing import Any

from reportgen.language.catalogues import DEFAULT_LANGUAGE, catalogue, pattern
from reportgen.messages import Message, Phrase
from reportgen.report.notation import rounded

_ROUNDED_UNITS = ("bar", "mbar", "m3/h", "kW", "cm")


def _has_plain_version(code: str) -> bool:
    return f"plain.{code}" in catalogue(DEFAULT_LANGUAGE, "plain")


def plainly(text: Any) -> Any:
    """Return the text with rounded figures, and each message as `plain.<code>` if the catalogue has that."""
    match text:
        case Phrase():
            return plainly(text.message)
        case Message():
            code = f"plain.{text.code}" if _has_plain_version(text.code) else text.code
            values = {name: plainly(value) for name, value in text.values.items()}
            return Message(code, **values | _rounded_values(code, values))
        case list() | tuple():
            return [plainly(item) for item in text]
    return text


def _rounded_values(code: str, values: dict[str, Any]) -> dict[str, float]:
    """Return the values that the client gets rounded.

    A remedy keeps the figures that it was tried with. So does a power, which is printed in horsepower too.
    """
    if "remedy" in code.split("."):
        return {}
    fields = string.Formatter().parse(pattern(DEFAULT_LANGUAGE, code))
    units = {name: spec.partition(":")[0] for _, name, spec, _ in fields if name and spec and name != "power"}
    figures = {}
    for name, unit in units.items():
        if unit in _ROUNDED_UNITS and values[name] is not None:
            limit = values.get("limit") if name == "value" and units.get("limit") == unit else None
            figures[name] = rounded(values[name], unit, limit)
    return figures
