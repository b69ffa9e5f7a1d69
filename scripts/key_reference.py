"""Writes the reference of keys in both languages: `python -m scripts.key_reference`.

Names, units, defaults and choices come from the model and the catalogues, and a key's meaning is its line of
help. key_reference.yaml has the order of the sections, and what there is to say beyond that.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import yaml

from reportgen.case.fields import SWITCH
from reportgen.case.fluids import FLUID_CLASSES
from reportgen.case.line import CHARTS, OTHER_MARGIN, SLURRY_MARGIN
from reportgen.case.outline import outline
from reportgen.case.section import Section
from reportgen.catalog.equipment import assumed_loss, equipment_kinds
from reportgen.catalog.fittings import fitting_kinds
from reportgen.catalog.pipes import materials
from reportgen.catalog.slurries import TYPICAL_DENSITY, TYPICAL_DRY_MATTER
from reportgen.editing.slots import Slot, slots_of
from reportgen.hydraulics.drains import USUAL_BORE
from reportgen.hydraulics.zeta import BEND_RADIUS_RATIO, DIFFUSER_ANGLE
from reportgen.language.terms import names_in
from reportgen.language.wording import NO_BREAK, Wording
from reportgen.physics.drains import NOMINAL_MANNING
from reportgen.physics.pumps import ASSUMED_EFFICIENCY, ASSUMED_NPSH

DOCS = Path(__file__).parent.parent / "docs"
PAGES = {"en": DOCS / "keys.md", "nl": DOCS / "nl" / "sleutels.md"}
NOTES: dict[str, Any] = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text("utf-8"))
# Each kind of section by its name, with the key that it stands under.
KINDS = {it.__name__: (it, path[-1] if path else "") for kinds, path in outline().items() for it in kinds}

# The defaults that the model does not hold, for the notes to quote.
_FIGURES = {
    "slurry_margin": SLURRY_MARGIN,
    "other_margin": OTHER_MARGIN,
    "slurry_density": TYPICAL_DENSITY,
    "bend_ratio": BEND_RADIUS_RATIO,
    "diffuser_angle": DIFFUSER_ANGLE,
    "drain_radius": USUAL_BORE / 2,
    "npsh": ASSUMED_NPSH,
    **ASSUMED_EFFICIENCY,
    **NOMINAL_MANNING,
}
# These have a table of their own.
_TABLED = ("fluid", "chart", "fitting", "material")


def _table(heads: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    """Without the columns that are empty."""
    columns = [it for it in zip(heads, *rows, strict=True) if any(it[1:])]
    lines = ("| " + " | ".join(row) + " |" for row in zip(*columns, strict=True))
    return "\n".join([next(lines), "|---" * len(columns) + "|", *lines]).replace("|  ", "| ")


class Reference:
    def __init__(self, language: str) -> None:
        self._words = Wording(language)
        self._own, self._other = language, next(it for it in PAGES if it != language)

    def text(self) -> str:
        parts = [self._note(NOTES["head"]), *(it for each in NOTES["sections"] for it in self._section(each))]
        return "\n\n".join(parts).replace(NO_BREAK, " ") + "\n"

    def _note(self, note: dict[str, str] | str) -> str:
        if isinstance(note, dict) and (strays := note.keys() - {*PAGES, "default"}):
            raise ValueError(f"A text with a comma needs quotes: {strays}")
        return self._words.format(note if isinstance(note, str) else note[self._own], **_FIGURES).strip()

    def _heads(self, *names: str) -> list[str]:
        return [self._note(NOTES["words"][it]) for it in names]

    def _names(self, group: str, name: str, parent: str = "") -> list[str]:
        """In this language, and in the other."""
        return [f"`{names_in(it, group, name, parent)[0]}`" for it in (self._own, self._other)]

    def _section(self, section: dict[str, Any]) -> Iterator[str]:
        yield f"{'#' * section.get('level', 2)} {self._note(section['title'])}"
        if "lead" in section:
            yield self._note(section["lead"])
        if "of" in section:
            yield from self._keys(section)
        if "choices" in section:
            yield getattr(self, f"_{section['choices']}")(section)
        if "after" in section:
            yield self._note(section["after"])

    def _keys(self, section: dict[str, Any]) -> Iterator[str]:
        slots: dict[str, list[Slot]] = {}
        for name in section["of"]:
            kind, parent = KINDS[name]
            own = slots_of(kind)
            for key in dict.fromkeys([*(it for it in own if own[it].is_required), *kind.model_fields, *own]):
                slots.setdefault(key, []).append(own[key])
        as_above = section.get("as_above", [])
        noted = {*as_above, *section.get("required", ()), *section.get("keys", ())}
        if strays := noted - slots.keys():
            raise ValueError(f"{section['of']} has no {sorted(strays)}")
        rows = (self._row(key, it, parent, section) for key, it in slots.items() if key not in as_above)
        yield _table(self._heads("key", "other", "meaning", "unit", "default"), rows)
        if as_above:
            named = ", ".join(self._names("key", it, parent)[0] for it in as_above)
            yield f"{self._note(section['above'])}: {named}."

    def _row(self, key: str, slots: list[Slot], parent: str, section: dict[str, Any]) -> list[str]:
        note = section.get("keys", {}).get(key, {})
        own, other = self._names("key", key, parent)
        by_all = sum(it.is_required for it in slots) == len(section["of"])
        is_required = by_all or key in section.get("required", ())
        meaning = self._note(note) if self._own in note else self._words(f"help.key.{key}")
        defaults = dict.fromkeys(filter(None, map(self._default, slots)))
        default = self._note(note["default"]) if "default" in note else " / ".join(defaults)
        return [f"**{own}**" if is_required else own, other, meaning, self._unit(slots[0]), default]

    def _unit(self, slot: Slot) -> str:
        if slot.measure:
            return self._words.unit(slot.measure.unit.name)
        if not slot.choice or slot.choice is SWITCH or slot.choice.group in _TABLED:
            return ""
        pairs = (self._names(slot.choice.group, it) for it in slot.choice.names)
        return ", ".join(own if own == other else f"{own} ({other})" for own, other in pairs)

    def _default(self, slot: Slot) -> str:
        if isinstance(slot.default, bool):
            return self._names("switch", str(slot.default).lower())[0]
        if slot.choice and slot.default:
            return self._names(slot.choice.group, slot.default)[0]
        if slot.measure and isinstance(slot.default, float):
            # One that could not be given only stands for "not given".
            is_possible = slot.measure.low <= slot.default <= slot.measure.high
            return self._words.in_unit(slot.default, slot.measure.unit.name, 6) if is_possible else ""
        return str(slot.default) if isinstance(slot.default, int) else ""

    def _listed(self, needed: Iterable[str], optional: Iterable[str], joint: str = ", ") -> str:
        first = joint.join(f"**{self._names('key', it)[0]}**" for it in needed)
        return ", ".join(filter(None, [first, *(self._names("key", it)[0] for it in optional)]))

    def _keys_of_fluid(self, kind: type[Section]) -> str:
        common = ("type", "temperature", "calibrated_by")
        needed = {key: it.is_required for key, it in slots_of(kind).items() if key not in common}
        return self._listed((it for it in needed if needed[it]), (it for it in needed if not needed[it]))

    def _fluids(self, section: dict[str, Any]) -> str:
        def rows() -> Iterator[list[str]]:
            before = None
            for name, kind in FLUID_CLASSES.items():
                keys = self._heads("same")[0] if kind is before else self._keys_of_fluid(kind)
                typical = (
                    self._words.quantity(TYPICAL_DRY_MATTER[name], "%") if name in TYPICAL_DRY_MATTER else ""
                )
                yield [*self._names("fluid", name), keys, typical]
                before = kind

        return _table(self._heads("type", "other", "keys", "dry-matter"), rows())

    def _charts(self, section: dict[str, Any]) -> str:
        rows = ([*self._names("chart", it), self._note(section["shows"][it])] for it in CHARTS)
        return _table(self._heads("type", "other", "shows"), rows)

    def _fittings(self, section: dict[str, Any]) -> str:
        either = f" {self._heads('or')[0]} "
        rows = (
            [*self._names("fitting", name), self._listed(it.needs, it.takes, either)]
            for name, it in fitting_kinds().items()
        )
        return _table(self._heads("type", "other", "keys"), rows)

    def _materials(self, section: dict[str, Any]) -> str:
        rows = (
            [*self._names("material", name), self._words.in_unit(it.roughness, "mm")]
            for name, it in materials().items()
        )
        return _table(self._heads("material", "other", "roughness"), rows)

    def _equipment(self, section: dict[str, Any]) -> str:
        rows = (
            [*self._names("equipment", it), self._words.quantity(assumed_loss(it), "bar")]
            for it in equipment_kinds()
        )
        return _table(self._heads("equipment", "other", "loss"), rows)


if __name__ == "__main__":
    for language, page in PAGES.items():
        page.write_text(Reference(language).text(), encoding="utf-8", newline="\n")
