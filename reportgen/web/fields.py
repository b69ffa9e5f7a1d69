"""One value of a case as a field, with its unit, its default and its help."""

from reportgen.case.drain import Collector, Drain
from reportgen.case.fields import Choice
from reportgen.case.key_hints import example_of
from reportgen.case.line import OTHER_MARGIN, SLURRY_MARGIN
from reportgen.case.pipes import OwnPipe, Pipe
from reportgen.catalog.pipes import open_names, pipes
from reportgen.editing.parts import Outline, Part
from reportgen.editing.slots import Slot
from reportgen.language.wording import NO_BREAK, Wording
from reportgen.reading.numbers import PLAIN, Measure, number_and_unit
from reportgen.reading.raw import KeyPath
from reportgen.units import find_unit
from reportgen.web.controls import LOGO_FILES, Field, Option, Upload, id_of
from reportgen.web.labels import Labels

_WIDE = ("title", "client", "equipment", "item", "source", "reason", "result", "logo", "email")
_NARROW_CHOICE, _NARROW_UNIT = 12, 6
_OF_SEVERAL_LINES = ("address",)
# The program specifies these where the case does not, whatever their default in the model.
_SPECIFIED = ("closing_time", "interlocked")


def pipe_names(words: Wording) -> list[str]:
    """To suggest while one is typed."""
    names = dict.fromkeys([*open_names(), *(it.name for it in pipes().values())])
    parts = (it.partition(" ") for it in names)
    return [words.spelling.term("hose", family) + space + rest for family, space, rest in parts]


def _split(text: str, measure: Measure) -> tuple[str, str]:
    """A bare number, or a number and a unit that fits. Nothing of anything else."""
    number, written = number_and_unit(text.replace(NO_BREAK, " ")) or ("", "")
    unit = find_unit(written)
    fits = not written or (unit and unit is not PLAIN and measure.takes(unit))
    return (number, written) if fits else ("", "")


class Fields:
    def __init__(self, outline: Outline, labels: Labels) -> None:
        self._labels, self._words = labels, labels.words
        self._outline, self._spelling = outline, outline.spelling
        self._written = Wording(outline.spelling.key_language, outline.spelling)

    def of(self, part: Part, owner: Part, inherited: str = "") -> Field:
        """`inherited` is what holds if it is left out, from the defaults or the line that it changes."""
        slot = part.slot
        if not slot:
            return Field(part.path, str(part.path[-1]), part.text)
        field = Field(part.path, self._labels.label(part.path), part.text)
        field.is_required = slot.is_required and not inherited
        field.is_wide = slot.key in _WIDE or (slot.key == "name" and not slot.owner.IS_ROW)
        in_words = self._labels.default(part.path, slurry=SLURRY_MARGIN, other=OTHER_MARGIN)
        default = inherited or ("" if in_words else self._default(slot))
        if slot.choice:
            default = self._as_choice(field, slot.choice, default)
        elif slot.measure:
            self._as_quantity(field, slot.measure, default, owner)
        else:
            self._as_text(field, slot, default)
        default = default.replace("\n", ", ") or in_words
        told = self._words("page.inherited" if inherited else "page.default", value=default)
        field.help = f"{self._labels.help(part.path)} {told if default else ''}".strip()
        return field

    def _default(self, slot: Slot) -> str:
        if slot.key in _SPECIFIED:
            return ""
        if isinstance(slot.default, bool):
            return str(slot.default).lower()
        if slot.measure and isinstance(slot.default, float):
            # One that could not be given only stands for "not given".
            is_possible = slot.measure.low <= slot.default <= slot.measure.high
            return self._words.quantity(slot.default, slot.measure.unit.name, 6) if is_possible else ""
        return str(slot.default) if isinstance(slot.default, str | int) else ""

    def _as_choice(self, field: Field, choice: Choice, default: str) -> str:
        """The file's own word stays, also one that is not known. Gives the default's label."""
        chosen, usual = choice.find(field.value), choice.find(default)
        default = self._labels.choice(choice, usual) if usual else default
        field.control = "choice"
        field.options = [
            Option(
                field.value if it == chosen else self._spelling.term(choice.group, it),
                self._labels.choice(choice, it),
            )
            for it in choice.names
        ]
        if choice.group == "fitting":
            field.options.sort(key=lambda it: it.label.casefold())
        if field.value and not chosen:
            field.options.insert(0, Option(field.value, field.value))
        if not (field.value and field.is_required):
            field.options.insert(0, Option("", default and f"({default})"))
        field.is_wide = max(len(it.label) for it in field.options) > _NARROW_CHOICE
        return default

    def _as_quantity(self, field: Field, measure: Measure, default: str, owner: Part) -> None:
        unit = measure.unit.name
        if field.path[-1] == "price" and owner.kind in (Pipe, Drain, Collector):
            unit = "EUR/m"
        field.unit = self._written.typed(unit)
        field.unit_label = self._words.unit(unit)
        number, written = _split(field.value or self._above(field.path), measure)
        if written:
            field.unit, field.unit_label = written, self._words.unit(written)
            field.value = field.value and number
        elif field.value:
            # It says all by itself, as `1:2` and `€ 14,50 per meter` do, or the file lacks its unit.
            field.unit, field.unit_label = "" if number and "number" in measure.also else field.unit, ""
        field.is_wide = len(field.unit_label) > _NARROW_UNIT
        number, written = _split(default, measure)
        is_in_its_unit = number == "0" or (written and find_unit(written) == find_unit(field.unit))
        field.placeholder = number if is_in_its_unit else default

    def _above(self, path: KeyPath) -> str:
        """In a table, an empty cell takes the unit of its column. A price list has no such unit."""
        rows = self._outline.root.find(path[:-2])
        if not (rows and rows.slot and rows.slot.row) or path[-1] == "price":
            return ""
        return next(filter(None, (it.text_of(str(path[-1])) for it in rows.children.values())), "")

    def _as_text(self, field: Field, slot: Slot, default: str) -> None:
        field.placeholder = default
        if slot.control == "lines" or slot.key in _OF_SEVERAL_LINES or "\n" in field.value:
            field.control, field.is_wide = "lines", True
        elif slot.control == "colour":
            field.control = "colour"
        elif slot.control == "logo":
            field.upload = Upload(f"{id_of(field.path)}--upload", field.path, LOGO_FILES)
        elif slot.control == "date" and not default:
            field.placeholder = self._words("page.example", value=example_of(slot.owner, slot.key))
        elif slot.kinds == (OwnPipe,):
            field.suggestions, field.is_wide = "pipes", True
