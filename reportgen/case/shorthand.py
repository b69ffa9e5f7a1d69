"""Expand the short ways to write a fluid, a fitting or an element into the keys that they stand for.

Each function returns a value that it does not recognise unchanged, for validation to judge.
"""

import re
from itertools import filterfalse
from typing import Any

from reportgen.case import phrases
from reportgen.catalog.fittings import assumed_loss, fitting_kinds
from reportgen.catalog.pipe_names import read_name
from reportgen.language.terms import name_for
from reportgen.reading import limits
from reportgen.reading.raw import Items, Keys, Place, Scalar

GASES = ("air", "biogas")
PUMP_TYPES = ("centrifugal", "displacement", "any")
# These belong to the fluid, but may stand beside it.
FLUID_STATE = ("dry_matter", "temperature", "dilution")
# Where these keys stand beside a pipe, their values become part of its name.
PARTS_OF_A_NAME = ("material", "diameter", "size", "rating")
_BENDS = {"90": "bend-90", "45": "bend-45"}
_MOST_OF_ONE_DEVICE = 9
_TAPS = re.compile(r"(\d+) ?(?:[^\W\d]+ )?(?:[x×*àa@]|van|of|at) ?(\d.*?)(?: (?:elk|each|per (?:stuk|bak)))?")


def _keys(place: Place, **values: str) -> Keys:
    return Keys(place, **{key: Scalar(value, place) for key, value in values.items() if value})


def fluid_keys(fluid: Any) -> Any:
    """Return a fluid like `rundveemest 8 %` or `biogas` as a mapping."""
    if isinstance(fluid, Scalar) and fluid:
        name, share = phrases.split_dry_matter(fluid)
        is_gas = name_for(name, "gas", GASES)
        share = re.sub("(?i)metha.*|ch4", "", share) if is_gas else share
        fluid = _keys(fluid.place, type=name, **{"methane" if is_gas else "dry_matter": share})
    kind = fluid.get("type") if isinstance(fluid, Keys) else None
    if isinstance(kind, Scalar) and name_for(kind, "gas", GASES) and not fluid.has("gas"):
        fluid = fluid.without()
        fluid.update(type=Scalar("gas", kind.place))
        fluid.put("gas", kind)
    return fluid


def gather_fluid(owner: Any, default: Any = None) -> None:
    """Move the keys that stand beside the fluid of a line or network, and of its variants, into that fluid.

    `default` is the fluid that the owner has if it names none.
    """
    if not isinstance(owner, Keys):
        return
    beside = [key for key in FLUID_STATE if key in owner]
    if owner.has("fluid"):
        owner["fluid"] = fluid_keys(owner["fluid"])
    elif beside:
        place = owner.places[beside[0]]
        owner.put("fluid", default if isinstance(default, Keys) else Keys(place), place)
    if beside and isinstance(owner["fluid"], Keys):
        is_own = owner["fluid"] is not default
        owner["fluid"] = fluid = owner["fluid"].without()
        for key in beside:
            # A key that the owner gives in both places is left beside the fluid, where it is refused.
            if not (is_own and fluid.has(key)):
                fluid.take(owner, key)
                del owner[key]
    for key in ("situations", "alternatives"):
        if "nodes" not in owner and isinstance(owner.get(key), Items):
            for variant in owner[key]:
                gather_fluid(variant)


def _fitting_type(text: str) -> str | None:
    kinds = (name_for(form, "fitting", fitting_kinds()) for form in phrases.singulars(text))
    return next(filter(None, kinds), None)


def is_fitting(word: str) -> bool:
    return bool(_fitting_type(phrases.split_angle(word)[1]))


def _parts_of_fitting(text: str) -> tuple[str, str, str]:
    """Return count, angle and name. The 90 in `90 bocht` is an angle; in `90 bochten` it may be either."""
    if _fitting_type(text):
        return "", "", text
    angle, name = phrases.split_angle(phrases.normalised(text))
    if angle and (kind := _fitting_type(name)) and "angle" in fitting_kinds()[kind].takes:
        if name_for(name, "fitting", fitting_kinds()) or not phrases.split_count(text)[0]:
            return "", angle, name
        if angle in _BENDS:
            return "", "", text
    count, rest = phrases.split_count(text)
    return count, *(("", rest) if _fitting_type(rest) else phrases.split_angle(rest))


