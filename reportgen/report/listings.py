"""Lists the catalogues as plain text, for `reportgen list`."""

from collections.abc import Iterator

from reportgen.case.outline import Kinds, keys_of, outline
from reportgen.case.shorthand import PUMP_TYPES
from reportgen.catalog.fittings import assumed_loss, equipment_kinds, fitting_kinds
from reportgen.catalog.pipes import materials, pipes
from reportgen.catalog.slurries import STAND_INS, TYPICAL_DRY_MATTER, default_source, slurry_sources
from reportgen.language.catalogues import LANGUAGES, catalogue
from reportgen.language.plain_text import columns
from reportgen.language.terms import names_in
from reportgen.language.wording import NO_BREAK, Wording
from reportgen.messages import Term

_MOST_OTHER_NAMES = 3


def listing(subject: str, words: Wording) -> str:
    tables = {
        "slurries": [_slurries(words)],
        "pipes": [_pipes(words), _materials(words)],
        "fittings": [_fittings(words), _equipment(words), _pumps(words)],
        "keys": [_keys(kinds, path, words) for kinds, path in outline().items()],
    }[subject]
    return "\n\n".join("\n".join(columns(list(table))) for table in tables).replace(NO_BREAK, " ")


def _names(words: Wording, group: str, name: str, parent: str = "") -> tuple[str, str]:
    """Return the usual name and some other names, of which the first is in another language."""
    usual, *synonyms = names_in(words.language, group, name, parent)
    translations = [names_in(language, group, name, parent)[0] for language in LANGUAGES]
    others = [other for other in dict.fromkeys([*translations, *synonyms]) if other != usual]
    return usual, ", ".join(others[:_MOST_OTHER_NAMES])


def _slurries(words: Wording) -> Iterator[list[str]]:
    titles = ("label.measured", "label.temperature", "batch.allowed", "batch.typical", "batch.also")
    yield [*map(words.spelling.key, ("type", "source")), *map(words, titles)]

    def row(kind: str, *cells: str) -> list[str]:
        name, others = _names(words, "fluid", kind)
        return [name, *cells, words.quantity(TYPICAL_DRY_MATTER.get(kind), "%"), others]

    for source in slurry_sources():
        spans = ((source.measured, "%"), (source.temperatures, "°C"), (source.allowed, "%"))
        texts = [
            words("name.span", low=span[0], high=span[1], unit=unit) if span else "–" for span, unit in spans
        ]
        if source.name == "achkari-begdouri":
            texts[0] = words("batch.unconfirmed")
        yield row(source.fluid_type, source.name, *texts)
    for name, animal in STAND_INS.items():
        stand_in = Term(default_source(animal).fluid_type, "fluid")
        yield row(name, words("batch.stand-in", type=stand_in), "", "", "")


def _pipes(words: Wording) -> Iterator[list[str]]:
    titles = ("label.bore", "label.wall", "label.rating", "label.source")
    yield [words.spelling.key("pipe"), *map(words, titles)]
    for pipe in pipes().values():
        name = pipe.name.replace(pipe.family, words.spelling.term("hose", pipe.family))
        sizes = (words.quantity(size, "mm", ".1") for size in (pipe.bore, pipe.wall))
        rating = words.quantity(None if pipe.is_sewer else pipe.rating, "bar")
        yield [name, *sizes, rating, words.say(pipe.source.message)]


def _materials(words: Wording) -> Iterator[list[str]]:
    yield [words.spelling.key("material"), words("label.roughness"), words("batch.also")]
    for material in materials().values():
        name, others = _names(words, "material", material.name)
        yield [name, words.quantity(material.roughness, "mm"), others]


def _fittings(words: Wording) -> Iterator[list[str]]:
    key = words.spelling.key
    titles = ("batch.keys", "label.source", "batch.also")
    yield [key("type"), words("label.fitting"), "ζ", *map(words, titles)]
    for kind in fitting_kinds().values():
        zeta = words.number(float(kind.zeta)) if kind.rule == "fixed" else ""
        needed, optional = "|".join(map(key, kind.needs)), [f"[{key(name)}]" for name in kind.takes]
        keys = " ".join(filter(None, [needed, *optional]))
        name, others = _names(words, "fitting", kind.name)
        yield [name, words(f"name.fitting.{kind.name}"), zeta, keys, words.say(kind.source.message), others]


def _equipment(words: Wording) -> Iterator[list[str]]:
    yield [words.spelling.key("equipment"), words("batch.assumed-loss"), words("batch.also")]
    for kind in equipment_kinds():
        name, others = _names(words, "equipment", kind)
        yield [name, words.quantity(assumed_loss(kind), "bar"), others]


def _pumps(words: Wording) -> Iterator[list[str]]:
    yield [words.spelling.key("pump"), words("batch.also")]
    for kind in PUMP_TYPES:
        name, *others = names_in(words.language, "pump", kind)
        yield [name, ", ".join(others)]


def _keys(kinds: Kinds, path: tuple[str, ...], words: Wording) -> Iterator[list[str]]:
    """Yield the keys of a section, with the help on a row of its own so that it fits a terminal."""
    yield [" > ".join(map(words.spelling.key, path)).upper() or words("batch.top-keys")]
    for key in keys_of(kinds):
        name, others = _names(words, "key", key, path[-1] if path else "")
        owner = next((kind for kind in kinds if key in kind.model_fields), None)
        if owner or key == "line_defaults":
            example = words.typed(owner.example_of(key)) if owner else "…"
            yield [f"  {name}: {example}" + (f"  ({words('batch.also').lower()} {others})" if others else "")]
            specific = f"help.key.{''.join(path[-1:])}.{key}"
            code = specific if specific in catalogue(words.language, "help") else f"help.key.{key}"
            yield [f"      {words(code)}"]
