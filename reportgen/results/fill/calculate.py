"""The calculation of a whole case."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from reportgen.case.fluids import Gas
from reportgen.case.line import Line
from reportgen.case.model import FORMAT, Case
from reportgen.checks.check import verdict_of
from reportgen.errors import Unsolvable
from reportgen.hydraulics.calibration import Gauged
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.reading.raw import KeyPath
from reportgen.results.fill.field_drain import calculate_drain
from reportgen.results.fill.gas_line import calculate_gas
from reportgen.results.fill.liquid_line import calculate_liquid, gauged_study
from reportgen.results.fill.measurements import accuracy_of
from reportgen.results.fill.parts_list import added_up
from reportgen.results.fill.published import compare
from reportgen.results.line import LineResult
from reportgen.results.model import Results

Entry = TypeVar("Entry")
Outcome = TypeVar("Outcome")


def calculate(case: Case) -> Results:
    """Work out a case.

    A design that fails its checks is a result; `CalculationError` means that there is none.
    """
    problems: list[tuple[KeyPath, Message]] = []
    words = Wording(case.language)

    def each(
        key: str, entries: Iterable[Entry], work: Callable[[Entry], Outcome], *field: str
    ) -> tuple[Outcome, ...]:
        outcomes = []
        for index, entry in enumerate(entries):
            try:
                outcomes.append(work(entry))
            except Unsolvable as error:
                problems.append(((key, index, *field), error.problem))
        return tuple(outcomes)

    lines = each("lines", case.lines, _Lines(case, words).result, "name")
    drains = each("drains", case.drains, lambda drain: calculate_drain(drain, words), "name")
    results = Results(
        format=FORMAT,
        verdict=verdict_of(part.verdict for part in (*lines, *drains)),
        lines=lines,
        drains=drains,
        parts=added_up(part for each in (*lines, *drains) for part in each.parts),
        accuracy=accuracy_of([row for line in lines for row in line.measurements]),
        published=(),
        case=case,
    )
    if case.published and not problems:
        document = results.to_dict()
        published = each("published", case.published, lambda entry: compare(entry, document), "result")
        differs = any(comparison.status == "differs" for comparison in published)
        results = replace(results, published=published, verdict="fail" if differs else results.verdict)
    if problems:
        raise case.error(*problems)
    return results


class _Lines:
    """Works out a case's lines. One that calibrates others is fitted to its readings once a method."""

    def __init__(self, case: Case, words: Wording) -> None:
        self._case, self._words = case, words
        self._calibrated: dict[tuple[int, str], Gauged] = {}

    def result(self, line: Line) -> LineResult:
        case = self._case
        if isinstance(line.fluid, Gas):
            return calculate_gas(line, case.gravity, self._words)
        # A factor holds only for the method that it was fitted with.
        other = next((self._own(it, line.method) for it in case.calibrators_of(line) if it is not line), None)
        gauged = self._own(line, line.method) if line.calibrate else gauged_study(line, case.gravity, other)
        return calculate_liquid(gauged, other, case.energy_price, self._words)

    def _own(self, line: Line, method: str) -> Gauged:
        if (id(line), method) not in self._calibrated:
            same = line if method == line.method else line.model_copy(update={"method": method})
            self._calibrated[id(line), method] = gauged_study(same, self._case.gravity, None)
        return self._calibrated[id(line), method]
