"""Keeps own templates working that were copied from those of an earlier version.

They use names that the shipped ones no longer have. Each is answered here from today's results, and only when
a folder of own templates is in use. The messages `summary.of-situations` and `label.band.*-off-curve`
are kept for them too.
"""

from collections.abc import Callable
from contextlib import suppress
from types import SimpleNamespace as Names
from typing import Any

from jinja2.runtime import Context
from jinja2.utils import missing

from reportgen.case.labels import designation
from reportgen.catalog.slurries import sources_for
from reportgen.messages import Phrase
from reportgen.report.advice_text import flagged_titles
from reportgen.report.comparisons import without_and_with_margin
from reportgen.report.key_figures import KeyFigure
from reportgen.report.sandbox import Sandbox
from reportgen.report.summary import Attention
from reportgen.results.line import LineResult, Scenario
from reportgen.results.route import EquipmentResult, FittingResult, PipeResult, StationResult
from reportgen.results.worked import CheckResult, Part


class _Numbered(Names):
    """A pipe that those templates compare by identity."""


def _operation(it: Scenario) -> Names:
    figures = {"loss": lambda: it.loss, "required_pressure": lambda: it.required_pressure}
    return Names(fluid=it, flow=it.flow, delivers=it.flow is not None, **figures)


def _study(line: LineResult) -> Names:
    own = line.own_data
    return Names(
        line=line.given,
        layout=Names(runs=line.pipes, stations=line.stations, apparatus=line.equipment, length=line.length),
        properties=line.fluid,
        fluid=Names(fit=own.fit, fits=own.fits, table=dict(own.table)),
        fluids=without_and_with_margin(line),
        expected=line,
        scenarios=list(map(_operation, line.scenarios)),
    )


def _advice(line: LineResult) -> Names | None:
    if not (advice := line.advice):
        return None
    options = [
        Names(
            **vars(it) | {"flagged": [Names(status="", title=title) for title in flagged_titles(it)]},
            pipe=it.designation,
            is_chosen=it.chosen,
            pressure=it.required_pressure,
        )
        for it in advice.sizes
    ]
    reach = advice.reach
    return Names(
        main=Names(pipe=Names(pipe=advice.main_pipe)),
        at_shaft=advice.at_shaft,
        options=options,
        recommended=next((it for it in options if it.recommended), None),
        reach=reach
        and Names(
            flow=reach.flow,
            longest=reach.longest_line,
            thickest=reach.highest_dry_matter,
            thickest_is_data_limit=reach.limited_by_data,
        ),
        dilution=[
            Names(
                **vars(it),
                water=it.added_water,
                pressure=it.required_pressure,
                energy=it.energy_per_dry_matter,
            )
            for it in advice.dilutions
        ],
    )


_ATTRIBUTES: dict[tuple[type, str], Callable[[Any], Any]] = {
    (LineResult, "study"): _study,
    (PipeResult, "pipe"): lambda pipe: pipe.given,
    (PipeResult, "section"): lambda pipe: Names(diameter=pipe.bore, roughness=pipe.roughness),
    (PipeResult, "losses"): lambda pipe: Names(
        run=_Numbered(number=pipe.number, label=pipe.label),
        flow=Names(is_uncertain=pipe.regime_label.code.endswith("uncertain")),
    ),
    (FittingResult, "run"): lambda fitting: _Numbered(number=fitting.velocity_pipe),
    (StationResult, "pump"): lambda pump: pump.given,
    (EquipmentResult, "equipment"): lambda equipment: equipment.given,
    (CheckResult, "stage"): lambda check: check.element and Names(label=check.element),
    (CheckResult, "scenario"): lambda check: check.circumstances,
    (KeyFigure, "likely"): lambda _: None,
    (Attention, "part"): lambda attention: attention.subject,
    (Part, "name"): lambda part: part.item,
}
_VARIABLES: dict[str, Callable[[Context], Any]] = {
    "study": lambda context: _study(context["line"]),
    "is_gas": lambda context: context["line"].is_gas,
    "parts_list": lambda context: context["results"].parts,
}
_FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "advice_for": _advice,
    "circumstances": lambda said: said,
    "designation": lambda pipe: pipe if isinstance(pipe, Phrase) else designation(pipe),
    "remedy_text": lambda check: check.what_to_do,
    "slurry_sources": sources_for,
}


class _Context(Context):
    def resolve_or_missing(self, key: str) -> Any:
        found = super().resolve_or_missing(key)
        if found is missing:
            with suppress(KeyError):
                return _VARIABLES[key](self)
        return found


def _same_as(first: Any, second: Any) -> bool:
    if isinstance(first, _Numbered) and isinstance(second, _Numbered):
        return bool(first.number == second.number)
    return first is second


class SandboxWithFormerNames(Sandbox):
    context_class = _Context

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.globals.update(_FUNCTIONS)
        self.tests["sameas"] = _same_as

    def getattr(self, obj: Any, attribute: str) -> Any:
        former = _ATTRIBUTES.get((type(obj), attribute))
        return former(obj) if former else super().getattr(obj, attribute)

    def getitem(self, obj: Any, argument: Any) -> Any:
        if isinstance(argument, str) and (type(obj), argument) in _ATTRIBUTES:
            return self.getattr(obj, argument)
        return super().getitem(obj, argument)
