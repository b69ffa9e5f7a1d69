"""The types that a case's values can have: how each is read, and how the JSON Schema describes it."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, cast

from pydantic import BeforeValidator, GetCoreSchemaHandler, GetJsonSchemaHandler, TypeAdapter
from pydantic_core import CoreSchema, core_schema

from reportgen.case.phrases import water_to_slurry
from reportgen.case.section import Context, TableOf, unknown_keys
from reportgen.case.typos import intended_name
from reportgen.language.catalogues import LANGUAGES
from reportgen.language.terms import all_names, name_for, names_of_group
from reportgen.messages import Term, Text, handful
from reportgen.reading import limits
from reportgen.reading.logo import Logo, read_logo
from reportgen.reading.numbers import PLAIN, Amount, Measure
from reportgen.reading.raw import Finding, Items, Keys, Refusal, Scalar, finding, refuse, scalar
from reportgen.reading.tables import Table

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_TWO_OR_ONE = re.compile(r"([1-9]\d{0,3}),([1-9]\d{0,3}) *([^\d,.\s].{0,20})")
_WHOLE = re.compile(r"\+?0*([0-9]{1,5})(?:[.,]0{1,2})? ?(?:[x×]|stuks?|st\.?|pcs)?")
_RATIO = re.compile(r"(\d{1,5}(?:\.\d{1,2})?) *(?::|op|in|to) *(\d{1,5}(?:\.\d{1,2})?)")

JsonSchema = dict[str, Any]


class _Annotation:
    """The base of an annotation that turns a raw value into that of its field, or raises a `Refusal`."""

    def validate(self, value: Any, context: Context) -> Any:
        raise NotImplementedError

    def _with_info(self, value: Any, info: core_schema.ValidationInfo) -> Any:
        return self.validate(value, cast(Context, info.context))

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(self._with_info)


class Quantity(Measure, _Annotation):
    """The annotation of a number with a unit. A field with several dimensions holds an `Amount`."""

    def validate(self, value: Any, context: Context) -> float:
        amount = self.read(scalar(value))
        return amount if self.also else float(amount)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> JsonSchema:
        bare = self.unit is PLAIN or "number" in self.also
        return {"type": ["string", "number"] if bare else "string", "examples": [self.example]}


def _as_ratio(text: str) -> re.Match[str] | None:
    return _RATIO.fullmatch(text.strip().replace(",", "."))


class Ratio(Quantity):
    """A quantity that is a share, and may also be written as `1:2`."""

    def read(self, scalar: Scalar) -> Amount:
        ratio = _as_ratio(scalar)
        if not ratio or not float(ratio[2]):
            return super().read(scalar)
        share = float(ratio[1]) / float(ratio[2])
        if not self.low <= share <= self.high:
            raise self._impossible(self.unit)
        return Amount(share, self.unit)


class Dilution(Ratio):
    """The ratio of water to slurry, which may also be written in words."""

    def read(self, scalar: Scalar) -> Amount:
        return super().read(Scalar(water_to_slurry(scalar), scalar.place))

    def validate(self, value: Any, context: Context) -> float:
        share = super().validate(value, context)
        # Someone who writes `3:1` may have put the slurry first.
        if share > 1 and _as_ratio(value):
            context.reader.notes(value.place.file).remark("input.more-water", text=str(value), parts=share)
        return share


class Choice(_Annotation):
    """The annotation of a name from a list. The term catalogue has its other spellings, under `group`.

    For an unknown name, the message offers the `usual` names first. With `listed`, it also refers to that
    subject of `reportgen list`.
    """

    def __init__(self, group: str, names: Iterable[str], usual: Iterable[str] = (), listed: str = "") -> None:
        self.group, self.names, self._listed = group, tuple(names), listed
        self._offered = [Term(name, group) for name in dict.fromkeys((*usual, *self.names))]
        self.example = self._offered[0]

    def find(self, word: str) -> str | None:
        return name_for(word, self.group, self.names)

    def validate(self, value: Any, context: Context | None = None) -> str:
        if name := self.find(scalar(value)):
            return str(name)
        raise self.unknown(value)

    def unknown(self, word: str) -> Refusal:
        """Return the refusal of a word that is none of the names."""
        if meant := intended_name(word, self.group, self.names):
            return refuse("input.misspelt-name", meant=meant.spelling)
        code = "input.unknown-listed" if self._listed else "input.unknown-name"
        return refuse(code, subject=Term(self._listed, "list"), **self.offer)

    @property
    def offer(self) -> dict[str, object]:
        """Return the values for a message that lists the choices."""
        return {"choices": handful(self._offered), "example": self.example}

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> JsonSchema:
        return {"enum": [spelling for name in self.names for spelling in all_names(self.group, name)]}


def _check_comma(index: int, item: Any, count: int, context: Context) -> None:
    """Refuse or remark on an item like `110,125 mm`, which may be two values that share their unit."""
    pair = _TWO_OR_ONE.fullmatch(item) if isinstance(item, Scalar) else None
    if not pair:
        return
    first, second, unit = pair.groups()
    # Two values would rise as the sizes in a list do.
    if not int(first) < int(second) <= 5 * int(first):
        return
    values = {"one": f"{first}.{second} {unit}", "two": f"{first} {unit}, {second} {unit}"}
    if len(second) > 2 or (len(first) > 1 and count == 1):
        raise Refusal(finding((index,), "input.one-or-two", **values))
    if count == 1:
        context.reader.notes(item.place.file).remark("input.read-as-one", text=str(item), **values)


@dataclass(frozen=True)
class Count(_Annotation):
    """The annotation of a tuple, with the number of items that it may have. One item needs no list."""

    least: int
    most: int

    def validate(self, value: Any, context: Context) -> Any:
        if isinstance(value, Scalar) and self.least <= 1 and not re.search(r",[^\d]", value):
            value = Items(value.place, [value])
        if not isinstance(value, Items):
            raise refuse("input.expected-list")
        if len(value) < self.least:
            raise refuse("input.too-few", least=self.least)
        if len(value) > self.most:
            raise refuse("input.too-many", most=self.most)
        for index, item in enumerate(value):
            _check_comma(index, item, len(value), context)
        return value

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_before_validator_function(self._with_info, handler(source))


@dataclass(frozen=True)
class Rows(Count, TableOf):
    """The annotation of a table, which is written as a list of rows or as the path of a file."""

    least: int = 1
    most: int = limits.TABLE_ROWS

    def validate(self, value: Any, context: Context) -> Any:
        if isinstance(value, Table) and len(value) < self.least:
            code = "input.too-few-rows" if value else "input.no-rows"
            raise refuse(code, value.place, least=self.least)
        return super().validate(value, context)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> JsonSchema:
        return {"anyOf": [handler(schema), {"type": "string", "description": "Path of a table file"}]}


@dataclass(frozen=True, eq=False)
class ReadBy(_Annotation):
    """The annotation of a value that `function` reads. `written_as` is a type, or its JSON Schema.

    pydantic's `PlainValidator` does the same, but builds the schemas of both types at import.
    """

    function: Callable[[Any, Context], Any]
    written_as: Any = str

    def validate(self, value: Any, context: Context) -> Any:
        return self.function(value, context)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> JsonSchema:
        if isinstance(self.written_as, dict):
            return self.written_as.copy()
        return handler(TypeAdapter(self.written_as).core_schema)


def read_kind(value: Any, key: str, names: Choice, classes: Mapping[str, Any], context: Context) -> Any:
    """Return the value as the one of `classes` that the name under `key` selects."""
    if not isinstance(value, Keys):
        raise refuse("input.expected-section", keys=[key], other=key, example=names.example)
    if not value.has(key):
        unknown = unknown_keys(next(iter(classes.values())), value)
        typo = next((fault for fault in unknown if fault.problem.values.get("name") == key), None)
        raise Refusal(typo or finding(key, "input.missing-name", key=key, **names.offer))
    try:
        name = names.validate(value[key])
    except Refusal as refusal:
        raise Refusal(refusal.findings[0].under(key)) from None
    return classes[name].read(value, context)


def _plain_text(value: Any) -> str:
    if not isinstance(value, Scalar):
        raise refuse("input.expected-text")
    if len(value) > limits.TEXT_CHARACTERS:
        raise refuse("input.text-too-long", limit=limits.TEXT_CHARACTERS)
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", value.strip())


def _text_or_list(value: Any, context: Context) -> Text:
    """Return free text that may also be written as a list, whose items then become a line each."""
    if isinstance(value, Items) and all(isinstance(item, Scalar) for item in value):
        value = Scalar("\n".join(value), value.place)
    return _read_text(value, context)


def _read_text(value: Any, context: Context) -> Text:
    """Return free text, which is written once or as a mapping of language to text."""
    if not isinstance(value, Keys):
        return Text(_plain_text(value))
    if unknown := [key for key in value if key not in LANGUAGES]:
        raise Refusal(*(finding(key, "input.text-language", languages=list(LANGUAGES)) for key in unknown))
    versions = {language: _plain_text(text) for language, text in value.items() if text != ""}
    if not versions:
        raise refuse("input.expected-text")
    return Text(versions.get(context.language) or next(iter(versions.values())), versions)


SWITCH = Choice("switch", ("true", "false"))


def says_yes(value: Any) -> bool:
    """Return whether a raw value is a yes. Unlike `read_switch`, this refuses nothing."""
    return isinstance(value, str) and SWITCH.find(value) == "true"


def read_switch(value: Any) -> bool:
    return SWITCH.validate(value) == "true"


def _whole(value: Any) -> int:
    match = _WHOLE.fullmatch(scalar(value).strip())
    if not match or not int(match[1]):
        raise refuse("input.not-a-count")
    return int(match[1])


def _colour(value: Any) -> str:
    from PIL.ImageColor import colormap, getrgb

    word = scalar(value).strip().lower()
    if word not in colormap and not re.fullmatch(r"#?(?:[0-9a-f]{3}){1,2}", word):
        raise refuse("input.not-a-colour")
    return "#" + bytes(getrgb(word if word in colormap else "#" + word.lstrip("#"))[:3]).hex()


def _date(value: Any, context: Context) -> datetime.date:
    from reportgen.case.dates import read_date

    return read_date(scalar(value), context.language)


def _series(value: Any, context: Context) -> tuple[tuple[str, str], ...]:
    if not isinstance(value, Keys) or not all(isinstance(text, Scalar) and text for text in value.values()):
        raise refuse("input.series-form")
    if len(value) > limits.SERIES_KEYS:
        raise refuse("input.too-many", most=limits.SERIES_KEYS)
    return tuple((name, _plain_text(text)) for name, text in value.items())


# A check whose warning a case may name has a term for that.
CHECK_IDS = Choice("check", names_of_group("check"))


def _unknown_check(word: str, reason: Any) -> Refusal:
    """Return the refusal of a key that names no check. A misspelt one is mended with its reason kept."""
    if meant := intended_name(word, "check", CHECK_IDS.names):
        return refuse("input.misspelt-key", key=word, meant=meant.spelling, value=str(reason)[:80])
    return CHECK_IDS.unknown(word)


def _reasons(value: Any, context: Context) -> tuple[tuple[str, Text], ...]:
    """Return the checks whose warnings a contractor keeps, each with its reason."""
    if not isinstance(value, Keys):
        raise refuse("input.accepted-form")
    reasons: dict[str, Text] = {}
    findings: list[Finding] = []
    for word, reason in value.items():
        try:
            if not (check := CHECK_IDS.find(word)):
                raise _unknown_check(value.written.get(word, word), reason)
            if not value.has(word):
                raise refuse("input.accepted-reason")
            reasons[check] = _read_text(reason, context)
        except Refusal as refusal:
            findings += (Finding((word, *fault.path), fault.problem) for fault in refusal.findings)
    if findings:
        raise Refusal(*findings)
    return tuple(reasons.items())


_BY_LANGUAGE = {language: {"type": "string"} for language in LANGUAGES}
_TRANSLATED = {"type": "object", "properties": _BY_LANGUAGE, "additionalProperties": False}
_TEXT_SCHEMA = {"anyOf": [{"type": ["string", "number"]}, _TRANSLATED]}

FreeText = Annotated[Text, ReadBy(_read_text, _TEXT_SCHEMA)]
TextOrList = Annotated[Text, ReadBy(_text_or_list, {"anyOf": [_TEXT_SCHEMA, {"type": "array"}]})]
Accepted = Annotated[tuple[tuple[str, Text], ...], ReadBy(_reasons, dict[str, FreeText])]
Series = Annotated[tuple[tuple[str, str], ...], ReadBy(_series, dict[str, str | float])]
Switch = Annotated[bool, BeforeValidator(read_switch, json_schema_input_type=bool | Annotated[str, SWITCH])]
Whole = Annotated[int, BeforeValidator(_whole)]
Colour = Annotated[str, BeforeValidator(_colour)]
Date = Annotated[datetime.date, ReadBy(_date)]
LogoFile = Annotated[Logo, ReadBy(lambda value, context: read_logo(scalar(value), context.reader))]
