"""A case file with its results: where a check's line stands in it, and how its author writes a figure."""

import unicodedata
from collections import Counter
from pathlib import Path
from typing import Any

from reportgen.case.fields import CHECK_IDS
from reportgen.checks.registry import safety_checks
from reportgen.editing.edits import Edit, Put, Remove
from reportgen.editing.parts import Outline, Part
from reportgen.editing.remedies.places import Layers, Stack, Unwritable, Way, required
from reportgen.editing.syntax import Data, Node, Uneditable
from reportgen.editing.tables import rows_of, table_of
from reportgen.language.wording import Wording
from reportgen.reading.files import Reader, absolute
from reportgen.reading.numbers import Amount, evident_decimal_sign
from reportgen.reading.raw import KeyPath, Refusal
from reportgen.reading.tables import Table
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import CheckResult, Worked
from reportgen.units import UNITS

ACCEPTABLE = tuple(id for id in CHECK_IDS.names if id not in safety_checks())

# A line takes each of these keys from its defaults as a whole, or not at all.
_INHERITED = ("route", "range", "situations", "alternatives", "accepted")
# The keys that a remedy can be written to, under their usual unit.
_KEYS_BY_UNIT = {
    "m": ("at", "length", "rise", "spacing"),
    "mm": ("bore",),
    "mm/m": ("slope",),
    "ha": ("area",),
    "s": ("closing_time", "run_down"),
    "%": ("dilution", "dry_matter"),
    "m3/h": ("flow",),
    "m/s": ("velocity",),
    "kW": ("power",),
    "rpm": ("speed", "curve_speed"),
    "bar": ("inlet_pressure", "outlet_pressure", "max_pressure", "pressure", "rating", "surge_rating"),
}
# Moving a pump leaves lengths that are not round, and rounding those would change the route.
_TO_THE_CENTIMETRE = ("at", "length", "rise")


class CaseFile:
    """The `outline` of the file at `path`, which the `reader` reads, and the `results` of that case."""

    def __init__(self, outline: Outline, results: Results, path: Path, reader: Reader) -> None:
        self.outline, self.results, self.path, self.reader = outline, results, path, reader
        self.spelling = outline.spelling
        self._words = Wording(self.spelling.key_language, self.spelling)
        values = (part.text for part in outline.root.walk() if part.slot and part.slot.measure)
        signs = Counter(filter(None, map(evident_decimal_sign, values)))
        self._sign = max(signs, key=signs.__getitem__, default=self._words.decimal_sign)

    def put(self, holder: Part, key: str, value: float) -> Put:
        """Return the edit that gives the key of this mapping a value, which is in SI or else a switch."""
        is_switch = isinstance(value, bool)
        written = self.spelling.term("switch", str(value).lower()) if is_switch else self.figure(key, value)
        return Put((*holder.path, key), written)

    def figure(self, key: str, value: float) -> str:
        """Return an SI value with the file's usual decimal sign. An `Amount` keeps its own unit."""
        if not (usual := next((unit for unit, keys in _KEYS_BY_UNIT.items() if key in keys), None)):
            raise Unwritable
        unit = value.unit if isinstance(value, Amount) else UNITS[usual]
        number = unit.from_si(value)
        if key in _TO_THE_CENTIMETRE:
            digits = f"{number:z.2f}".rstrip("0").rstrip(".")
        else:
            digits = self._words.number(number).replace("−", "-").replace(self._words.decimal_sign, ".")
        text = f"{digits.replace('.', self._sign)} {self._words.unit(unit.name)}"
        # Nobody types a raised digit or a no-break space.
        return unicodedata.normalize("NFKC", text)

    def way_to(self, subject: Worked, check: CheckResult) -> Way:
        """Return the way to the variant that has the check. The subject is an entry or an alternative."""
        design = getattr(subject, "worked_alternative", None) or subject
        situations = enumerate(getattr(design, "situations", ()))
        to_situation = [("situations", index) for index, use in situations if use.name == check.situation]
        for key in ("lines", "networks", "drains"):
            for index, entry in enumerate(getattr(self.results, key)):
                alternatives = enumerate(getattr(entry, "alternatives", ()))
                to_design = [("alternatives", number) for number, other in alternatives if other is design]
                if entry is design or to_design:
                    return (key, index), *to_design, *to_situation
        raise Unwritable

    def layers(self, way: Way) -> Layers:
        """Return the layers of a variant, as if its entry gave its inherited keys and table rows itself."""
        (kind, index), entry = way[0], required(self.outline.root.find(way[0]))
        with_defaults = self.results.case.origin.raw[kind][index]
        borrowed: dict[str, Any] = {}
        for key in _INHERITED:
            if with_defaults.has(key) and not entry.gives(key):
                borrowed[key] = self._as_written(with_defaults[key])
        for key in ("nodes", "links"):
            if name := entry.text_of(key):
                # Each table gets a new reader, since a reader adds up the rows and remarks that it has read.
                table = table_of(entry, key, name, self.path, Reader(self.reader.within, self.reader.unsaved))
                if rows := rows_of(table, entry, key):
                    borrowed[key] = rows
        if borrowed and (node := entry.in_full or entry.node):
            replaced = [entry.children[key].node for key in borrowed if key in entry.children]
            given = {child.key: child.data() for child in node.children if child not in replaced}
            entry = self.outline.part(entry.path, entry.slot, Node.of(given | borrowed))
        return Layers(self.outline, entry, way, borrowed)

    def _as_written(self, value: Any) -> Data:
        """Return a value that was read as data for this file. A table becomes the name of its file."""
        if isinstance(value, Table):
            file, folder = absolute(value.place.file), absolute(self.path).parent
            if not file.is_relative_to(folder):
                raise Unwritable
            return file.relative_to(folder).as_posix()
        if isinstance(value, dict):
            return {key: self._as_written(child) for key, child in value.items()}
        return list(map(self._as_written, value)) if isinstance(value, list) else str(value)

    def acceptance(self, subject: Worked, check: CheckResult) -> tuple[KeyPath, list[Edit]] | None:
        """Return the path of the reason for accepting a warning and some edits, or None if it can have none.

        The edits remove the reason if there is one, or else must be made before one is written.
        """
        if check.status != "warn" or check.id not in ACCEPTABLE or not isinstance(subject, LineResult):
            return None
        try:
            layers = self.layers(self.way_to(subject, check))
        except (Unwritable, Uneditable, Refusal):
            return None
        # The list of a situation or an alternative takes the place of its line's.
        accepted = self.outline.child(Stack(layers.line.holders).holder_for("accepted"), "accepted")
        spellings = (word for word in accepted.children if CHECK_IDS.find(str(word)) == check.id)
        path = (*accepted.path, next(spellings, self.spelling.term("check", check.id)))
        *from_defaults, removal = layers.with_borrowed([Remove(path)])
        if check.accepted:
            # A warning that the defaults accept must be withdrawn there.
            return None if from_defaults else (path, [removal])
        return path, from_defaults
