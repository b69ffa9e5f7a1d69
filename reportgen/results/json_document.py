"""Turns results into the dicts, lists, numbers and text of the JSON document."""

import dataclasses
from functools import cache
from typing import Any

from reportgen.formula.formula import Step
from reportgen.formula.symbols import Citation
from reportgen.results.worked import Worked


@cache
def public_fields(result_class: type) -> tuple[str, ...]:
    if result_class is Step:
        return "id", "source", "value", "unit", "substituted", "shown"
    names = tuple(field.name for field in dataclasses.fields(result_class) if field.repr)
    return (*names, "steps") if issubclass(result_class, Worked) else names


def as_document(value: Any) -> Any:
    if value is None or isinstance(value, bool | int):
        return value
    if isinstance(value, float):
        return float(value)
    if isinstance(value, str | Citation):
        return str(value)
    if isinstance(value, list | tuple):
        return [as_document(item) for item in value]
    if isinstance(value, dict):
        return {key: as_document(item) for key, item in value.items()}
    result_class: type = type(value)
    return {name: as_document(getattr(value, name)) for name in public_fields(result_class)}