def fitting_keys(fitting: Any) -> Any:
    """Return a fitting like `2 bochten 45` or `bocht 45: 2` as a mapping. An unknown name is kept."""
    if isinstance(fitting, Keys) and len(fitting) == 1 and "type" not in fitting:
        ((word, count),) = fitting.items()
        if is_fitting(word) and isinstance(count, Scalar):
            fitting = _keys(fitting.place, type=word.replace("_", " "), count=count)
    keys = Keys.under("type", fitting)
    if not isinstance(keys, Keys) or not isinstance(text := keys.get("type"), Scalar):
        return keys
    count, angle, name = _parts_of_fitting(text)
    kind = _fitting_type(name)
    if not kind or (count and keys.has("count")) or (angle and keys.has("angle")):
        return keys
    is_phrase = not name_for(text, "fitting", fitting_kinds())
    if kind == "bend" and (angle in _BENDS or (is_phrase and not angle and not keys.has("angle"))):
        kind, angle = _BENDS[angle or "90"], ""
    keys = keys.without()
    keys.update(type=Scalar(kind, text.place))
    keys.inherit(_keys(text.place, count=count, angle="" if (kind, angle) == ("elbow", "90") else angle))
    return keys


def fitting_list(fittings: Any) -> Any:
    """Return one text with commas, or a mapping of names to counts, as a list of fittings."""
    if isinstance(fittings, Scalar) and fittings:
        is_empty = fittings.lower() in ("geen", "none")
        texts = [] if is_empty else phrases.split_list(fittings[: limits.TEXT_CHARACTERS])
        return Items(fittings.place, (Scalar(text, fittings.place) for text in texts))
    if isinstance(fittings, Keys):
        return Items(fittings.place, [fittings] if "type" in fittings else map(fittings.only, fittings))
    return fittings


def pipe_keys(pipe: Any) -> Any:
    """Return the pipe with `materiaal: PVC`, `diameter: 160 mm` and `drukklasse: PN10` as one name."""
    if not isinstance(pipe, Keys):
        return pipe
    inner = pipe.get("pipe")
    owner = inner if isinstance(inner, Keys) else pipe
    words = [key for key in owner if name_for(key, "key", PARTS_OF_A_NAME) and isinstance(owner[key], Scalar)]
    if not words or (owner is inner and len(words) < max(len(owner), 2)):
        return pipe
    text = " ".join([inner if isinstance(inner, Scalar) else "", *(owner[word] for word in words)]).strip()
    name = read_name(text)
    if not name.family or not name.is_clear:
        return pipe
    place = owner.places[words[0]]
    pipe = pipe.without(*(() if owner is inner else words))
    pipe.put("pipe", Scalar(text, place))
    return pipe


def taps_keys(taps: Any) -> Any:
    """Return taps like `12 x 20 l/min` as a mapping."""
    match = isinstance(taps, Scalar) and _TAPS.fullmatch(taps.strip())
    return _keys(taps.place, count=match[1], flow=match[2]) if match else taps


def _as_equipment(fitting: Any) -> list[Keys]:
    """Return an element for each device if this "fitting" is equipment, such as a distributor."""
    if not isinstance(fitting, Scalar) or assumed_loss(fitting) is None:
        return []
    count, name = phrases.split_count(fitting)
    if int(count[:9] or 1) > _MOST_OF_ONE_DEVICE or any(map(is_fitting, name.split())):
        return []
    name = name if count else fitting
    return [_keys(fitting.place, equipment=name[:1].upper() + name[1:]) for _ in range(int(count or 1))]


def element_keys(element: Any) -> Any:
    """Return the lone name of a pump as a mapping."""
    is_pump = isinstance(element, Scalar) and name_for(element, "pump", PUMP_TYPES)
    return Keys.under("pump", element) if is_pump else element


def whole_route(route: Any) -> Any:
    """Return the route with lone names as elements, and equipment among the fittings after its pipe."""
    if not isinstance(route, Items):
        return route
    elements = Items(route.place)
    for element in map(pipe_keys, map(element_keys, route)):
        if not isinstance(element, Keys) or not element.has("fittings"):
            elements += _as_equipment(element) or [element]
            continue
        element["fittings"] = fittings = fitting_list(element["fittings"])
        equipment = [device for fitting in fittings for device in _as_equipment(fitting)]
        if equipment:
            element = element.without()
            element["fittings"] = Items(fittings.place, filterfalse(_as_equipment, fittings))
        # Nothing flows beyond the last tap, so there the equipment goes before the pipe.
        elements += [*equipment, element] if element.has("taps") else [element, *equipment]
    return elements
