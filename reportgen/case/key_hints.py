"""What to say of a key that is unknown, misplaced or missing."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any, get_args

from reportgen.case.slips import meant_by
from reportgen.language.catalogues import catalogue
from reportgen.language.terms import MODEL_LANGUAGE, name_for
from reportgen.messages import Message, Term, handful
from reportgen.reading.raw import Finding, Keys, Refusal, Scalar, finding

if TYPE_CHECKING:
    from reportgen.case.section import Section

# Where a key that stands in the wrong part is sent, if several parts have it: to the first of these.
_HOMES = ("project", "line", "fluid", "pipe", "pump", "own-pipe", "case", "contractor")
_NO_EXAMPLE = "…"
WITH_HOME: list[type["Section"]] = []


def marks_of(field: Any) -> list[Any]:
    return [*field.metadata, *(mark for each in get_args(field.annotation) for mark in get_args(each))]


def example_of(section: type["Section"], key: str) -> object:
    """A value that would work under this key."""
    field = section.model_fields[key]
    if measure := section.measure_of(key):
        return measure.example
    for code in (f"help.example.{section.HOME}.{key}", f"help.example.{key}"):
        if code in catalogue(MODEL_LANGUAGE, "help"):
            return Message(code)
    if field.annotation is bool:
        return Term("false" if field.default else "true", "switch")
    return next((it.example for it in marks_of(field) if hasattr(it, "example")), _NO_EXAMPLE)


def some_keys(
    section: type["Section"], present: Collection[str] = (), allowed: Iterable[str] = ()
) -> dict[str, object]:
    """What a message offers: the keys that are not yet there, the usual ones first, and a line with one."""
    keys = list(dict.fromkeys(allowed or (*section.USUAL, *section.model_fields)))
    free = [key for key in keys if key not in present] or keys
    shown = next((key for key in free if example_of(section, key) != _NO_EXAMPLE), free[0])
    return {"keys": handful(free), "other": shown, "example": example_of(section, shown)}


def _faults_of_value(section: type["Section"], key: str, word: str, data: Keys) -> Iterator[Finding]:
    """Of one whose key is wrong, so that mending that brings no new fault to light."""
    if (measure := section.measure_of(key)) and isinstance(data[word], Scalar) and data[word]:
        try:
            measure.read(data[word])
        except Refusal as refusal:
            yield from (replace(it, path=(word,)) for it in refusal.findings)


def _home_of(word: str, section: type["Section"]) -> type["Section"] | None:
    """The other part of the case in which this is a key."""
    homes = {
        it.HOME: it
        for it in WITH_HOME
        if name_for(word, "key", it.model_fields) not in (None, "name", "type")
    }
    return next(filter(None, map(homes.get, _HOMES)), None) if section.HOME not in ("", *homes) else None


def unknown_keys(section: type["Section"], data: Keys) -> Iterator[Finding]:
    for word in (it for it in data if it not in section.model_fields):
        key = data.written.get(word) or Term(word, "key")
        value = str(data[word])[:80] if isinstance(data[word], Scalar) else "…"
        if misplaced := name_for(word, "key", section.MISPLACED):
            yield finding(
                word, section.MISPLACED[misplaced], key=key, value=value, amount=value.lstrip("-− ")
            )
        elif meant := meant_by(word, "key", section.model_fields):
            yield finding(word, "input.misspelt-key", key=key, name=meant[0], meant=meant[1], value=value)
            yield from _faults_of_value(section, meant[0], word, data)
        elif home := _home_of(word, section):
            yield finding(word, f"input.belongs.{home.HOME}", key=key, value=value)
            yield from _faults_of_value(home, name_for(word, "key", home.model_fields) or "", word, data)
        else:
            code = "input.unknown-key" if data.has(word) else "input.stray-text"
            yield finding(word, code, key=key, **some_keys(section, data))


def missing(section: type["Section"], key: str) -> Finding:
    code = "input.missing-value" if section.measure_of(key) else "input.missing"
    return finding(key, code, key=key, example=example_of(section, key))


def unknown_and_missing(section: type["Section"], data: Keys) -> Iterator[Finding]:
    unknown = list(unknown_keys(section, data))
    yield from unknown
    misspelt = {found.problem.values.get("name") for found in unknown}
    for key, field in section.model_fields.items():
        if not data.has(key) and key not in misspelt and field.is_required():
            yield missing(section, key)
