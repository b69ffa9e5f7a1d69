"""The base of every part of a case. It gathers all faults instead of stopping at the first."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, ClassVar, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    model_validator,
)

from reportgen.case.key_hints import WITH_HOME, marks_of, some_keys, unknown_and_missing
from reportgen.reading.column_names import column_key
from reportgen.reading.files import Reader
from reportgen.reading.numbers import Measure
from reportgen.reading.raw import Finding, Keys, Refusal, Scalar, finding, refuse
from reportgen.reading.series import Wishes
from reportgen.reading.table_kind import TableKind
from reportgen.reading.tables import Table, read_table


@dataclass(frozen=True)
class Context:
    language: str
    reader: Reader


@dataclass(frozen=True)
class TableOf:
    """Marks a field whose rows may also stand in a file."""

    row: type["Section"]


def findings_of(error: ValidationError) -> Iterator[Finding]:
    for detail in error.errors(include_url=False, include_input=False):
        cause = detail.get("ctx", {}).get("error")
        if isinstance(cause, Refusal):
            yield from (replace(found, path=detail["loc"] + found.path) for found in cause.findings)
        elif detail["type"] != "missing":
            yield finding(detail["loc"], "input.invalid")


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", arbitrary_types_allowed=True)

    # Groups of keys of which exactly one, or at most one, is given.
    ONE_OF: ClassVar[tuple[tuple[str, ...], ...]] = ()
    AT_MOST_ONE_OF: ClassVar[tuple[tuple[str, ...], ...]] = ()
    # A table's row also takes Dutch keys, as its header would.
    IS_ROW: ClassVar[bool] = False
    # What a table of such rows holds.
    TABLE: ClassVar[TableKind] = TableKind()
    # Keys that people write here but that belong elsewhere, each with the message that says where.
    MISPLACED: ClassVar[dict[str, str]] = {}
    # What a message calls this part of the case, when a key of it stands in another.
    HOME: ClassVar[str] = ""
    # The keys that a message offers first.
    USUAL: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        if cls.HOME:
            WITH_HOME.append(cls)

    def gives(self, key: str) -> bool:
        """Whether the value comes from the user instead of a default."""
        return key in self.model_fields_set

    def conflicts(self) -> Iterator[Finding]:
        """What is wrong between values that are each right on their own."""
        return iter(())

    def completed(self, data: Keys) -> Self:
        """With what follows from its tables filled in."""
        return self

    @classmethod
    def wishes(cls, data: Keys) -> Wishes:
        """The speed or temperature by which it picks a series from its table."""
        return Wishes()

    @classmethod
    def figure(cls, data: Keys, key: str) -> float | None:
        """A value ahead of its turn. One that is wrong is reported when that comes."""
        measure = _measure(_keys(cls)[key])
        if not data.has(key):
            return _keys(cls)[key].default  # type: ignore[no-any-return]
        with suppress(Refusal):
            return float(measure.read(data[key])) if measure and isinstance(data[key], Scalar) else None
        return None

    @classmethod
    def measure_of(cls, key: str) -> Measure | None:
        return _measure(_keys(cls)[key])

    @classmethod
    def unit_of(cls, key: str) -> str:
        """In which a case usually writes it."""
        measure = _measure(_keys(cls)[key])
        return measure.unit.name if measure else ""

    @classmethod
    def respell(cls, data: Keys) -> None:
        for key in [key for key in data if key not in _keys(cls)]:
            proper = column_key(key, _keys(cls))
            if proper and proper not in data:
                data.take(data, key, proper)
                del data[key]

    @classmethod
    def from_shorthand(cls, data: Any) -> Any:
        return data

    @classmethod
    def key_conflicts(cls, data: Keys) -> Iterator[Finding]:
        """What is wrong with the choice of keys, whatever their values."""
        for group in cls.ONE_OF + cls.AT_MOST_ONE_OF:
            present = [key for key in group if data.has(key)]
            if len(present) > 1:
                yield finding(present[1], "input.exclusive", first=present[0], second=present[1])
            elif not present and group in cls.ONE_OF:
                yield finding((), "input.one-of", **some_keys(cls, (), group))

    @model_validator(mode="wrap")
    @classmethod
    def _read(cls, data: Any, handler: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Self:
        if isinstance(data, cls):
            return data
        data = cls.from_shorthand(data)
        if not isinstance(data, Keys):
            raise refuse("input.expected-section", **some_keys(cls))
        return cls.read_keys(data, handler, info)

    @classmethod
    def read_keys(cls, data: Keys, handler: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Self:
        if cls.IS_ROW:
            cls.respell(data)
        assert isinstance(info.context, Context)
        unread = dict(_read_tables(cls, data, info.context.reader))
        findings = [*unknown_and_missing(cls, data), *cls.key_conflicts(data)]
        findings += (found for each in unread.values() for found in each)
        known = {key: it for key, it in data.items() if key in _keys(cls) and it != "" and key not in unread}
        try:
            section: Self = handler(known)
        except ValidationError as error:
            raise Refusal(*findings, *findings_of(error)) from None
        if findings := findings or list((section := section.completed(data)).conflicts()):
            raise Refusal(*findings)
        return section


def _read_tables(section: type[Section], data: Keys, reader: Reader) -> Iterator[tuple[str, list[Finding]]]:
    """Puts each in the raw tree, where a fault's path finds the cell. Yields the keys that failed."""
    series = data.get("series")
    asked = (
        {key: it for key, it in series.items() if isinstance(it, Scalar)} if isinstance(series, Keys) else {}
    )
    for key, row in _tables(section).items():
        if data.has(key) and isinstance(data[key], Scalar):
            try:
                data[key] = read_table(
                    data[key], table_kind(row), replace(section.wishes(data), series=asked), reader
                )
            except Refusal as refusal:
                yield key, [replace(found, path=(key,)) for found in refusal.findings]
        elif "series" in _keys(section) and data.has("series") and not isinstance(data.get(key), Table):
            yield "series", [finding("series", "input.series-without-file", key=key)]


@cache
def _keys(section: type[Section]) -> dict[str, Any]:
    return section.model_fields


def _measure(field: Any) -> Measure | None:
    return next((mark for mark in marks_of(field) if isinstance(mark, Measure)), None)


@cache
def table_kind(row: type[Section]) -> TableKind:
    fields = _keys(row)
    required = row.TABLE.required or tuple(key for key, field in fields.items() if field.is_required())
    measures = {key: _measure(it) for key, it in fields.items() if key != "route"}
    return replace(row.TABLE, measures={**measures, **row.TABLE.measures}, required=required)


@cache
def _tables(section: type[Section]) -> dict[str, type[Section]]:
    return {
        key: mark.row
        for key, field in _keys(section).items()
        for mark in field.metadata
        if isinstance(mark, TableOf)
    }


def changed_keys(old: Section, new: Section) -> list[str]:
    """Nothing and zero count as the same."""
    return [key for key, it in new if it is not (own := getattr(old, key)) and (it or 0) != (own or 0)]
