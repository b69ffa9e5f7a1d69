"""Situations and alternatives: a line as it was written, with some of its keys changed."""

from collections.abc import Iterator
from typing import Any, TypeVar

from reportgen.case.existing import ADJUSTABLE_KEYS
from reportgen.case.fields import Choice, FreeText, says_yes
from reportgen.case.fluids import FLUID_TYPES
from reportgen.case.route import DRIVES, ELEMENT_KINDS, PUMP_CHOICE
from reportgen.case.section import Context, Section
from reportgen.case.shorthand import element_keys
from reportgen.language.terms import name_for
from reportgen.message_types import Detail
from reportgen.messages import Text, handful
from reportgen.reading import limits
from reportgen.reading.raw import Finding, Items, Keys, Refusal, Scalar, finding, normal_key, placed

# The alternatives come first: each of them is used in all the situations.
VARIANT_LIMITS = {"alternatives": limits.ALTERNATIVES, "situations": limits.SITUATIONS}
# A variant that changes one of these keys also drops the keys listed with it.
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
# A new value for one of these keys of a pipe holds only while the keys listed with it stay the same.
RESTS_ON = {"length": ("length", *_HEIGHTS), "rise": _HEIGHTS, "fittings": ("length", *_HEIGHTS)}

Variant = TypeVar("Variant", bound=Section)


class _Named(Section):
    name: FreeText


def read_variants(
    model: type[Variant], line: Keys, key: str, context: Context
) -> tuple[Text, tuple[Variant, ...]]:
    """Return the line's own name, and each entry under `key` as a whole line.

    A fault that all entries share is reported once, as the line's own.
    """
    entries, base = line[key], line.without(key, "name")
    if not isinstance(entries, Items) or not entries:
        raise Refusal(finding(key, "input.variants-form", key=key))
    if len(entries) > VARIANT_LIMITS[key]:
        raise Refusal(finding(key, "input.too-many", most=VARIANT_LIMITS[key]))
    named, findings = _Named.try_to_read(line.only("name"), context)
    variants, faults_by_entry, names = [], {}, set()
    for index, entry in enumerate(entries):
        if not isinstance(entry, Keys):
            findings.append(finding((key, index), "input.variants-form", key=key))
            continue
        merged, merge_faults = _merged(base, entry, key)
        findings += (fault.under(key, index) for fault in merge_faults)
        route, base_route = entry.get("route"), base.get("route")
        if isinstance(route, Items) and isinstance(base_route, Items) and len(route) < len(base_route):
            notes = context.reader.notes(route.place.file)
            notes.remark("input.route-replaced", Detail, line=route.place.line)
        variant, faults = model.try_to_read(merged, context)
        faults_by_entry[index] = [placed(fault, merged) for fault in faults]
        if variant:
            variants.append(variant)
        name = str(entry.get("name", "")).casefold()
        if name and name in names:
            findings.append(finding((key, index, "name"), "input.same-name"))
        names.add(name)
    for index, faults in faults_by_entry.items():
        for fault in faults:
            is_shared = all(fault in others for others in faults_by_entry.values())
            findings.append(fault if is_shared and fault.path[:1] != ("name",) else fault.under(key, index))
    if findings or not named:
        raise Refusal(*dict.fromkeys(findings))
    return named.name, tuple(variants)


def _changed(base: Keys, changes: Keys) -> Keys:
    given = [key for key in changes if changes.has(key)]
    merged = base.without(*(replaced for key in given for replaced in REPLACES.get(key, ())))
    for key in given:
        merged.take(changes, key)
    return merged


def _keeps_choice(new: Keys, old: Keys, key: str, names: Choice) -> bool:
    """Return whether `new` leaves the choice under `key` as it was, in whatever spelling."""
    return not new.has(key) or names.find(str(new[key])) == names.find(str(old.get(key)))


def _merged(base: Keys, entry: Keys, key: str) -> tuple[Keys, list[Finding]]:
    """Return the line with the changes of one entry under `key`, and the faults in those changes."""
    # An alternative may have situations of its own. No other nesting is allowed.
    forbidden = ["alternatives"] if key == "alternatives" else list(VARIANT_LIMITS)
    nested = list(filter(entry.has, forbidden))
    findings = [finding(inner, "input.nested-variants", key=inner) for inner in nested]
    merged = _changed(base, entry.without(*nested))
    merged.place = entry.place
    for section in ("fluid", "range", "particle"):
        old, new = base.get(section), entry.get(section)
        if isinstance(old, Keys) and isinstance(new, Keys) and _keeps_choice(new, old, "type", FLUID_TYPES):
            merged[section] = _changed(old, new)
    route, changes = base.get("route"), entry.get("route")
    if isinstance(route, Items) and isinstance(changes, Keys):
        merged["route"] = Items(route.place, map(element_keys, route))
        findings += _change_route(merged["route"], changes, key == "alternatives", is_existing(base))
    elif key == "alternatives" and entry.has("route") and not entry.has("existing"):
        # What a whole new route keeps of the existing line is found by comparing the two.
        merged.pop("existing", None)
    return merged, findings


def _names_of(element: Any) -> list[str]:
    """Return the name of a raw element in each language in which it is given."""
    if not isinstance(element, Keys):
        return []
    name = element.get("name") or element.get("equipment")
    versions = name.values() if isinstance(name, Keys) else [name]
    return [version for version in versions if isinstance(version, Scalar)]


def is_existing(written: Keys) -> bool:
    return says_yes(written.get("existing"))


def _change_route(route: Items, changes: Keys, replaces: bool, all_exist: bool) -> Iterator[Finding]:
    """Change the route in place. An element is addressed by name, or by kind if it is the only such one.

    An alternative `replaces` an existing element that it changes. A situation only uses it in another way.
    """
    element_names = [_names_of(element) for element in route]
    for name, keys in changes.items():
        named = [index for index, names in enumerate(element_names) if name in map(normal_key, names)]
        kind = name_for(name, "key", ELEMENT_KINDS)
        of_kind = [index for index, other in enumerate(route) if isinstance(other, Keys) and kind in other]
        positions = named or of_kind
        if len(positions) != 1:
            known = handful([str(names[0]) for names in element_names if names])
            code = "same-name" if named else "unknown-element" if known else "unnamed-elements"
            yield finding(("route", name), f"input.{code}", names=known)
        elif not isinstance(keys, Keys):
            yield finding(("route", name), "input.element-keys")
        else:
            element = route[positions[0]]
            is_other = any(key not in ADJUSTABLE_KEYS and keys[key] != element.get(key) for key in keys)
            is_replaced = replaces and is_other and (all_exist or is_existing(element))
            if is_replaced and not keys.has("existing"):
                keys = keys.without()
                keys.put("existing", Scalar("false", keys.place))
            if not _keeps_choice(keys, element, "pump", PUMP_CHOICE):
                # The motor of an existing pump goes with it, and the new pump gets the one that it needs.
                is_driven_anew = (
                    is_replaced and DRIVES.find(str(element.get("drive") or "electric")) == "electric"
                )
                element = element.only("name", "drive", *([] if is_driven_anew else ["power"]))
            route[positions[0]] = _changed(element, keys)
