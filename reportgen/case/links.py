"""A link of a network: the route between two of its nodes."""

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Self

from pydantic import ValidationInfo, ValidatorFunctionWrapHandler, create_model

from reportgen.case.fields import Count, FreeText
from reportgen.case.pipes import Fitting, OwnPipe, Pipe
from reportgen.case.route import CentrifugalPump, DisplacementPump, Element, Equipment
from reportgen.case.section import Section
from reportgen.case.shorthand import fitting_list, whole_route
from reportgen.case.slips import key_meant
from reportgen.catalog.pipe_names import read_name
from reportgen.messages import Text
from reportgen.reading import limits
from reportgen.reading.numbers import Measure
from reportgen.reading.raw import Finding, Items, Keys, Refusal, Scalar, placed, refuse
from reportgen.reading.table_kind import TableKind

_OWN_KEYS = ("name", "from", "to")
# A table has one level of columns, where a case nests these under `pipe`.
_OF_THE_PIPE = ("bore", "material", "roughness", "wall", "rating", "lay_flat")

if TYPE_CHECKING:
    _Ends = Section
else:
    # Python takes no field called `from` in a class body.
    _Ends = create_model("_Ends", __base__=Section, **{"from": (FreeText, ...)})


def _columns() -> dict[str, Measure | None]:
    keys: dict[type[Section], tuple[str, ...]] = {
        Pipe: ("pipe", "length", "fittings", "profile"),
        OwnPipe: _OF_THE_PIPE,
        Fitting: ("zeta",),
        CentrifugalPump: ("pump", "curve", "efficiency", "npsh", "power", "drive"),
        DisplacementPump: ("flow", "max_pressure"),
        Equipment: ("equipment", "pressure_loss", "at_flow"),
    }
    return {key: section.measure_of(key) for section, own in keys.items() for key in own} | {"size": None}


class Link(_Ends):
    """Instead of a `route` it may have the keys of one element."""

    IS_ROW = True
    TABLE = TableKind("links", measures=_columns(), required=("from", "to"))

    to: FreeText
    name: FreeText | None = None
    route: Annotated[tuple[Element, ...], Count(1, limits.ROUTE_ELEMENTS)]

    @property
    def ends(self) -> tuple[Text, Text]:
        return getattr(self, "from"), self.to

    @classmethod
    def read_keys(cls, data: Keys, handler: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Self:
        cls.respell(data)
        if data.has("route"):
            data["route"] = whole_route(data["route"])
            return super().read_keys(data, handler, info)
        # A misspelt key of its own must not be reported as the element's.
        own = [
            it
            for it in data
            if it in _OWN_KEYS or (key_meant(it, _lacking(data)) and it not in _ELEMENT_KEYS)
        ]
        element, link = nested_row(data.without(*own)), data.without(*data.keys() - own)
        if not element:
            raise refuse("input.link-without-element")
        link.put("route", whole_route(Items(data.place, [element])), data.place)
        try:
            return super().read_keys(link, handler, info)
        except Refusal as refusal:
            raise Refusal(*(_as_written(it, link) for it in refusal.findings)) from None


_ELEMENT_KEYS = {
    key for it in (Pipe, CentrifugalPump, DisplacementPump, Equipment) for key in it.model_fields
}


def _lacking(data: Keys) -> list[str]:
    return [key for key in (*_OWN_KEYS, "route") if key not in data]


def _as_written(found: Finding, link: Keys) -> Finding:
    """The file has no `route` there."""
    if found.path[:2] != ("route", 0):
        return found
    return replace(placed(found, link), path=found.path[2:])


def nested_row(flat: Keys) -> Keys:
    """A table's row as a case would write it. Its blank cells are of other kinds of element."""
    if not any(place.column for place in flat.places.values()):
        return flat
    is_pipe = not flat.has("pump") and not flat.has("equipment")
    wanted = ("length", *(() if flat.has("bore") else ("pipe",))) if is_pipe else ()
    element = flat.without(*(key for key in flat if not flat.has(key) and key not in wanted))
    if size := element.pop("size", None):
        _name_its_size(element, size)
    if "bore" in element and "pipe" not in element:
        own = element.without(*element.keys() - _OF_THE_PIPE)
        element = element.without(*_OF_THE_PIPE)
        element.put("pipe", own, own.places["bore"])
    elif "pipe" in element:
        # Beside the name of a pipe, what that name already says is only for the reader.
        has_class = read_name(element["pipe"]).grade
        element = element.without("bore", "wall", "material", *(["rating"] if has_class else []))
    fittings = Items(flat.place, fitting_list(element["fittings"]) if "fittings" in element else ())
    if zeta := element.pop("zeta", None):
        fittings.append(Keys.under("type", Scalar("custom", zeta.place)))
        fittings[-1].put("zeta", zeta, zeta.place)
    if fittings:
        element.put("fittings", fittings, fittings[0].place)
    return element


def _name_its_size(element: Keys, size: Scalar) -> None:
    """A column of diameters completes a pipe that is named by its material alone."""
    name = element.get("pipe") or (not element.has("bore") and element.get("material"))
    if name and not ((read := read_name(name)).size or read.inch):
        unit = "" if size[-1].isalpha() else size.unit
        element.put("pipe", Scalar(f"{name} {size} {unit}".strip(), size.place), size.place)
