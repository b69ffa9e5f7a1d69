"""One value of a case as a field, with its unit, its help, and what holds if it is left empty."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import cast

from reportgen.case.drain import Collector, Drain
from reportgen.case.fields import Choice
from reportgen.case.line import OTHER_MARGIN, SLURRY_MARGIN
from reportgen.case.load import MERGED_SECTIONS
from reportgen.case.pipes import OwnPipe, Pipe
from reportgen.case.variants import VARIANT_LIMITS
from reportgen.catalog.pipes import open_names, pipes
from reportgen.editing.parts import Outline, Part
from reportgen.editing.slots import Slot
from reportgen.editing.splices import Source
from reportgen.editing.syntax import Data, Node
from reportgen.language.catalogues import DEFAULT_LANGUAGE
from reportgen.language.wording import NO_BREAK, Wording
from reportgen.reading.numbers import PLAIN, Measure, number_and_unit
from reportgen.reading.raw import KeyPath
from reportgen.reading.yaml_reader import read_yaml
from reportgen.units import find_unit
from reportgen.web.controls import LOGO_FILES, Field, Option, Upload, id_of
from reportgen.web.labels import Labels

_WIDE_KEYS = ("title", "client", "equipment", "item", "source", "reason", "result", "logo", "email")
# A field is wide if a choice or its unit has more characters than this.
_NARROW_CHOICE, _NARROW_UNIT = 12, 6
_MULTILINE_KEYS = ("address", "client_address")
# The program specifies these where the case does not, whatever their default in the model.
_SPECIFIED_KEYS = ("closing_time", "interlocked")
_NOT_FOR_NETWORKS = ("flow", "volume", "situations")


@lru_cache(maxsize=8)
def read_only(text: str) -> Part:
    """Return the root of a file that is not edited here, and so may have anchors or be of any size."""
    empty = Outline(Source(""), DEFAULT_LANGUAGE)
    return empty.part((), empty.root.slot, Node.of(cast(Data, read_yaml(text, Path())[0])))


def pipe_names(words: Wording) -> list[str]:
    """Return the names to suggest while a pipe is being typed."""
    names = dict.fromkeys([*open_names(), *(pipe.name for pipe in pipes().values())])
    parts = (name.partition(" ") for name in names)
    return [words.spelling.term("hose", family) + space + rest for family, space, rest in parts]


def _split(text: str, measure: Measure) -> tuple[str, str]:
    """Return the number and its unit, if any. Both are empty for other text, or a unit that does not fit."""
    number, written = number_and_unit(text.replace(NO_BREAK, " ")) or ("", "")
    unit = find_unit(written)
    fits = not written or (unit and unit is not PLAIN and measure.takes(unit))
    return (number, written) if fits else ("", "")


class Fields:
    """Makes the fields of one case. `defaults` are the roots of its files of defaults, nearest first."""

    def __init__(self, outline: Outline, labels: Labels, defaults: Sequence[Part] = ()) -> None:
        self._labels, self._words, self._defaults = labels, labels.words, defaults
        self._outline, self._spelling = outline, outline.spelling
        self._file_words = Wording(outline.spelling.key_language, outline.spelling)

    def of(self, part: Part, owner: Part) -> Field:
        slot = part.slot
        if not slot:
            return Field(part.path, str(part.path[-1]), part.text)
        # A situation or an alternative must have a name of its own.
        is_own_name = len(part.path) > 2 and part.path[-3] in VARIANT_LIMITS and part.path[-1] == "name"
        source = None if is_own_name else part.base or self.from_defaults(part.path)
        inherited = source.text if source else ""
        field = Field(part.path, self._labels.label(part.path), part.text)
        field.is_required = slot.is_required and not inherited
        field.is_wide = slot.key in _WIDE_KEYS or (slot.key == "name" and not slot.owner.IS_ROW)
        in_words = self._labels.default(part.path, slurry=SLURRY_MARGIN, other=OTHER_MARGIN)
        default = inherited or ("" if in_words else self._default(slot))
        if slot.choice:
            default = self._as_choice(field, slot.choice, default)
        elif slot.measure:
            self._as_quantity(field, slot.measure, default, owner)
        else:
            self._as_text(field, slot, default)
        default = default.replace("\n", ", ") or in_words
        default_help = self._words("page.inherited" if inherited else "page.default", value=default)
        field.help = f"{self._labels.help(part.path)} {default_help if default else ''}".strip()
        return field

    def from_defaults(self, path: KeyPath) -> Part | None:
        """Return the part of the defaults that holds at this path, if any."""
        if len(path) > 4 and path[0] == "lines" and path[2] in VARIANT_LIMITS:
            return self.from_defaults((*path[:2], *path[4:]))
        is_in_line = len(path) > 2 and path[0] in ("lines", "networks")
        if is_in_line and path[0] == "networks" and path[2] in _NOT_FOR_NETWORKS:
            return None
        # At this depth a part is inherited whole, so a case that gives that part inherits nothing in it.
        depth = 3 if is_in_line else 2 if path and path[0] in MERGED_SECTIONS else 1
        case = self._outline.root
        whole = case.find(path[:depth])
        if len(path) > depth and whole and whole.is_given:
            return None
        if is_in_line:
            parts = (root.find(("line_defaults", *path[2:])) for root in (case, *self._defaults))
        else:
            parts = (root.find(path) for root in self._defaults)
        return next((part for part in parts if part and part.is_given), None)

    def _default(self, slot: Slot) -> str:
        if slot.key in _SPECIFIED_KEYS:
            return ""
        if isinstance(slot.default, bool):
            return str(slot.default).lower()
        if slot.measure and isinstance(slot.default, float):
            # A default outside the allowed range only stands for "not given".
            is_possible = slot.measure.low <= slot.default <= slot.measure.high
            return self._words.quantity(slot.default, slot.measure.unit.name, 6) if is_possible else ""
        return str(slot.default) if isinstance(slot.default, str | int) else ""

    def _as_choice(self, field: Field, choice: Choice, default: str) -> str:
        """Fill in the options and return the default's label. The file's own word stays, even if unknown."""
        chosen, usual = choice.find(field.value), choice.find(default)
        default = self._labels.choice(choice, usual) if usual else default
        field.control = "choice"
        for name in choice.names:
            value = field.value if name == chosen else self._spelling.term(choice.group, name)
            field.options.append(Option(value, self._labels.choice(choice, name)))
        if choice.group == "fitting":
            field.options.sort(key=lambda option: option.label.casefold())
        if field.value and not chosen:
            field.options.insert(0, Option(field.value, field.value))
        if not (field.value and field.is_required):
            field.options.insert(0, Option("", default and f"({default})"))
        field.is_wide = max(len(option.label) for option in field.options) > _NARROW_CHOICE
        return default

    def _as_quantity(self, field: Field, measure: Measure, default: str, owner: Part) -> None:
        unit = measure.unit.name
        if field.path[-1] == "price" and owner.kind in (Pipe, Drain, Collector):
            unit = "EUR/m"
        field.unit = self._file_words.typed(unit)
        field.unit_label = self._words.unit(unit)
        number, written = _split(field.value or self._first_in_column(field.path), measure)
        if written:
            field.unit, field.unit_label = written, self._words.unit(written)
            field.value = field.value and number
        elif field.value:
            # No unit is shown if the value is complete, like `1:2` or `€ 14,50 per meter`, or lacks its unit.
            field.unit_label = ""
            if number and "number" in measure.also:
                field.unit = ""
        field.is_wide = len(field.unit_label) > _NARROW_UNIT
        number, written = _split(default, measure)
        is_in_its_unit = number == "0" or (written and find_unit(written) == find_unit(field.unit))
        field.placeholder = number if is_in_its_unit else default

    def _first_in_column(self, path: KeyPath) -> str:
        """Return the first value in the column, whose unit an empty cell takes. Prices share no unit."""
        rows = self._outline.root.find(path[:-2])
        if not (rows and rows.slot and rows.slot.row) or path[-1] == "price":
            return ""
        return next(filter(None, (row.text_of(str(path[-1])) for row in rows.children.values())), "")

    def _as_text(self, field: Field, slot: Slot, default: str) -> None:
        field.placeholder = default
        if slot.control == "lines" or slot.key in _MULTILINE_KEYS or "\n" in field.value:
            field.control, field.is_wide = "lines", True
        elif slot.control == "colour":
            field.control = "colour"
        elif slot.control == "logo":
            field.upload = Upload(f"{id_of(field.path)}--upload", field.path, LOGO_FILES)
        elif slot.control == "date" and not default:
            field.placeholder = self._words("page.example", value=slot.owner.example_of(slot.key))
        elif slot.kinds == (OwnPipe,):
            field.suggestions, field.is_wide = "pipes", True
