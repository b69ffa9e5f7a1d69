"""Takes a line or network from what the case asks to its result, through its situations and alternatives."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from reportgen.advice.closing_time import with_closing_specified
from reportgen.advice.costs import engine_powers
from reportgen.advice.design import Design, designed
from reportgen.advice.remedy_search import Situation
from reportgen.advice.trial_designs import is_too_large_to_try, liquid, unscreened
from reportgen.case.fluids import Gas
from reportgen.case.line import Line
from reportgen.case.model import Case
from reportgen.checks.check import AnyStudy
from reportgen.engine import situations
from reportgen.engine.advice import advise
from reportgen.engine.alternatives import compared
from reportgen.engine.checks import with_remedies
from reportgen.engine.choices import reasons_for_choices
from reportgen.engine.gas_line import calculate_gas
from reportgen.engine.links import with_links_in_all_situations
from reportgen.engine.liquid_line import calculate_liquid
from reportgen.engine.specification import specification
from reportgen.engine.studies import Studies
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.liquid_study import together
from reportgen.hydraulics.transient.events import simulate_together
from reportgen.results.line import LineResult


class _Checked(NamedTuple):
    """A design with its outcomes and its result in each situation, before any advice."""

    design: Design
    situations: list[Situation]
    results: list[LineResult]


class Designs:
    """The designs of one case. Each is chosen and checked once, whether or not advice is asked later."""

    def __init__(self, case: Case) -> None:
        self._case, self._words, self._studies = case, case.wording(), Studies(case)
        self._checked: dict[int, _Checked] = {}

    def result(self, line: Line, with_advice: bool = True) -> LineResult:
        if not line.alternatives:
            return self._one_design(line, with_advice, is_alternative=False)
        results = [self._one_design(other, with_advice, is_alternative=True) for other in line.alternatives]
        return compared(line.name, results, self._case.years, self._words)

    def as_built(self, variants: Sequence[Line]) -> Sequence[AnyStudy]:
        """Return the studies of a liquid design's situations with its pipes and pumps chosen."""
        studies = [self._studies.gauged(line).study for line in variants]
        return unscreened(designed(studies, self._case).studies)

    def _one_design(self, line: Line, with_advice: bool, is_alternative: bool) -> LineResult:
        """Return the result of a line that has no alternatives, or of one alternative.

        An alternative gets the pump that it needs, so that it has a running cost, and no advice on other
        sizes.
        """
        if id(line) not in self._checked:
            if isinstance(line.fluid, Gas):
                self._checked[id(line)] = self._gas(line.variants)
            else:
                self._checked[id(line)] = self._liquid(line.variants, adds_pump=is_alternative)
        design, checked, results = self._checked[id(line)]
        studies, words = liquid(design.studies), self._words
        with_advice = with_advice and not is_too_large_to_try(design.studies[0])
        if with_advice:
            results = with_remedies(results, checked, words)
        governing = situations.governing(results)
        result = results[governing]
        if line.situations:
            pumps = [specification(studies, pump.number, words) for pump in result.stations]
            result = situations.merged(line.name, results, pumps, self._case, words)
        choices = list(map(words.phrase, reasons_for_choices(design.choices)))
        choices += (pump.specification.description for pump in result.pumps if pump.specification)
        advice = None
        if with_advice and studies and line.checks and not line.brief:
            advice = advise(design, governing, bool(result.warnings), not is_alternative, self._case, words)
        return with_links_in_all_situations(replace(result, choices=tuple(choices), advice=advice), words)

    def _gas(self, variants: Sequence[Line]) -> _Checked:
        design = designed([GasStudy(line, self._case.gravity) for line in variants], self._case)
        checked = _Checked(design, [], [])
        for study in design.studies:
            assert isinstance(study, GasStudy)
            result, outcomes = calculate_gas(study, self._case.origin.prices, self._words)
            checked.results.append(result)
            checked.situations.append(Situation(study, outcomes))
        return checked

    def _liquid(self, variants: Sequence[Line], adds_pump: bool) -> _Checked:
        gauged = list(map(self._studies.gauged, variants))
        design = designed([readings.study for readings in gauged], self._case, adds_pump)
        studies = together(liquid(with_closing_specified(unscreened(design.studies))))
        simulate_together(studies)
        checked = _Checked(design._replace(studies=studies), [], [])
        engines = engine_powers(studies)
        for line, readings, study in zip(variants, gauged, studies, strict=True):
            calibrator = self._studies.calibrator(line)
            result, outcomes = calculate_liquid(
                readings._replace(study=study), calibrator, self._case, engines, self._words
            )
            checked.results.append(result)
            checked.situations.append(Situation(study, outcomes))
        return checked
