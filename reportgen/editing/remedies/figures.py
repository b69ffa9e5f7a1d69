"""The values of a remedy as they would be typed in one file."""

import unicodedata
from collections import Counter
from collections.abc import Sequence

from reportgen.case.section import Section
from reportgen.editing.edits import Put
from reportgen.editing.parts import Outline, Part
from reportgen.language.wording import Wording
from reportgen.messages import Message, Phrase
from reportgen.reading.numbers import Amount, evident_decimal_sign
from reportgen.units import UNITS

# Those in which the remedies state each key.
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
# What is left of a pipe when a pump moves is no round figure.
_TO_THE_CENTIMETRE = ("at", "length", "rise")


class Figures:
    """With the file's language and decimal sign, and the units of the remedy's `sentences`."""

    def __init__(self, outline: Outline, sentences: Sequence[Phrase]) -> None:
        self.spelling = outline.spelling
        self.words = Wording(self.spelling.key_language, self.spelling)
        values = (it.text for it in outline.root.walk() if it.slot and it.slot.measure)
        signs = Counter(filter(None, map(evident_decimal_sign, values)))
        self._sign = max(signs, key=signs.__getitem__, default=self.words.decimal_sign)
        amounts = (it.message.values.get("value") for it in sentences)
        stated = (UNITS[it.values["unit"]] for it in amounts if isinstance(it, Message))
        self._stated = {it.dimension: it for it in stated}

    def put(self, holder: Part, key: str, section: Section) -> Put:
        """The value that `section` has."""
        value = getattr(section, key)
        written = self.spelling.term("switch", "true") if value is True else self.of(key, value)
        return Put((*holder.path, key), written)

    def of(self, key: str, value: float) -> str:
        usual = UNITS[_UNITS[key]]
        unit = value.unit if isinstance(value, Amount) and key == "flow" else None
        unit = unit or self._stated.get(usual.dimension, usual)
        number = unit.from_si(value)
        if key in _TO_THE_CENTIMETRE:
            digits = f"{number:z.2f}".rstrip("0").rstrip(".")
        else:
            digits = self.words.number(number).replace("−", "-").replace(self.words.decimal_sign, ".")
        # Nobody types a raised digit or a no-break space.
        return unicodedata.normalize(
            "NFKC", f"{digits.replace('.', self._sign)} {self.words.unit(unit.name)}"
        )
