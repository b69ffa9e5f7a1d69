"""Formats the values of a remedy as the author of a case file would type them."""

import unicodedata
from collections import Counter

from reportgen.editing.edits import Put
from reportgen.editing.parts import Outline, Part
from reportgen.editing.remedies.places import Unwritable
from reportgen.language.wording import Wording
from reportgen.reading.numbers import Amount, evident_decimal_sign
from reportgen.units import UNITS

# The keys that a remedy can be written to, each with its usual unit.
_UNITS = {
    "area": "ha",
    "at": "m",
    "bore": "mm",
    "closing_time": "s",
    "dilution": "%",
    "dry_matter": "%",
    "flow": "m3/h",
    "length": "m",
    "power": "kW",
    "rise": "m",
    "run_down": "s",
    "slope": "mm/m",
    "spacing": "m",
    "velocity": "m/s",
    **dict.fromkeys(("speed", "curve_speed"), "rpm"),
    **dict.fromkeys(("inlet_pressure", "outlet_pressure", "max_pressure", "pressure"), "bar"),
    **dict.fromkeys(("rating", "surge_rating"), "bar"),
}
# Moving a pump leaves lengths that are not round, and rounding those would change the route.
_TO_THE_CENTIMETRE = ("at", "length", "rise")


class Figures:
    """A formatter of figures in the language of a file, with the decimal sign that the file uses most."""

    def __init__(self, outline: Outline) -> None:
        self.spelling = outline.spelling
        self.words = Wording(self.spelling.key_language, self.spelling)
        values = (part.text for part in outline.root.walk() if part.slot and part.slot.measure)
        signs = Counter(filter(None, map(evident_decimal_sign, values)))
        self._sign = max(signs, key=signs.__getitem__, default=self.words.decimal_sign)

    def put(self, holder: Part, key: str, value: float) -> Put:
        """Return the edit that gives the key of this mapping a value, which is in SI or else True."""
        written = self.spelling.term("switch", "true") if value is True else self.of(key, value)
        return Put((*holder.path, key), written)

    def of(self, key: str, value: float) -> str:
        """Return an SI value as text, in its own unit if it is an `Amount`, or else in that of its key."""
        if key not in _UNITS:
            raise Unwritable
        unit = value.unit if isinstance(value, Amount) else UNITS[_UNITS[key]]
        number = unit.from_si(value)
        if key in _TO_THE_CENTIMETRE:
            digits = f"{number:z.2f}".rstrip("0").rstrip(".")
        else:
            digits = self.words.number(number).replace("−", "-").replace(self.words.decimal_sign, ".")
        # Nobody types a raised digit or a no-break space.
        return unicodedata.normalize(
            "NFKC", f"{digits.replace('.', self._sign)} {self.words.unit(unit.name)}"
        )
