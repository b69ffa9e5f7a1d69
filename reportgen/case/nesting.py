"""Move keys that were written side by side to the level where they belong, if there is only one such place.

This works on keys as they were written. An added level has an empty spelling, so that no message names it.
"""

from collections.abc import Collection

from reportgen.case.line import Line
from reportgen.case.model import Case, Project
from reportgen.case.outline import ELEMENTS, keys_of
from reportgen.case.pipes import Pipe
from reportgen.case.route import CentrifugalPump, DisplacementPump
from reportgen.case.shorthand import PARTS_OF_A_NAME, is_fitting
from reportgen.case.typos import intended_key
from reportgen.language.terms import name_for
from reportgen.reading.raw import Items, Keys, Scalar

_PUMP_KEYS = tuple(keys_of((CentrifugalPump, DisplacementPump)))
_PIPE_KEYS = (*Pipe.model_fields, *PARTS_OF_A_NAME, "fall")


def _spellings(written: Keys, keys: Collection[str], parent: str = "") -> list[str]:
    """Return the words in `written` that spell any of these keys."""
    return [word for word in written if name_for(word, "key", keys, parent)]


def _with_level(written: Keys, key: str, inner: Keys | Items, moved: Collection[str]) -> Keys:
    """Return a copy in which `inner`, under `key`, takes the place of the `moved` keys."""
    outer = written.without(*moved)
    outer.put(key, inner, inner.place)
    outer.written[key] = ""
    return outer


def nested_case(case: Keys) -> Keys:
    """Return the case with its title under `project`, and the keys of a lone line under `lines`."""
    case = case.without()
    if isinstance(title := case.get("project"), Scalar) and title and not _spellings(case, ("title",)):
        del case["project"]
        case.put("title", title, title.place)
    if "project" not in case and (words := _spellings(case, Project.model_fields)):
        case = _with_level(case, "project", case.only(*words), words)
    list_keys = _spellings(case, ("lines", "networks", "drains"))
    if not _spellings(case, ("fluid",)) or list_keys != _spellings(case, ("lines",))[:1]:
        return case
    line = case.without(*_spellings(case, keys_of((Case,))))
    moved = [*line, *list_keys]
    for word in list_keys:
        # Beside a fluid, `leiding` is the pipe or holds its keys.
        pipe = case[word] if isinstance(case[word], Keys) else case.only(word)
        if isinstance(case[word], Items) or pipe.keys() & line.keys():
            return case
        line.inherit(pipe)
    project = case.get("project")
    if isinstance(project, Keys) and not _spellings(line, ("name",)):
        for word in _spellings(project, ("title",)):
            line.put("name", project[word], line.place)
    return _with_level(case, "lines", Items(line.place, [line]), moved)


def nested_line(line: Keys, is_variant: bool) -> Keys:
    """Return the line with its loose keys of a pipe and a pump as a route, if it has none.

    In a variant, those keys become changes to the pipe and the pump of the line's own route.
    """
    others = line.without(*_spellings(line, keys_of((Line,))))
    resembling = (word for word in others if is_fitting(word) or intended_key(word, _PIPE_KEYS))
    pipe = others.only(*_spellings(others, _PIPE_KEYS, "route"), *resembling)
    pump = others.only(*_spellings(others.without(*pipe), _PUMP_KEYS))
    if _spellings(line, ("route",)) or not (pipe or (pump and is_variant)):
        return line
    route: Keys | Items = Items(line.place, [pipe])
    if is_variant:
        route = Keys(line.place)
        for kind, changes in (("pump", pump), ("pipe", pipe)):
            if changes:
                route = _with_level(route, kind, changes, ())
    elif _spellings(pump, ("pump",)):
        route = Items(line.place, [pump, pipe])
    else:
        pump.clear()
    return _with_level(line, "route", route, [*pipe, *pump])


def nested_element(element: Keys) -> Keys:
    """Return the element with a pump's keys beside its type, and `bochten: 4` among the fittings."""
    for word in _spellings(element, ("pump",)):
        if isinstance(inner := element[word], Keys) and not inner.keys() & element.keys():
            element = element.without(word)
            type_keys = _spellings(inner, ("type",))[:1]
            element.inherit(inner.without(*type_keys))
            element.put("pump", inner[type_keys[0]] if type_keys else Scalar("any", inner.place), inner.place)
    counts = [word for word in element if is_fitting(word) and not name_for(word, "key", keys_of(ELEMENTS))]
    if counts and not _spellings(element, ("fittings",)):
        return _with_level(element, "fittings", element.only(*counts), counts)
    return element
