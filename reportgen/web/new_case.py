"""A new case from a handful of answers: a starter, with those in the place of its figures."""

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
from reportgen.web.changes import typed_at
from reportgen.web.controls import Field
from reportgen.web.faults import place_of, problem_of
from reportgen.web.fields import Fields
from reportgen.web.labels import Labels
from reportgen.web.unsaved import Unsaved


class Question(NamedTuple):
    """One that `is_suggested` starts with the starter's answer; the others only show it as an example."""

    name: str
    path: KeyPath
    is_required: bool = True
    is_suggested: bool = False


def _line(name: str, *path: str | int, is_required: bool = True, is_suggested: bool = False) -> Question:
    return Question(name, ("lines", 0, *path), is_required, is_suggested)


def _pipe(at: int, length: str = "length") -> tuple[Question, ...]:
    return _line(length, "route", at, "length"), _line("rise", "route", at, "rise", is_required=False)


_PROJECT = (
    Question("title", ("project", "title"), is_required=False),
    Question("client", ("project", "client"), is_required=False),
)
_SLURRY = (
    _line("fluid", "fluid", "type", is_suggested=True),
    _line("dry-matter", "fluid", "dry_matter", is_required=False),
)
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
        _line("pipe", "route", 0, "pipe", is_suggested=True),
        _line("length", "route", 0, "length"),
        _line("slope", "route", 0, "slope"),
    ),
    "gas": (
        _FLOW,
        _line("length", "route", 0, "length"),
        _line("inlet-pressure", "inlet_pressure", is_required=False),
        _line("outlet-pressure", "outlet_pressure"),
    ),
    "drain": tuple(
        Question(f"drain-{key}", ("drains", 0, key)) for key in ("area", "length", "spacing", "fall")
    ),
}
# What is invented must not reach a client unasked.
_LEFT_OUT: tuple[KeyPath, ...] = (
    ("prices",),
    ("energy_price",),
    ("diesel_price",),
    ("networks", 0, "situations"),
    ("drains", 1),
)
_COMMENT = re.compile(r"^ *#.*\n| {2}# .*", re.MULTILINE)


def _completions(kind: str, words: Wording) -> Iterator[Put]:
    """So that water is asked in per cent, a situation can name a hose, and a new alternative is whole."""
    route = ("lines", 0, "route")
    if kind == "drag-hose":
        yield Put(("lines", 0, "fluid", "dilution"), "50 %")
        for at, hose in enumerate(("supply-hose", "drag-hose"), 1):
            yield Put((*route, at, "name"), words(f"name.{hose}"))
    elif kind == "quotation":
        yield Put((*route, 1, "pipe"), "PVC")


class NewCase:
    def __init__(self, kind: str, language: str, answers: Mapping[str, str]) -> None:
        self._language, self._questions = language, (*_PROJECT, *_QUESTIONS[kind])
        text = re.sub(r"\n{3,}", "\n\n", _COMMENT.sub("", starter(kind, language)))
        edits: list[Edit] = [*map(Remove, _LEFT_OUT), *_completions(kind, Wording(language))]
        self._starter = edited(Outline(Source(text), language), edits)
        self.fields = [self._field(it, answers) for it in self._questions]

    def _field(self, question: Question, answers: Mapping[str, str]) -> Field:
        part, owner = self._starter.reach(question.path), self._starter.reach(question.path[:-1])
        assert part and owner
        words = Wording(self._language)
        field = Fields(self._starter, labels := Labels(words)).of(part, owner)
        if question.name == "fluid" and part.slot and (choice := part.slot.choice):
            field.options = [
                it for it in field.options if FLUID_CLASSES[choice.find(it.value) or ""] is Slurry
            ]
        example = words("page.example", value=field.value) if field.value else ""
        example = {"title": field.value, "client": ""}.get(question.name, example)
        return replace(
            field,
            label=words(f"page.ask.{question.name}"),
            help=labels.hint(question.name),
            value=answers.get(field.id, field.value if question.is_suggested else ""),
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
        """None if an answer will not do. Its field then says why."""
        answers = [typed_at(self._starter, it.path, it.value, it.unit) for it in self._answered()]
        today = datetime.date.today().strftime(Wording(self._language)("page.date-form"))
        outline = edited(self._starter, [Put(("project", "date"), today), *answers])
        by_path = {it.path: it for it in self.fields}
        for empty in (it for it in self.fields if it.is_required and not it.value.strip()):
            empty.faults.append(Wording(self._language)("page.ask.missing"))
        try:
            replace(place, text=outline.source.text).load()
        except CaseError as error:
            # Any other fault, as one in the defaults, is shown when the case opens.
            for fault in error.faults:
                field = by_path.get(place_of(fault, outline, fault.file == str(place.path)))
                if field and not field.faults:
                    field.faults.append(problem_of(fault, place))
        return None if any(it.faults for it in self.fields) else outline.source.text
