"""Short ways to write a fluid, a fitting or an element, into the keys that they stand for."""

import re
from typing import Any

from reportgen.case.phrases import angled, counted, listed, singulars, tidy, with_dry_matter
from reportgen.catalog.equipment import assumed_loss
from reportgen.catalog.fittings import fitting_kinds
from reportgen.catalog.pipe_names import read_name
from reportgen.language.terms import name_for
from reportgen.reading import limits
from reportgen.reading.raw import Items, Keys, Place, Scalar

GASES = ("air", "biogas")
PUMP_TYPES = ("centrifugal", "displacement", "any")
# These belong to the fluid, but may stand beside it.
FLUID_STATE = ("dry_matter", "temperature", "dilution")
# Beside a pipe, these are taken into its name.
PARTS_OF_A_NAME = ("material", "diameter", "size", "rating")
_BENDS = {"90": "bend-90", "45": "bend-45"}
_MOST_OF_ONE_APPARATUS = 9


def _keys(place: Place, **values: str) -> Keys:
    keys = Keys(place)
    for key, value in values.items():
        if value:
            keys.put(key, Scalar(value, place), place)
    return keys


def fluid_keys(fluid: Any) -> Any:
    """`rundveemest 8 %` and `biogas` as mappings."""
    if isinstance(fluid, Scalar) and fluid:
        name, share = with_dry_matter(fluid)
        is_methane = name_for(name, "gas", GASES)
        share = re.sub("(?i)metha.*|ch4", "", share) if is_methane else share
        fluid = _keys(fluid.place, type=name, **{"methane" if is_methane else "dry_matter": share})
    kind = fluid.get("type") if isinstance(fluid, Keys) else None
    if isinstance(kind, Scalar) and name_for(kind, "gas", GASES) and not fluid.has("gas"):
        fluid = fluid.without()
        fluid.update(type=Scalar("gas", kind.place))
        fluid.put("gas", kind, kind.place)
    return fluid


def gather_fluid(owner: Any, usual: Any = None) -> None:
    """Makes the fluid of a line or network, and of its variants, one mapping with all that is said of it.

    `usual` is the fluid that it has if it names none.
    """
    if not isinstance(owner, Keys):
        return
    beside = [key for key in FLUID_STATE if key in owner]
    if owner.has("fluid"):
        owner["fluid"] = fluid_keys(owner["fluid"])
    elif beside:
        place = owner.places[beside[0]]
        owner.put("fluid", usual if isinstance(usual, Keys) else Keys(place), place)
    if beside and isinstance(owner["fluid"], Keys):
        is_own = owner["fluid"] is not usual
        owner["fluid"] = fluid = owner["fluid"].without()
        for key in (it for it in beside if not (is_own and fluid.has(it))):
            fluid.take(owner, key)
            del owner[key]
    for key in ("situations", "alternatives"):
        for variant in owner[key] if "nodes" not in owner and isinstance(owner.get(key), Items) else ():
            gather_fluid(variant)


def _fitting_type(text: str) -> str | None:
    return next(filter(None, (name_for(it, "fitting", fitting_kinds()) for it in singulars(text))), None)


def is_fitting(word: str) -> bool:
    return bool(_fitting_type(angled(word)[1]))


def _parts_of_fitting(text: str) -> tuple[str, str, str]:
    """Count, angle and name. The number in `90 bocht` is an angle, and in `90 bochten` it may be either."""
    if _fitting_type(text):
        return "", "", text
    angle, name = angled(tidy(text))
    if angle and (kind := _fitting_type(name)) and "angle" in fitting_kinds()[kind].takes:
        if name_for(name, "fitting", fitting_kinds()) or not counted(text)[0]:
            return "", angle, name
        if angle in _BENDS:
            return "", "", text
    count, rest = counted(text)
    return count, *(("", rest) if _fitting_type(rest) else angled(rest))


