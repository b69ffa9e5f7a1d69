"""Gathers the names that a dossier's templates can use, besides `page`, `pictures`, `t` and `language`."""

from collections.abc import Sequence
from inspect import getmembers, isfunction
from typing import Any

from reportgen.catalog import accuracy
from reportgen.catalog.pipes import ROUGHNESS_SOURCE
from reportgen.formula.symbols import Citation
from reportgen.language.wording import Wording
from reportgen.physics import drains
from reportgen.report import (
    basis,
    comparisons,
    findings,
    key_figures,
    layout,
    long_tables,
    network_tables,
    notation,
    side_by_side,
    worst_case,
)
from reportgen.report.client import costs, plain_words, scope
from reportgen.report.client.handover import handed_over
from reportgen.report.client.part import ClientPart
from reportgen.report.client.price_tables import price_table, variation_table
from reportgen.report.client.quotation import Offer
from reportgen.report.hidden_prices import for_client
from reportgen.report.summary import Summary, assumptions, data_quality, in_full
from reportgen.results.model import Results
from reportgen.results.parts import Part, Quotation, all_decimals
from reportgen.version import __version__

# Templates can call every public function of these modules, so none of those may touch a file. They never get
# a module itself, which would lead to all that it imports.
_FOR_TABLES = (basis, comparisons, layout, long_tables, network_tables, side_by_side)
_FOR_TEXT = (costs, findings, key_figures, notation, plain_words, scope, worst_case)
_FUNCTIONS = {
    name: function
    for module in (*_FOR_TABLES, *_FOR_TEXT)
    for name, function in getmembers(module, isfunction)
    if function.__module__ == module.__name__ and not name.startswith("_")
}


def template_names(with_prices: Results, words: Wording) -> dict[str, Any]:
    results, case = for_client(with_prices), with_prices.case

    def quotation_of(parts: Sequence[Part]) -> Quotation | None:
        return Quotation.of(parts, case, with_discount=parts is results.parts or case.has_one_design)

    return _FUNCTIONS | {
        "results": results,
        "case": results.case,
        "version": __version__,
        "summary": Summary(results),
        "client": ClientPart(results),
        "in_full": in_full(results),
        "has_long_route": any(map(long_tables.is_long, in_full(results))),
        "assumptions": assumptions(results),
        "data_quality": data_quality(results),
        "field_accuracy": {name: value for name, value in vars(accuracy).items() if name.isupper()},
        "nominal": {"visser": drains.NOMINAL_VISSER, "plastic": drains.NOMINAL_PLASTIC},
        "most_rows": network_tables.MOST_ROWS,
        "roughness_source": ROUGHNESS_SOURCE,
        "citation": lambda work: Citation(work),
        "all_decimals": all_decimals,
        "quotation_of": quotation_of,
        "offer": Offer(results),
        "handovers": handed_over(results),
        "price_rows": price_table(with_prices, words),
        "variation_rows": variation_table(with_prices, words, case.shown_of_changes),
        "line_basis": lambda line: basis.line_basis(line, results.case),
    }
