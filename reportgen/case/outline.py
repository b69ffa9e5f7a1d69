"""Which keys may stand where in a case file. It follows from the model."""

from collections.abc import Iterator
from functools import cache
from typing import Any, get_args

from reportgen.case.line import Line
from reportgen.case.links import Link
from reportgen.case.model import Case
from reportgen.case.network import Network
from reportgen.case.route import AnyElement
from reportgen.case.section import Section
from reportgen.case.shorthand import FLUID_STATE
from reportgen.case.variants import VARIANT_LIMITS

# The kinds of section that one mapping may turn out to be.
Kinds = tuple[type[Section], ...]

ELEMENTS: Kinds = get_args(AnyElement)
# What a file may hold besides the fields of the model.
_FURTHER: dict[type[Section], dict[str, Kinds]] = {
    Case: {"line_defaults": (Line,)},
    Line: dict.fromkeys(VARIANT_LIMITS, (Line,)) | dict.fromkeys(FLUID_STATE, ()),
    Network: dict.fromkeys(FLUID_STATE, ()),
}


def _sections_in(annotation: Any) -> Iterator[type[Section]]:
    if isinstance(annotation, type) and issubclass(annotation, Section):
        yield annotation
    for part in get_args(annotation):
        yield from _sections_in(part)


@cache
def keys_of(kinds: Kinds) -> dict[str, Kinds]:
    """Each key that any of them takes, with the sections that may stand under it."""
    keys: dict[str, Kinds] = {}
    for kind in (*kinds, *(ELEMENTS if Link in kinds else ())):
        keys |= {key: tuple(_sections_in(it.annotation)) for key, it in kind.model_fields.items()}
        keys |= _FURTHER.get(kind, {})
    return keys


@cache
def outline() -> dict[Kinds, tuple[str, ...]]:
    """Each kind of mapping that a case file has, with the keys that first lead to it."""
    found: dict[Kinds, tuple[str, ...]] = {}

    def visit(kinds: Kinds, path: tuple[str, ...]) -> None:
        if kinds and kinds not in found:
            found[kinds] = path
            for key, inner in keys_of(kinds).items():
                visit(inner, (*path, key))

    visit((Case,), ())
    return found
