"""The types that a case's values can have: how each is read, and how the JSON Schema describes it."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import (
    BeforeValidator,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
)
from pydantic_core import CoreSchema, core_schema

from reportgen.case.section import Context, Section, TableOf, nearest
from reportgen.catalog.tables import slug
from reportgen.language.catalogues import LANGUAGES
from reportgen.messages import Text
from reportgen.reading import limits
from reportgen.reading.dates import read_date
from reportgen.reading.logo import Logo, read_logo
from reportgen.reading.numbers import PLAIN, Amount, Measure
from reportgen.reading.raw import Finding, Items, Keys, Refusal, Scalar, finding, refuse

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_TWO_OR_ONE = re.compile(r"([1-9]\d{0,3}),([1-9]\d{0,3}) *([^\d,.\s].{0,20})")
_RATIO = re.compile(r"(\d{1,5}(?:\.\d{1,2})?) *(?::|op|in|to) *(\d{1,5}(?:\.\d{1,2})?)")
_YES = ("true", "yes", "on", "ja", "waar", "aan")
_NO = ("false", "no", "off", "nee", "onwaar", "uit")


def scalar(value: Any) -> Scalar:
    if not isinstance(value, Scalar):
        raise refuse("input.expected-value")
    return value


def context(info: ValidationInfo) -> Context:
    assert isinstance(info.context, Context)
    return info.context


class Quantity(Measure):
    """Annotates a float. A field with several dimensions keeps its unit, as an `Amount`."""

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        def read(value: Any) -> float:
            amount = self.read(scalar(value))
            return amount if self.also else float(amount)

        return core_schema.no_info_plain_validator_function(read)

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        bare = self.unit is PLAIN or "number" in self.also
        return {"type": ["string", "number"] if bare else "string", "examples": [self.example]}


class Ratio(Quantity):
    """A share that may also be written as `1:2`."""

    def read(self, scalar: Scalar) -> Amount:
        if not (match := _RATIO.fullmatch(scalar.strip().replace(",", "."))) or not float(match[2]):
            return super().read(scalar)
        if not self.low <= (share := float(match[1]) / float(match[2])) <= self.high:
            raise self._impossible(self.unit)
        return Amount(share, self.unit)


class Choice:
    """Annotates a name from a list. `aliases` maps each name to other words for it."""

    def __init__(self, names: Iterable[str], aliases: Mapping[str, Iterable[str]] | None = None) -> None:
        self.names = tuple(names)
        self.spellings = {name: name for name in self.names}
        self.spellings |= {alias: name for name, others in (aliases or {}).items() for alias in others}

    def read(self, value: Any) -> str:
        word = slug(scalar(value))
        if word in self.spellings:
            return self.spellings[word]
        if meant := nearest(word, self.spellings):
            raise refuse("input.misspelt-name", meant=meant)
        raise refuse("input.unknown-name", choices=list(self.names))

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        return {"enum": list(self.spellings)}


def _one_or_two(index: int, item: Scalar, pair: re.Match[str], count: int, context: Context) -> None:
    """In a list, `110,125 mm` may be two values that share their unit. It is if they rise as a list would."""
    first, second, unit = pair.groups()
    if not int(first) < int(second) <= 5 * int(first):
        return
    values = {"one": f"{first}.{second} {unit}", "two": f"{first} {unit}, {second} {unit}"}
    if len(second) > 2 or (len(first) > 1 and count == 1):
        raise Refusal(finding((index,), "input.one-or-two", **values))
    if count == 1:
        context.reader.remark("input.read-as-one", file=item.place.file.name, text=str(item), **values)


@dataclass(frozen=True)
class Count:
    """Annotates a tuple with the number of items that it may have."""

    least: int
    most: int

    def check(self, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, Scalar) and self.least <= 1 and not re.search(r",[^\d]", value):
            value = Items(value.place, [value])
        if not isinstance(value, Items):
            raise refuse("input.expected-list")
        if len(value) < self.least:
            raise refuse("input.too-few", least=self.least)
        if len(value) > self.most:
            raise refuse("input.too-many", most=self.most)
        for index, item in enumerate(value):
            if isinstance(item, Scalar) and (pair := _TWO_OR_ONE.fullmatch(item)):
                _one_or_two(index, item, pair, len(value), context(info))
        return value

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_before_validator_function(self.check, handler(source))


@dataclass(frozen=True)
class Rows(TableOf):
    """Annotates a table: a list of rows, or the path of a file."""

    least: int = 1
    most: int = limits.TABLE_ROWS

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return Count(self.least, self.most).__get_pydantic_core_schema__(source, handler)

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        return {"anyOf": [handler(schema), {"type": "string", "description": "Path of a table file"}]}


def read_by(function: Callable[..., Any], written_as: Any) -> PlainValidator:
    return PlainValidator(function, json_schema_input_type=written_as)


def read_by_kind(
    value: Any, key: str, names: Choice, classes: dict[str, type[Section]], info: ValidationInfo
) -> Any:
    """Read a section whose other keys depend on the name under `key`."""
    if not isinstance(value, Keys):
        raise refuse("input.expected-section", keys=[key])
    if not value.has(key):
        if typo := nearest(key, value.keys() - {key}):
            raise Refusal(finding(typo, "input.misspelt-key", key=typo, meant=key))
        raise Refusal(finding(key, "input.missing-name", key=key, choices=list(names.names)))
    try:
        name = names.read(value[key])
    except Refusal as refusal:
        raise Refusal(Finding((key,), refusal.findings[0].problem)) from None
    return classes[name].model_validate(value, context=info.context)


def _plain_text(value: Any) -> str:
    if not isinstance(value, Scalar):
        raise refuse("input.expected-text")
    if len(value) > limits.TEXT_CHARACTERS:
        raise refuse("input.text-too-long", limit=limits.TEXT_CHARACTERS)
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", value.strip())


def _text(value: Any, info: ValidationInfo) -> Text:
    if not isinstance(value, Keys):
        return Text(_plain_text(value))
    if strays := [key for key in value if key not in LANGUAGES]:
        raise Refusal(*(finding(key, "input.text-language", languages=list(LANGUAGES)) for key in strays))
    versions = {language: _plain_text(text) for language, text in value.items() if text != ""}
    if not versions:
        raise refuse("input.expected-text")
    return Text(versions.get(context(info).language) or next(iter(versions.values())), versions)


def read_switch(value: Any) -> bool:
    word = scalar(value).strip().lower()
    if word not in _YES + _NO:
        raise refuse("input.unknown-name", choices=["true", "false"])
    return word in _YES


def _whole(value: Any) -> int:
    match = re.fullmatch(r"\+?0*([0-9]{1,5})(?:[.,]0{1,2})? ?[x×]?", scalar(value).strip())
    if not match or not int(match[1]):
        raise refuse("input.not-a-count")
    return int(match[1])


def _colour(value: Any) -> str:
    from PIL.ImageColor import colormap, getrgb

    word = scalar(value).strip().lower()
    if word not in colormap and not re.fullmatch(r"#?(?:[0-9a-f]{3}){1,2}", word):
        raise refuse("input.not-a-colour")
    return "#" + bytes(getrgb(word if word in colormap else "#" + word.lstrip("#"))[:3]).hex()


def _series(value: Any) -> tuple[tuple[str, str], ...]:
    if not isinstance(value, Keys) or not all(isinstance(it, Scalar) and it for it in value.values()):
        raise refuse("input.series-form")
    if len(value) > limits.SERIES_KEYS:
        raise refuse("input.too-many", most=limits.SERIES_KEYS)
    return tuple((name, _plain_text(text)) for name, text in value.items())


_TEXT_SCHEMA = {
    "anyOf": [
        {"type": ["string", "number"]},
        {
            "type": "object",
            "properties": {language: {"type": "string"} for language in LANGUAGES},
            "additionalProperties": False,
        },
    ]
}

FreeText = Annotated[Text, PlainValidator(_text), WithJsonSchema(_TEXT_SCHEMA)]
Series = Annotated[tuple[tuple[str, str], ...], read_by(_series, dict[str, str | float])]
Switch = Annotated[bool, BeforeValidator(read_switch)]
Whole = Annotated[int, BeforeValidator(_whole)]
Colour = Annotated[str, BeforeValidator(_colour)]
Date = Annotated[
    datetime.date, read_by(lambda value, info: read_date(scalar(value), context(info).language), str)
]
LogoFile = Annotated[Logo, read_by(lambda value, info: read_logo(scalar(value), context(info).reader), str)]
