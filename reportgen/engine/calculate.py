"""Works out a whole case."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import TypeVar

from reportgen.case.model import FORMAT, Case
from reportgen.checks.check import verdict_of
from reportgen.engine.changes import changes_between
from reportgen.engine.designs import Designs
from reportgen.engine.field_drain import calculate_drain
from reportgen.engine.measurements import accuracy_of
from reportgen.engine.parts_list import added_up
from reportgen.engine.published import compare
from reportgen.engine.sale import extra_parts
from reportgen.engine.variations import as_sent, variations_between
from reportgen.errors import CalculationError, Unsolvable
from reportgen.messages import Message
from reportgen.reading.raw import KeyPath, locate
from reportgen.results.model import Results
from reportgen.results.network import NetworkResult
from reportgen.results.parts import Quotation

Entry = TypeVar("Entry")
Result = TypeVar("Result")


def calculate(case: Case) -> Results:
    """Work out a case.

    A design that fails its checks is a result; `CalculationError` means that there is none.
    """
    return Calculation(case).results()


class Calculation:
    """A case that is being worked out. The page asks for its verdict first, and then for the whole."""

    def __init__(self, case: Case) -> None:
        self._case, self._words = case, case.wording()
        self._designs = Designs(case)
        self._networks = [network.as_line for network in case.networks]
        self._problems: list[tuple[KeyPath, Message]] = []

    def results(self, with_advice: bool = True) -> Results:
        """Return the results. Without advice they lack remedies, other sizes and a revision's changes."""
        case, words, prices = self._case, self._words, self._case.origin.prices
        work_out = partial(self._designs.result, with_advice=with_advice)
        lines = self._work_out_all("lines", case.lines, work_out)
        networks = tuple(map(NetworkResult.of, self._work_out_all("networks", self._networks, work_out)))
        work_out_drain = partial(calculate_drain, prices=prices, words=words)
        drains = self._work_out_all("drains", case.drains, work_out_drain)
        subjects = *lines, *networks, *drains
        extras = extra_parts(case.extras, subjects, case, words)
        if prices.faults:
            raise CalculationError([locate(fault, case.origin.raw) for fault in prices.faults], case.language)
        parts = added_up([*(part for subject in subjects for part in subject.parts), *extras])
        results = Results(
            format=FORMAT,
            verdict=verdict_of(subject.verdict for subject in subjects),
            lines=lines,
            networks=networks,
            drains=drains,
            parts=parts,
            quotation=Quotation.of(parts, case),
            accuracy=accuracy_of([reading for line in lines for reading in line.measurements]),
            published=(),
            case=case,
        )
        if case.published and not self._problems:
            results = self._with_published(results) if with_advice else self.results()
        self._problems += _impossible_terms(results)
        if self._problems:
            raise case.error(*self._problems)
        if case.origin.previous and with_advice:
            results = _with_changes(results, case.origin.previous)
        return results

    def _with_published(self, results: Results) -> Results:
        compared = partial(compare, document=results.to_dict())
        published = self._work_out_all("published", self._case.published, compared, "result")
        differs = any(comparison.status == "differs" for comparison in published)
        return replace(results, published=published, verdict="fail" if differs else results.verdict)

    def _work_out_all(
        self, key: str, entries: Iterable[Entry], work: Callable[[Entry], Result], field: str = "name"
    ) -> tuple[Result, ...]:
        """Return the results of the entries under a key. One without a solution is noted at its `field`."""
        results = []
        for index, entry in enumerate(entries):
            try:
                results.append(work(entry))
            except Unsolvable as error:
                self._problems.append(((key, index, field), error.problem))
        return tuple(results)


def _impossible_terms(results: Results) -> Iterator[tuple[KeyPath, Message]]:
    """Yield what the case asks of its quotation or its hand-over that this design does not allow."""
    if (quotation := results.quotation) and quotation.discount and quotation.subtotal < 0:
        total = quotation.subtotal + quotation.discount
        yield ("quotation", "discount"), Message("error.discount-too-large", total=total)
    for line in results.pipework:
        test = line.handover and line.handover.pressure_test
        if test and test.limit and test.pressure > 1.001 * test.limit:
            yield ("handover", "test_pressure"), Message("error.test-over-rating", limit=test.limit)


def _with_changes(results: Results, previous: Case) -> Results:
    try:
        old = as_sent(calculate(previous))
    except Unsolvable as error:
        raise results.case.error((("project", "previous"), error.problem)) from None
    changes, variations = changes_between(old, results), variations_between(old, results)
    return replace(results, changes=changes, variations=variations, previous_quotation=old.quotation)
