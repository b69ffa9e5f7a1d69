"""Put messages, numbers and dates into one language."""

import datetime
import math
import re
import string
from functools import cached_property
from typing import Any

from reportgen.language.catalogues import LANGUAGES, catalogue, pattern
from reportgen.language.terms import Spelling
from reportgen.messages import Message, Phrase, Term, Text
from reportgen.units import UNITS, significant

NO_BREAK = "\N{NO-BREAK SPACE}"
NO_VALUE = "–"
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_UNIT_SIGNS = (("m2", "m²"), ("m3", "m³"), ("t3", "t³"), ("s2", "s²"), ("^n", "ⁿ"), (".", "·"), ("EUR", "€"))


class Wording(string.Formatter):
    """A formatter of messages, numbers and dates in one language.

    In a catalogue, `{loss:bar}` prints an SI value in bar, and `{loss:bar:.1}` to one decimal.
    `{@flow}` and `{@fitting.exit}` print a key and a choice as the case spells them, and `{name:key}` a key
    among the values. `{example:typed}` is a value to type, and `{example:line}` has the faulty key before it.
    """

    def __init__(self, language: str, spelling: Spelling | None = None) -> None:
        if language not in LANGUAGES:
            raise ValueError(f"language must be one of {', '.join(LANGUAGES)}, not {language!r}")
        self.language = language
        self.spelling = spelling or Spelling(language)

    def __call__(self, code: str, /, **values: Any) -> str:
        return self.vformat(pattern(self.language, code), (), values)

    def say(self, value: Any) -> str:
        """Return a message, or any value that a message may hold, as text."""
        match value:
            case Message():
                return self(value.code, **value.values)
            case Phrase():
                return self.say(value.message)
            case Term():
                return self.spelling.term(value.group, str(value))
            case Text():
                return value.versions.get(self.language, str(value))
            case float() | None:
                return self.number(value)
            case datetime.date():
                return self.date(value)
            case list() | tuple():
                return ", ".join(map(self.say, value))
        return str(value)

    def phrase(self, message: Message) -> Phrase:
        return Phrase(self.say(message).replace(NO_BREAK, " "), message)

    def get_field(self, field_name: str, args: Any, kwargs: Any) -> Any:
        if not field_name.startswith("@"):
            return super().get_field(field_name, args, kwargs)
        group, _, name = field_name[1:].rpartition(".")
        return Term(name, group or "key"), field_name

    def typed(self, example: Any) -> str:
        """Return an example value as a user would type it in this language."""
        text = self.say(example)
        if isinstance(example, Message):
            return text
        for unit in ("day", "year"):
            text = text.replace(f"/{unit}", "/" + self(f"input.per-{unit}"))
        return re.sub(r"(?<=\d)\.(?=\d)", self.decimal_sign, text)

    def format_field(self, value: Any, format_spec: str) -> str:
        match format_spec:
            case "":
                return self.say(value)
            case "key" if isinstance(value, Term):
                return self.say(value)
            case "key":
                return ", ".join(map(self.spelling.key, [value] if isinstance(value, str) else value))
            case "typed":
                return self.typed(value)
            case "line":
                return ": ".join(filter(None, (self.spelling.here, self.typed(value))))
        unit, _, precision = format_spec.partition(":")
        return self.quantity(value, unit, precision or 3)

    @cached_property
    def decimal_sign(self) -> str:
        from babel.numbers import get_decimal_symbol

        return get_decimal_symbol(self.language)

    def number(self, value: float | None, precision: int | str = 3) -> str:
        """Return the value as text. `precision` is significant digits, or decimals if written like ".2"."""
        if value is None:
            return NO_VALUE
        if isinstance(precision, str) and precision.startswith("."):
            # A small value keeps a digit instead of printing as zero.
            if 1e-9 < abs(value) < 10.0 ** -int(precision[1:]):
                return self.number(value, 1)
            return self._localise(f"{value:z{precision}f}")
        mantissa, exponent = self.scientific(value, int(precision))
        return f"{mantissa}·10{str(exponent).translate(_RAISED)}" if exponent else mantissa

    def scientific(self, value: float, digits: int) -> tuple[str, int]:
        """Return the mantissa as text and the power of ten, which is 0 where plain notation reads well."""
        rounded = significant(value, digits)
        if rounded == 0:
            return "0", 0
        exponent = math.floor(math.log10(abs(rounded)))
        if -5 < exponent < 7:
            text = f"{value:.{max(digits - 1 - exponent, 0)}f}"
            return self._localise(text.rstrip("0").rstrip(".") if "." in text else text), 0
        mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
        return self._localise(mantissa.rstrip("0").rstrip(".")), int(power)

    def _localise(self, text: str) -> str:
        whole, _, decimals = text.lstrip("-").partition(".")
        # Thousands are separated by a space, because a point or a comma can be read in two ways.
        if len(whole) > 4:
            whole = f"{int(whole):,}".replace(",", NO_BREAK)
        sign = "−" if text.startswith("-") else ""
        return sign + whole + (self.decimal_sign + decimals if decimals else "")

    def unit(self, name: str) -> str:
        if isinstance(name, Text):
            return self.say(name)
        label = catalogue(self.language, "unit").get(f"unit.{name}", name)
        for plain, sign in _UNIT_SIGNS:
            label = label.replace(plain, sign)
        return label

    def in_unit(self, value: float | None, unit: str, precision: int | str = 3) -> str:
        """Return an SI value as a bare number in `unit`, for a column whose heading names the unit.

        A unit that is a user's `Text`, such as the hours of an extra, has its value in that unit already.
        """
        unit = "" if isinstance(unit, Text) else unit
        if unit and value is not None and unit not in UNITS:
            raise KeyError(f"{unit} names no unit: use the first spelling of a unit in reportgen/units.py")
        return self.number(UNITS[unit].from_si(value) if unit and value is not None else value, precision)

    def quantity(self, value: float | None, unit: str, precision: int | str = 3) -> str:
        """Return an SI value as a number in `unit`, with the sign of that unit."""
        number = self.in_unit(value, unit, precision)
        if value is None or not unit:
            return number
        if unit == "EUR":
            return f"€{NO_BREAK}{number}"
        return number + ("" if unit == "°" else NO_BREAK) + self.unit(unit)

    def date(self, day: datetime.date) -> str:
        from babel.dates import format_date

        return format_date(day, "d MMMM y", locale=self.language)
