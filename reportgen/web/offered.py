"""Which of its keys a section offers, and which of those come first."""

from reportgen.case.fluids import Gas
from reportgen.case.line import LIQUID_KEYS, Line
from reportgen.case.model import Case
from reportgen.case.pipes import Fitting, Pipe
from reportgen.case.route import PUMP_CHOICE
from reportgen.catalog.fittings import fitting_kinds
from reportgen.editing.parts import Outline, Part

_INSTALLATION = ("lines", "networks", "drains")
# These parts keep their button while the other uncommon keys are folded away.
ALWAYS_ON_OFFER = (
    *_INSTALLATION,
    *("contractor", "prices", "extras", "situations", "alternatives", "measurements", "range"),
    *("fluid", "profile", "soil", "readings"),
)
_CURVE_KEYS = ("curve", "series", "curve_speed", "head_factor", "efficiency_factor")
_KEYS_OF_ANY_FITTING = ("type", "count", "name", "zeta", "kv", "price")


def offered(part: Part, outline: Outline, is_defaults: bool) -> dict[str, bool]:
    """Return the keys to offer, each with whether it is common. They include all that the file gives."""
    keys = {key: slot.is_common for key, slot in part.slots.items()}
    unfit: tuple[str, ...] = ()
    if part.kind is Case and is_defaults:
        keys = {key: key == "contractor" for key in ("contractor", *keys)}
        unfit = (*_INSTALLATION, "format", "published")
    elif part.kind is Case:
        keys |= {key: part.gives(key) for key in _INSTALLATION}
        keys["lines"] |= not any(map(part.gives, _INSTALLATION))
        unfit = ("format",)
    elif part.kind is Fitting:
        choice = part.slots["type"].choice
        kind = fitting_kinds().get((choice and choice.find(part.text_of("type"))) or "")
        keys |= dict.fromkeys(kind.needs if kind else (), True)
        unfit = tuple(keys.keys() - {*_KEYS_OF_ANY_FITTING, *(kind.needs + kind.takes if kind else ())})
    elif PUMP_CHOICE.find(part.text_of("pump")) == "any":
        unfit = _CURVE_KEYS
    elif part.kind is Pipe and part.base:
        keys["fittings"] = False
    elif part.kind is Line:
        unfit = LIQUID_KEYS if outline.child(part, "fluid").kind is Gas else ()
        if part.base:
            keys["fluid"] = False
            unfit += ("alternatives", *(["situations"] if "situations" in part.path else []))
        elif part.path == ("line_defaults",):
            unfit += ("name",)
            keys["route"] = False
    shown = {key: is_common for key, is_common in keys.items() if key not in unfit}
    given = (str(key) for key in part.children if key != "format" or part.text_of("format") not in ("", "1"))
    return shown | {key: False for key in given if key not in shown}
