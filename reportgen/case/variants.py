"""Situations and alternatives: a line as it was written, with some of its keys changed."""

from collections.abc import Iterator
from typing import Any, TypeVar

from pydantic import ValidationError

from reportgen.case.fields import Choice, FreeText
from reportgen.case.fluids import FLUID_TYPES
from reportgen.case.route import PUMP_CHOICE
from reportgen.case.section import Context, Section, findings_of
from reportgen.case.shorthand import element_keys
from reportgen.language.terms import name_for
from reportgen.messages import Text, handful
from reportgen.reading import limits
from reportgen.reading.raw import (
    Finding,
    Items,
    Keys,
    Refusal,
    Scalar,
    finding,
    normal_key,
    placed,
)

# The alternatives come first: each of them is used in all the situations.
VARIANT_LIMITS = {"alternatives": limits.ALTERNATIVES, "situations": limits.SITUATIONS}
# A changed key takes the place of these too.
REPLACES = {
    "flow": ("velocity", "displacement"),
    "velocity": ("flow",),
    "displacement": ("flow",),
    "rise": ("slope", "profile", "series"),
    "slope": ("rise", "profile", "series"),
    "profile": ("rise", "slope", "series", "length"),
    "curve": ("series",),
    "pipe": ("price",),
    "closing_time": ("interlocked",),
}
_HEIGHTS = ("rise", "slope", "profile")
# The keys of a pipe that a new value for each of these holds for.
RESTS_ON = {"length": ("length", *_HEIGHTS), "rise": _HEIGHTS, "fittings": ("length", *_HEIGHTS)}
_KINDS = ("pipe", "pump", "equipment")

Variant = TypeVar("Variant", bound=Section)


class _Named(Section):
    name: FreeText


def read_variants(
    kind: type[Variant], line: Keys, key: str, context: Context
) -> tuple[Text, tuple[Variant, ...]]:
    """The line's own name, and each entry under `key` as a whole line. What all lack is the line's fault."""
    entries, base = line[key], line.without(key, "name")
    if not isinstance(entries, Items) or not entries:
        raise Refusal(finding(key, "input.variants-form", key=key))
    if len(entries) > VARIANT_LIMITS[key]:
        raise Refusal(finding(key, "input.too-many", most=VARIANT_LIMITS[key]))
    name, findings = _attempt(_Named, line.without(*line.keys() - {"name"}), context)
    variants, faults, names = [], [], set()
    for index, entry in enumerate(entries):
        if not isinstance(entry, Keys):
            findings.append(finding((key, index), "input.variants-form", key=key))
            continue
        merged, found = _merged(base, entry, key)
        route, whole = entry.get("route"), base.get("route")
        if isinstance(route, Items) and isinstance(whole, Items) and len(route) < len(whole):
            context.reader.remark("input.route-replaced", file=route.place.file.name, line=route.place.line)
        findings += (Finding((key, index, *it.path), it.problem) for it in found)
        variant, found = _attempt(kind, merged, context)
        faults.append((index, [placed(it, merged) for it in found]))
        variants += [variant] if variant else []
        if (own := str(entry.get("name", "")).casefold()) and own in names:
            findings.append(finding((key, index, "name"), "input.same-name"))
        names.add(own)
    for index, found in faults:
        for it in found:
            is_shared = it.path[:1] != ("name",) and all(it in others for _, others in faults)
            findings.append(
                it if is_shared else Finding((key, index, *it.path), it.problem, it.place, it.seen)
            )
    if findings or not name:
        raise Refusal(*dict.fromkeys(findings))
    return name.name, tuple(variants)


def as_written(kind: type[Variant], line: Keys, key: str, context: Context) -> Variant | None:
    """The line without the variants under `key`, or None if it is not whole without them."""
    return _attempt(kind, line.without(key), context)[0]


def _attempt(kind: type[Variant], data: Keys, context: Context) -> tuple[Variant | None, list[Finding]]:
    try:
        return kind.model_validate(data, context=context), []
    except ValidationError as error:
        return None, list(findings_of(error))


def _changed(base: Keys, changes: Keys) -> Keys:
    given = [key for key in changes if changes.has(key)]
    merged = base.without(*(other for key in given for other in REPLACES.get(key, ())))
    for key in given:
        merged.take(changes, key)
    return merged


def _is_same(new: Keys, old: Keys, key: str, names: Choice) -> bool:
    """Whether it leaves the choice as it was, in whatever spelling."""
    return not new.has(key) or names.find(str(new[key])) == names.find(str(old.get(key)))


def _merged(base: Keys, entry: Keys, key: str) -> tuple[Keys, list[Finding]]:
    nested = [it for it in VARIANT_LIMITS if entry.has(it) and (it, key) != ("situations", "alternatives")]
    findings = [finding(it, "input.nested-variants", key=it) for it in nested]
    merged = _changed(base, entry.without(*nested))
    merged.place = entry.place
    for section in ("fluid", "range", "particle"):
        old, new = base.get(section), entry.get(section)
        if isinstance(old, Keys) and isinstance(new, Keys) and _is_same(new, old, "type", FLUID_TYPES):
            merged[section] = _changed(old, new)
    if isinstance(route := base.get("route"), Items) and isinstance(changes := entry.get("route"), Keys):
        merged["route"] = changed = Items(route.place, map(element_keys, route))
        findings += _change_route(changed, changes)
    return merged, findings


def _names_of(element: Any) -> list[str]:
    name = element.get("name") or element.get("equipment") if isinstance(element, Keys) else None
    return [it for it in (name.values() if isinstance(name, Keys) else [name]) if isinstance(it, Scalar)]


def _change_route(route: Items, changes: Keys) -> Iterator[Finding]:
    """An element goes by its name, or by its kind if it is the only pipe or pump."""
    names = [_names_of(element) for element in route]
    for name, keys in changes.items():
        named = [at for at, own in enumerate(names) if name in map(normal_key, own)]
        kind = name_for(name, "key", _KINDS)
        of_kind = [at for at, it in enumerate(route) if isinstance(it, Keys) and kind in it]
        if len(named or of_kind) != 1:
            known = handful([str(own[0]) for own in names if own])
            code = "same-name" if named else "unknown-element" if known else "unnamed-elements"
            yield finding(("route", name), f"input.{code}", names=known)
        elif not isinstance(keys, Keys):
            yield finding(("route", name), "input.element-keys")
        else:
            element = route[at := (named or of_kind)[0]]
            if not _is_same(keys, element, "pump", PUMP_CHOICE):
                element = element.without(*element.keys() - {"name", "drive", "power"})
            route[at] = _changed(element, keys)
