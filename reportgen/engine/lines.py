"""Takes a line from what the case asks to its result: through its choices, situations and alternatives."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.advice.closing_time import with_closing_specified
from reportgen.advice.costs import drives_of
from reportgen.advice.design import Design, designed
from reportgen.advice.pump_choice import with_stand_ins
from reportgen.advice.trial_lines import is_too_large_to_try
from reportgen.case.flat_network import FlatNetwork
from reportgen.case.fluids import Gas
from reportgen.case.line import Line
from reportgen.case.model import Case
from reportgen.case.network import Network
from reportgen.checks.rules import AnyStudy
from reportgen.engine import situations
from reportgen.engine.advice import advise
from reportgen.engine.alternatives import compared
from reportgen.engine.choices import choices_said
from reportgen.engine.gas_line import calculate_gas
from reportgen.engine.liquid_line import calculate_liquid
from reportgen.engine.network import network_result, over_all_situations
from reportgen.engine.remedies import with_remedies
from reportgen.engine.specification import specification
from reportgen.errors import Unsolvable
from reportgen.hydraulics.calibration import Gauged, apply_readings, with_fit_of
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.liquid_study import LiquidStudy, together
from reportgen.hydraulics.transient.events import simulate_together
from reportgen.language.wording import Wording
from reportgen.physics.friction import methods_for
from reportgen.results.line import LineResult
from reportgen.results.network import NetworkResult


class Lines:
    """Works out a case's lines. Gauge readings are fitted once, on the line as it was measured."""

    def __init__(self, case: Case, words: Wording) -> None:
        self._case, self._words = case, words
        self._fits: dict[tuple[int, str, bool, int], Gauged] = {}

    def result(self, line: Line) -> LineResult:
        if not line.alternatives:
            return self._one_design(line, is_alternative=False)
        results = [self._one_design(it, is_alternative=True) for it in line.alternatives]
        return compared(line.name, results, self._case.years, self._words)

    def network(self, network: Network) -> NetworkResult:
        result = self.result(network.as_line)
        assert isinstance(result, NetworkResult)
        return over_all_situations(result, self._words)

    def studies(self, uses: Sequence[Line]) -> Sequence[AnyStudy]:
        """Of a liquid line or network as it will be built, without its checks."""
        return designed([self._gauged(use).study for use in uses], self._case).studies

    def _one_design(self, line: Line, is_alternative: bool) -> LineResult:
        """An alternative gets the pump that it needs, for its running cost, and no advice on other sizes."""
        case, words = self._case, self._words
        if isinstance(line.fluid, Gas):
            design = designed([GasStudy(it, case.gravity) for it in line.variants], case)
            results = [
                calculate_gas(it, case.origin.prices, words)
                for it in design.studies
                if isinstance(it, GasStudy)
            ]
        else:
            design, results = self._liquid(line.variants, is_alternative)
        results = with_remedies(results, design.studies, words)
        liquid = [it for it in design.studies if isinstance(it, LiquidStudy)]
        use = situations.governing(results)
        result = results[use]
        if line.situations:
            pumps = {it.number: specification(liquid, it.number, words) for it in result.stations}
            result = situations.together(line.name, results, pumps, case, words)
        choices = list(map(words.phrase, choices_said(design.choices)))
        choices += (it.specification.description for it in result.pumps if it.specification)
        is_advised = liquid and line.checks and not line.brief and not is_too_large_to_try(line)
        advice = (
            advise(design, use, bool(result.warnings), not is_alternative, case, words)
            if is_advised
            else None
        )
        return replace(result, choices=tuple(choices), advice=advice)

    def _liquid(self, uses: list[Line], adds_pump: bool) -> tuple[Design, list[LineResult]]:
        others = [self._calibrator(use) for use in uses]
        gauged = list(map(self._gauged, uses))
        design = designed([it.study for it in gauged], self._case, adds_pump)
        studies = together(
            [it for it in with_closing_specified(design.studies) if isinstance(it, LiquidStudy)]
        )
        simulate_together(studies if studies[1:] else ())
        drives = drives_of(*studies)
        results = []
        for each, study, other in zip(gauged, studies, others, strict=True):
            result = calculate_liquid(each._replace(study=study), other, self._case, drives, self._words)
            is_network = isinstance(study.line, FlatNetwork)
            results.append(network_result(result, study, self._words) if is_network else result)
        return design._replace(studies=studies), results

    def _gauged(self, line: Line) -> Gauged:
        other, study = self._calibrator(line), self._study(line)
        if not line.measurements:
            return apply_readings(study, other)
        return with_fit_of(self._fit(line, line.method, other), study)

    def _study(self, line: Line) -> LiquidStudy:
        study = LiquidStudy(with_stand_ins(line), self._case.gravity)
        if any(line.method not in methods_for(fluid.rheology) for fluid in study.fluids):
            raise Unsolvable("input.nakamura-yield")
        return study

    def _calibrator(self, line: Line) -> Gauged | None:
        others = (other for other in self._case.calibrators_of(line) if not line.calibrate)
        return next((self._fit(other, line.method) for other in others), None)

    def _fit(self, line: Line, method: str, calibrator: Gauged | None = None) -> Gauged:
        """Its readings, on the line as it was measured. A factor holds only for its own method."""
        key = id(line.as_measured), method, line.calibrate, id(calibrator)
        if key not in self._fits:
            measured = line.as_measured.model_copy(update={"method": method, "calibrate": line.calibrate})
            self._fits[key] = apply_readings(self._study(measured), calibrator)
        return self._fits[key]
