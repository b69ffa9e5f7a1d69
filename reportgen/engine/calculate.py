"""The calculation of a whole case."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from reportgen.advice.parts import extra_item
from reportgen.case.model import FORMAT, Case
from reportgen.checks.check import verdict_of
from reportgen.engine.changes import changes_between
from reportgen.engine.field_drain import calculate_drain
from reportgen.engine.lines import Lines
from reportgen.engine.measurements import accuracy_of
from reportgen.engine.parts_list import added_up, parts_of
from reportgen.engine.published import compare
from reportgen.errors import Unsolvable
from reportgen.messages import Message
from reportgen.reading.raw import KeyPath
from reportgen.results.model import Results
from reportgen.results.worked import Quotation

Entry = TypeVar("Entry")
Outcome = TypeVar("Outcome")


def calculate(case: Case) -> Results:
    """Work out a case.

    A design that fails its checks is a result; `CalculationError` means that there is none.
    """
    problems: list[tuple[KeyPath, Message]] = []
    words = case.wording()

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

    solver = Lines(case, words)
    lines = each("lines", case.lines, solver.result, "name")
    networks = each("networks", case.networks, solver.network, "name")
    drains = each(
        "drains", case.drains, lambda drain: calculate_drain(drain, case.origin.prices, words), "name"
    )
    extras = parts_of((extra_item(it, case.origin.prices) for it in case.extras), words)
    parts = added_up([*(part for each in (*lines, *networks, *drains) for part in each.parts), *extras])
    results = Results(
        format=FORMAT,
        verdict=verdict_of(part.verdict for part in (*lines, *networks, *drains)),
        lines=lines,
        networks=networks,
        drains=drains,
        parts=parts,
        quotation=Quotation.of(parts, case.vat),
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
    if case.origin.previous:
        results = replace(results, changes=changes_between(calculate(case.origin.previous), results))
    return results
