"""Messages for a key that is unknown, misplaced or missing."""

from collections.abc import Collection, Iterable, Iterator
from typing import TYPE_CHECKING, Any, get_args

from reportgen.case.typos import intended_name
from reportgen.language.catalogues import catalogue
from reportgen.language.terms import MODEL_LANGUAGE, name_for
from reportgen.messages import Message, Term, handful
from reportgen.reading.raw import Finding, KeyPath, Keys, Refusal, Scalar, finding

if TYPE_CHECKING:
    from reportgen.case.section import Section

# A misplaced key that several sections have is referred to the first of these.
_HOME_ORDER = ("project", "line", "fluid", "pipe", "pump", "own-pipe", "case", "contractor")
_NO_EXAMPLE = "…"
SECTIONS_WITH_HOME: list[type["Section"]] = []


class MissingValue(Message):
    """A message that asks for a value. For a cell of a table, a message about the empty cell replaces it."""


def annotations_of(field: Any) -> list[Any]:
    """Return what a model's field is annotated with, also inside `Annotated[...] | None`."""
    return [*field.metadata, *(inner for member in get_args(field.annotation) for inner in get_args(member))]


def example_of(section: type["Section"], key: str) -> object:
    """Return a value that is valid under this key."""
    field = section.model_fields[key]
    if measure := section.measure_of(key):
        return measure.example
    for code in (f"help.example.{section.HOME}.{key}", f"help.example.{key}"):
        if code in catalogue(MODEL_LANGUAGE, "help"):
            return Message(code)
    if field.annotation is bool:
        return Term("false" if field.default else "true", "switch")
    return next((mark.example for mark in annotations_of(field) if hasattr(mark, "example")), _NO_EXAMPLE)


def key_offer(
    section: type["Section"], present: Collection[str] = (), allowed: Iterable[str] = ()
) -> dict[str, object]:
    """Return the values for a message that offers keys: those not `present`, and one with an example."""
    keys = list(dict.fromkeys(allowed or (*section.USUAL, *section.model_fields)))
    absent = [key for key in keys if key not in present] or keys
    shown = next((key for key in absent if example_of(section, key) != _NO_EXAMPLE), absent[0])
    return {"keys": handful(absent), "other": shown, "example": example_of(section, shown)}


def _faults_of_value(section: type["Section"], key: str, word: str, data: Keys) -> Iterator[Finding]:
    """Check the value under the wrong key `word` as that of `key`, so that both are mended in one round."""
    measure, value = section.measure_of(key), data[word]
    if measure and isinstance(value, Scalar) and value:
        try:
            measure.read(value)
        except Refusal as refusal:
            yield from (fault.under(word) for fault in refusal.findings)


def _home_of(word: str, section: type["Section"]) -> type["Section"] | None:
    """Return the other section in which `word` is a key, if there is one."""
    homes = {
        other.HOME: other
        for other in SECTIONS_WITH_HOME
        if name_for(word, "key", other.model_fields) not in (None, "name", "type")
    }
    if not section.HOME or section.HOME in homes:
        return None
    return next((homes[home] for home in _HOME_ORDER if home in homes), None)


def unknown_keys(section: type["Section"], data: Keys) -> Iterator[Finding]:
    fields = section.model_fields
    for word in [word for word in data if word not in fields]:
        key = data.written.get(word) or Term(word, "key")
        value = str(data[word])[:80] if isinstance(data[word], Scalar) else "…"
        if misplaced := name_for(word, "key", section.MISPLACED):
            code = section.MISPLACED[misplaced]
            yield finding(word, code, key=key, value=value, amount=value.lstrip("-− "))
        elif meant := intended_name(word, "key", fields):
            yield finding(
                word, "input.misspelt-key", key=key, name=meant.name, meant=meant.spelling, value=value
            )
            yield from _faults_of_value(section, meant.name, word, data)
        elif home := _home_of(word, section):
            yield finding(word, f"input.belongs.{home.HOME}", key=key, value=value)
            yield from _faults_of_value(home, name_for(word, "key", home.model_fields) or "", word, data)
        else:
            code = "input.unknown-key" if data.has(word) else "input.stray-text"
            yield finding(word, code, key=key, **key_offer(section, data))


def missing_value(path: KeyPath, example: str) -> Finding:
    """Return the finding that the quantity at the end of `path` is missing."""
    return Finding(path, MissingValue("input.missing-value", key=path[-1], example=example))


def missing_key(section: type["Section"], key: str) -> Finding:
    code = "input.missing-value" if section.measure_of(key) else "input.missing"
    return Finding((key,), MissingValue(code, key=key, example=example_of(section, key)))


def unknown_and_missing(section: type["Section"], data: Keys) -> Iterator[Finding]:
    """Yield the unknown keys, and the required keys that are missing and not merely misspelt."""
    unknown = list(unknown_keys(section, data))
    yield from unknown
    misspelt = {fault.problem.values.get("name") for fault in unknown}
    for key, field in section.model_fields.items():
        if not data.has(key) and key not in misspelt and field.is_required():
            yield missing_key(section, key)
