"""The catalogues as plain text."""

from collections.abc import Iterator

from reportgen.case.fluids import FLUID_TYPES
from reportgen.catalog.fittings import fitting_kinds
from reportgen.catalog.pipes import materials, pipes
from reportgen.catalog.slurries import STAND_INS, default_source, slurry_sources
from reportgen.language.columns import columns
from reportgen.language.wording import NO_BREAK, Wording


def listing(subject: str, words: Wording) -> str:
    tables = {"slurries": [_slurries], "pipes": [_pipes, _materials], "fittings": [_fittings]}[subject]
    return "\n\n".join("\n".join(columns(list(table(words)))) for table in tables).replace(NO_BREAK, " ")


def _slurries(words: Wording) -> Iterator[list[str]]:
    yield [
        "type",
        "source",
        *map(words, ("label.measured", "label.temperature", "batch.allowed", "batch.also")),
    ]
    for source in slurry_sources():
        spans = ((source.measured, "%"), (source.temperatures, "°C"), (source.allowed, "%"))
        texts = [
            words("name.span", low=span[0], high=span[1], unit=unit) if span else "–" for span, unit in spans
        ]
        if source.name == "achkari-begdouri":
            texts[0] = words("batch.unconfirmed")
        yield [
            source.fluid_type,
            source.name,
            *texts,
            _dutch(source.fluid_type),
        ]
    for name, animal in STAND_INS.items():
        yield [
            name,
            words("batch.stand-in", type=default_source(animal).fluid_type),
            "",
            "",
            "",
            _dutch(name),
        ]


def _dutch(name: str) -> str:
    return ", ".join([alias for alias, of in FLUID_TYPES.spellings.items() if of == name][1:3])


def _pipes(words: Wording) -> Iterator[list[str]]:
    yield ["pipe", *map(words, ("label.bore", "label.wall", "label.rating", "label.source"))]
    for pipe in pipes().values():
        sizes = (words.quantity(size, "mm", ".1") for size in (pipe.bore, pipe.wall))
        yield [
            pipe.name,
            *sizes,
            words.quantity(None if pipe.is_sewer else pipe.rating, "bar"),
            str(pipe.source),
        ]


def _materials(words: Wording) -> Iterator[list[str]]:
    yield ["material", words("label.roughness"), words("batch.also")]
    for material in materials().values():
        yield [material.name, words.quantity(material.roughness, "mm"), ", ".join(material.aliases)]


def _fittings(words: Wording) -> Iterator[list[str]]:
    yield ["type", words("label.fitting"), "ζ", *map(words, ("batch.keys", "label.source", "batch.also"))]
    for kind in fitting_kinds().values():
        zeta = words.number(float(kind.zeta)) if kind.rule == "fixed" else ""
        keys = " ".join(filter(None, ["|".join(kind.needs), *(f"[{key}]" for key in kind.takes)]))
        yield [
            kind.name,
            words(f"name.fitting.{kind.name}"),
            zeta,
            keys,
            str(kind.source),
            ", ".join(kind.aliases),
        ]
