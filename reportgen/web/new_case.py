"""A new case from a handful of answers: a starter, with the answers in the place of its figures."""

import datetime
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from reportgen.case.fluids import FLUID_CLASSES, Slurry
from reportgen.case.starter import starter
from reportgen.editing.edits import Edit, Put, Remove, edited
from reportgen.editing.parts import Outline
from reportgen.editing.splices import Source
from reportgen.errors import CaseError
from reportgen.language.wording import Wording
from reportgen.reading.raw import KeyPath
from reportgen.web.changes import put_typed
from reportgen.web.controls import Field
from reportgen.web.faults import place_of, problem_of
from reportgen.web.fields import Fields
from reportgen.web.labels import Labels
from reportgen.web.unsaved import Unsaved


class Question(NamedTuple):
    name: str
    path: KeyPath
    is_required: bool = True


def _line(name: str, *path: str | int, is_required: bool = True) -> Question:
    return Question(name, ("lines", 0, *path), is_required)


def _pipe(index: int, length: str = "length") -> tuple[Question, ...]:
    return _line(length, "route", index, "length"), _line("rise", "route", index, "rise", is_required=False)


_PROJECT = (
    Question("title", ("project", "title"), is_required=False),
    Question("client", ("project", "client"), is_required=False),
)
_DRY_MATTER = _line("dry-matter", "fluid", "dry_matter", is_required=False)
_SLURRY = _line("fluid", "fluid", "type"), _DRY_MATTER
_FLOW, _VOLUME = _line("flow", "flow"), _line("volume", "volume", is_required=False)
_QUESTIONS = {
    "slurry": (*_SLURRY, _FLOW, *_pipe(1)),
    "drag-hose": (
        *_SLURRY,
        _line("dilution", "fluid", "dilution", is_required=False),
        _line("power", "route", 0, "power"),
        _line("supply-hose", "route", 1, "length"),
        _line("drag-hose", "route", 2, "length"),
        _line("rise", "route", 1, "rise", is_required=False),
        _VOLUME,
    ),
    "quotation": (*_SLURRY, _FLOW, *_pipe(1), _VOLUME),
    "water": (
        _line("inlet-pressure", "inlet_pressure"),
        *_pipe(0, "to-first-tap"),
        _line("along-taps", "route", 1, "length"),
        _line("taps", "route", 1, "taps", "count"),
        _line("tap-flow", "route", 1, "taps", "flow"),
    ),
    "network": (
        Question("inlet-pressure", ("networks", 0, "nodes", 0, "pressure")),
        Question("min-pressure", ("networks", 0, "min_pressure")),
    ),
    "sewer": (
        *_SLURRY,
        _line("pipe", "route", 0, "pipe"),
        _line("length", "route", 0, "length"),
        _line("slope", "route", 0, "slope"),
    ),
    "gas": (
        _FLOW,
        _line("length", "route", 0, "length"),
        _line("inlet-pressure", "inlet_pressure", is_required=False),
        _line("outlet-pressure", "outlet_pressure"),
    ),
    "drain": [Question(f"drain-{key}", ("drains", 0, key)) for key in ("area", "length", "spacing", "fall")],
}
# For these questions the starter's value is filled in, rather than only shown.
_SUGGESTED = ("fluid", "pipe")
# The starters' invented prices and examples must not reach a client unasked.
_LEFT_OUT: tuple[KeyPath, ...] = (
    ("prices",),
    ("energy_price",),
    ("diesel_price",),
    ("networks", 0, "situations"),
    ("drains", 1),
)
_COMMENT = re.compile(r"^ *#.*\n| {2}# .*", re.MULTILINE)


def _completions(kind: str, words: Wording) -> Iterator[Put]:
    route = ("lines", 0, "route")
    if kind == "drag-hose":
        # The page asks the dilution as a percentage, and a situation refers to a hose by its name.
        yield Put(("lines", 0, "fluid", "dilution"), "50 %")
        for index, hose in enumerate(("supply-hose", "drag-hose"), 1):
            yield Put((*route, index, "name"), words(f"name.{hose}"))
    elif kind == "quotation":
        # With a pipe in the line itself, a new alternative is complete.
        yield Put((*route, 1, "pipe"), "PVC")


class NewCase:
    """The questions for one kind of job, as `fields`. `answers` holds what was typed, by field id."""

    def __init__(self, kind: str, language: str, answers: Mapping[str, str]) -> None:
        self._words = Wording(language)
        text = re.sub(r"\n{3,}", "\n\n", _COMMENT.sub("", starter(kind, language)))
        edits: list[Edit] = [*map(Remove, _LEFT_OUT), *_completions(kind, self._words)]
        self._starter = edited(Outline(Source(text), language), edits)
        self.fields = [self._field(question, answers) for question in (*_PROJECT, *_QUESTIONS[kind])]

    def _field(self, question: Question, answers: Mapping[str, str]) -> Field:
        part, owner = self._starter.reach(question.path), self._starter.reach(question.path[:-1])
        assert part and owner
        words = self._words
        field = Fields(self._starter, Labels(words)).of(part, owner)
        if question.name == "fluid" and part.slot and (choice := part.slot.choice):
            slurries = [name for name in choice.names if FLUID_CLASSES[name] is Slurry]
            field.options = [option for option in field.options if choice.find(option.value) in slurries]
        example = words("page.example", value=field.value) if field.value else ""
        example = {"title": field.value, "client": ""}.get(question.name, example)
        return replace(
            field,
            label=words(f"page.ask.{question.name}"),
            help=Labels(words).first(f"page.hint.{question.name}"),
            value=answers.get(field.id, field.value if question.name in _SUGGESTED else ""),
            placeholder=example,
            is_required=question.is_required,
        )

    def _answered(self) -> list[Field]:
        title, *others = self.fields
        return [replace(title, value=title.value.strip() or title.placeholder), *others]

    def name(self) -> str:
        title, client, *_ = self._answered()
        return f"{client.value} {title.value}"

    def text(self, place: Unsaved) -> str | None:
        """Return the text of the case, to be saved at `place`. If it is None, the fields' faults say why."""
        fields = self._answered()
        answers = [put_typed(self._starter, field.path, field.value, field.unit) for field in fields]
        today = datetime.date.today().strftime(self._words("page.date-form"))
        outline = edited(self._starter, [Put(("project", "date"), today), *answers])
        by_path = {field.path: field for field in self.fields}
        for required in self.fields:
            if required.is_required and not required.value.strip():
                required.faults.append(self._words("page.ask.missing"))
        try:
            replace(place, text=outline.source.text).load()
        except CaseError as error:
            # Any other fault, such as one in the defaults, is shown when the case opens.
            for fault in error.faults:
                field = by_path.get(place_of(fault, outline, fault.file == str(place.path)))
                if field and not field.faults:
                    field.faults.append(problem_of(fault, place))
        return None if any(field.faults for field in self.fields) else outline.source.text
