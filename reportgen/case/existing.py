"""Tells which parts of a route are already there, so that they are checked but not sold."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from reportgen.case.pipes import Fitting, Pipe
from reportgen.case.route import AnyElement, read_element
from reportgen.case.section import Context, changed_keys
from reportgen.case.shorthand import whole_route
from reportgen.reading.raw import Items

# An existing pipe or pump is still the same one if only these keys change.
ADJUSTABLE_KEYS = ("name", "price", "existing", "fittings", "speed", "curve_speed", "max_pressure")


def all_existing(route: Sequence[AnyElement]) -> tuple[AnyElement, ...]:
    """Return the route of an existing line. A pump that is "to be chosen" cannot be there yet."""
    return tuple(
        element if element.gives("existing") or getattr(element, "pump", "") == "any" else _marked(element)
        for element in route
    )


def existing_in(route: Any, is_all_existing: bool, context: Context) -> list[AnyElement]:
    """Return the existing elements of a raw route, as far as they are complete without its variants."""
    elements = []
    for written in whole_route(route) if isinstance(route, Items) else ():
        with suppress(ValueError):
            elements.append(read_element(written, context))
    return [
        element for element in (all_existing(elements) if is_all_existing else elements) if element.existing
    ]


def kept_from(existing: Sequence[AnyElement], route: Sequence[AnyElement]) -> Iterator[AnyElement]:
    """Yield an alternative's route, with what it keeps of the existing elements marked as existing."""
    left = list(existing)
    for element in route:
        same = [old for old in left if type(old) is type(element) and _is_same(old, element)]
        if not same or (element.gives("existing") and not element.existing):
            yield element
            continue
        left.remove(old := same[0])
        if isinstance(old, Pipe) and isinstance(element, Pipe):
            element = element.model_copy(update={"fittings": tuple(_with_new_apart(old, element))})
        yield _marked(element)


def _marked(element: AnyElement) -> AnyElement:
    return element.model_copy(update={"existing": True})


def _is_same(old: AnyElement, new: AnyElement) -> bool:
    return set(changed_keys(old, new)).issubset(ADJUSTABLE_KEYS)


def _with_new_apart(old: Pipe, pipe: Pipe) -> Iterator[Fitting]:
    """Yield the pipe's fittings, with those that the old pipe lacks marked as new."""
    there = Counter[str]()
    for fitting in filter(old.has_already, old.fittings):
        there[fitting.as_sold.type] += fitting.count
    for fitting in pipe.fittings:
        kept = min(there[fitting.as_sold.type], fitting.count)
        there[fitting.as_sold.type] -= kept
        if kept == fitting.count or fitting.gives("existing"):
            yield fitting
            continue
        if kept:
            yield fitting.model_copy(update={"count": kept})
        yield fitting.model_copy(update={"count": fitting.count - kept, "existing": False})
