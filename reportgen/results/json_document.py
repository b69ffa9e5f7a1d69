"""Results as the dicts, lists, numbers and text of the JSON document."""

import dataclasses
from functools import cache
from typing import Any

from reportgen.formula.formula import Step
from reportgen.formula.symbols import Citation
from reportgen.results.worked import Worked


@cache
def public_fields(kind: type) -> tuple[str, ...]:
    if kind is Step:
        return "id", "source", "value", "unit", "substituted", "shown"
    names = tuple(each.name for each in dataclasses.fields(kind) if each.repr)
    return (*names, "steps") if issubclass(kind, Worked) else names


def as_document(thing: Any) -> Any:
    if thing is None or isinstance(thing, bool | int):
        return thing
    if isinstance(thing, float):
        return float(thing)
    if isinstance(thing, str | Citation):
        return str(thing)
    if isinstance(thing, list | tuple):
        return [as_document(item) for item in thing]
    if isinstance(thing, dict):
        return {key: as_document(value) for key, value in thing.items()}
    kind: type = type(thing)
    return {name: as_document(getattr(thing, name)) for name in public_fields(kind)}
