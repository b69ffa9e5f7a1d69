"""Puts keys that were written side by side where they belong, as long as there is only one such place.

It works on keys as they were written. A level that it adds is written as nothing, so no message names it.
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


def _words(written: Keys, keys: Collection[str], parent: str = "") -> list[str]:
    return [word for word in written if name_for(word, "key", keys, parent)]


def _only(written: Keys, words: Collection[str]) -> Keys:
    return written.without(*written.keys() - words)


def _with_level(written: Keys, key: str, inner: Keys | Items, taken: Collection[str]) -> Keys:
    outer = written.without(*taken)
    outer.put(key, inner, inner.place)
    outer.written[key] = ""
    return outer


def nested_case(case: Keys) -> Keys:
    """With its title under `project`, and the keys of a lone line under `lines`."""
    case = case.without()
    if isinstance(title := case.get("project"), Scalar) and title and not _words(case, ("title",)):
        del case["project"]
        case.put("title", title, title.place)
    if "project" not in case and (words := _words(case, Project.model_fields)):
        case = _with_level(case, "project", _only(case, words), words)
    owners = _words(case, ("lines", "networks", "drains"))
    if not _words(case, ("fluid",)) or owners != _words(case, ("lines",))[:1]:
        return case
    line = case.without(*_words(case, keys_of((Case,))))
    for word in owners:
        # Beside a fluid, `leiding` is the pipe or holds its keys.
        own = case[word] if isinstance(case[word], Keys) else _only(case, [word])
        if isinstance(case[word], Items) or own.keys() & line.keys():
            return case
        line.inherit(own)
    project = case.get("project")
    if isinstance(project, Keys) and not _words(line, ("name",)):
        for word in _words(project, ("title",)):
            line.put("name", project[word], line.place)
    strays = case.keys() - _words(case, keys_of((Case,)))
    return _with_level(case, "lines", Items(line.place, [line]), [*strays, *owners])


def nested_line(line: Keys, is_variant: bool) -> Keys:
    """Without a route, the keys of a pipe and a pump make one. In a variant they change the line's own."""
    others = line.without(*_words(line, keys_of((Line,))))
    alike = (it for it in others if is_fitting(it) or intended_key(it, _PIPE_KEYS))
    pipe = _only(others, [*_words(others, _PIPE_KEYS, "route"), *alike])
    pump = _only(others, _words(others.without(*pipe), _PUMP_KEYS))
    if _words(line, ("route",)) or not (pipe or (pump and is_variant)):
        return line
    route: Keys | Items = Items(line.place, [pipe])
    if is_variant:
        route = Keys(line.place)
        for kind, changes in (it for it in (("pump", pump), ("pipe", pipe)) if it[1]):
            route = _with_level(route, kind, changes, ())
    elif _words(pump, ("pump",)):
        route = Items(line.place, [pump, pipe])
    else:
        pump.clear()
    return _with_level(line, "route", route, [*pipe, *pump])


def nested_element(element: Keys) -> Keys:
    """With a pump's keys beside its type instead of under it, and with `bochten: 4` among the fittings."""
    for word in _words(element, ("pump",)):
        if isinstance(inner := element[word], Keys) and not inner.keys() & element.keys():
            element = element.without(word)
            kinds = _words(inner, ("type",))[:1]
            element.inherit(inner.without(*kinds))
            element.put("pump", inner[kinds[0]] if kinds else Scalar("any", inner.place), inner.place)
    counts = [it for it in element if is_fitting(it) and not name_for(it, "key", keys_of(ELEMENTS))]
    if counts and not _words(element, ("fittings",)):
        return _with_level(element, "fittings", _only(element, counts), counts)
    return element