def fitting_keys(fitting: Any) -> Any:
    """`2 bochten 45` and `bocht 45: 2` as mappings. A name that is not known stays as it was written."""
    if isinstance(fitting, Keys) and len(fitting) == 1 and "type" not in fitting:
        ((word, count),) = fitting.items()
        if is_fitting(word) and isinstance(count, Scalar):
            fitting = _keys(fitting.place, type=word.replace("_", " "), count=count)
    keys = Keys.under("type", fitting)
    if not isinstance(keys, Keys) or not isinstance(text := keys.get("type"), Scalar):
        return keys
    count, angle, name = _parts_of_fitting(text)
    if not (kind := _fitting_type(name)) or (count and keys.has("count")) or (angle and keys.has("angle")):
        return keys
    is_phrase = not name_for(text, "fitting", fitting_kinds())
    if kind == "bend" and (angle in _BENDS or (is_phrase and not angle and not keys.has("angle"))):
        kind, angle = _BENDS[angle or "90"], ""
    keys = keys.without()
    keys.update(type=Scalar(kind, text.place))
    keys.inherit(_keys(text.place, count=count, angle="" if (kind, angle) == ("elbow", "90") else angle))
    return keys


def fitting_list(fittings: Any) -> Any:
    """From one text with commas, or from a mapping of names to counts."""
    if isinstance(fittings, Scalar) and fittings:
        texts = [] if fittings.lower() in ("geen", "none") else listed(fittings[: limits.TEXT_CHARACTERS])
        return Items(fittings.place, (Scalar(it, fittings.place) for it in texts))
    if isinstance(fittings, Keys):
        apart = [fittings.without(*fittings.keys() - {it}) for it in fittings]
        return Items(fittings.place, [fittings] if "type" in fittings else apart)
    return fittings


def pipe_keys(pipe: Any) -> Any:
    """With `materiaal: PVC`, `diameter: 160 mm` and `drukklasse: PN10` as one name from the catalogue."""
    if not isinstance(pipe, Keys):
        return pipe
    inner = pipe.get("pipe")
    owner = inner if isinstance(inner, Keys) else pipe
    words = [it for it in owner if name_for(it, "key", PARTS_OF_A_NAME) and isinstance(owner[it], Scalar)]
    if not words or (owner is inner and len(words) < max(len(owner), 2)):
        return pipe
    text = " ".join([inner if isinstance(inner, Scalar) else "", *(owner[it] for it in words)]).strip()
    if not ((name := read_name(text)).family and name.is_clear):
        return pipe
    place = owner.places[words[0]]
    pipe = pipe.without(*(() if owner is inner else words))
    pipe.put("pipe", Scalar(text, place), place)
    return pipe


def taps_keys(taps: Any) -> Any:
    """`12 x 20 l/min` as a mapping."""
    match = isinstance(taps, Scalar) and re.fullmatch(
        r"(\d+) ?(?:[^\W\d]+ )?(?:[x×*àa@]|van|of|at) ?(\d.*?)(?: (?:elk|each|per (?:stuk|bak)))?",
        taps.strip(),
    )
    return _keys(taps.place, count=match[1], flow=match[2]) if match else taps


def _apparatus(fitting: Any) -> list[Keys]:
    """What is listed as a fitting but is equipment, such as a distributor: an element for each."""
    if not isinstance(fitting, Scalar) or assumed_loss(fitting) is None:
        return []
    count, name = counted(fitting)
    if int(count[:9] or 1) > _MOST_OF_ONE_APPARATUS or any(map(is_fitting, name.split())):
        return []
    name = name if count else fitting
    return [_keys(fitting.place, equipment=name[:1].upper() + name[1:]) for _ in range(int(count or 1))]


def element_keys(element: Any) -> Any:
    """The lone name of a pump as a mapping."""
    is_pump = isinstance(element, Scalar) and name_for(element, "pump", PUMP_TYPES)
    return Keys.under("pump", element) if is_pump else element


def whole_route(route: Any) -> Any:
    """With a lone name as a pump or equipment, and equipment among the fittings put behind its pipe."""
    if not isinstance(route, Items):
        return route
    elements = Items(route.place)
    for element in map(pipe_keys, map(element_keys, route)):
        if not isinstance(element, Keys) or not element.has("fittings"):
            elements += _apparatus(element) or [element]
            continue
        element["fittings"] = fittings = fitting_list(element["fittings"])
        if apart := [each for it in fittings for each in _apparatus(it)]:
            element = element.without()
            element["fittings"] = Items(fittings.place, (it for it in fittings if not _apparatus(it)))
        # Beyond the last tap nothing flows.
        elements += [*apart, element] if element.has("taps") else [element, *apart]
    return elements
