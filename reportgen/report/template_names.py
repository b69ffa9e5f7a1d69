"""Lists the names that a dossier's templates can use, besides `page`, `pictures`, `t` and `language`."""

from typing import Any

from reportgen.catalog import accuracy
from reportgen.catalog.pipes import ROUGHNESS_SOURCE
from reportgen.formula.symbols import Citation
from reportgen.physics import drains
from reportgen.report import (
    advice_text,
    basis,
    comparisons,
    excerpt,
    long_routes,
    network_tables,
    revisions,
    shown_units,
    side_by_side,
    worst_case,
)
from reportgen.report.assumptions import assumptions, data_quality
from reportgen.report.client.density import density
from reportgen.report.client.part import ClientPart
from reportgen.report.client.plain_words import plainly
from reportgen.report.client.scope import drawing_of, scope_of, why_these_pipes
from reportgen.report.findings import capacity_text, duty_text, is_on_readings, shown_limit, spare_or_short
from reportgen.report.key_figures import delivered, key_figures
from reportgen.report.lone_rows import as_list
from reportgen.report.quotation import quotation_rows
from reportgen.report.summary import Summary, in_full
from reportgen.results.model import Results
from reportgen.results.worked import Quotation
from reportgen.version import __version__

# Templates call these by their own names. They never get a module, which would lead to all that it imports.
_FUNCTIONS = (
    advice_text.booster_needed,
    advice_text.dilution_lead,
    advice_text.is_to_be_chosen,
    advice_text.longest_line,
    advice_text.pump_to_have,
    advice_text.runs_on_its_head,
    advice_text.shows_verdict,
    advice_text.size_mark,
    advice_text.thickest_slurry,
    as_list,
    basis.drain_basis,
    basis.pump_basis,
    capacity_text,
    delivered,
    density,
    drawing_of,
    duty_text,
    comparisons.against_print,
    comparisons.band_rows,
    comparisons.errors,
    comparisons.other_frictions,
    comparisons.prediction_error,
    comparisons.pressure_shares,
    comparisons.residuals,
    comparisons.scatter,
    comparisons.without_and_with_margin,
    excerpt.first,
    excerpt.spread,
    is_on_readings,
    key_figures,
    long_routes.fitting_rows,
    long_routes.pipe_rows,
    long_routes.sheets_shown,
    long_routes.where_pipes_begin,
    network_tables.in_bar,
    network_tables.link_contents,
    network_tables.link_ends,
    network_tables.link_state,
    network_tables.main_pipe,
    network_tables.node_role,
    network_tables.pipe_kinds,
    network_tables.pipe_numbers,
    network_tables.settings_of,
    network_tables.spare_pressure,
    plainly,
    scope_of,
    shown_limit,
    side_by_side.alternatives_table,
    side_by_side.flagged_in,
    side_by_side.on_outlet_pressure,
    side_by_side.said_of_alternative,
    side_by_side.situations_table,
    quotation_rows,
    revisions.revision_lead,
    shown_units.check_unit,
    shown_units.pressure_places,
    shown_units.pressure_unit,
    spare_or_short,
    why_these_pipes,
    worst_case.exceeds_relief,
)


def template_names(results: Results) -> dict[str, Any]:
    return {function.__name__: function for function in _FUNCTIONS} | {
        "results": results,
        "case": results.case,
        "version": __version__,
        "summary": Summary(results),
        "client": ClientPart(results),
        "in_full": in_full(results),
        "has_long_route": any(map(long_routes.is_long, in_full(results))),
        "assumptions": assumptions(results),
        "data_quality": data_quality(results),
        "field_accuracy": {name: value for name, value in vars(accuracy).items() if name.isupper()},
        "nominal": {"visser": drains.NOMINAL_VISSER, "plastic": drains.NOMINAL_PLASTIC},
        "most_rows": network_tables.MOST_ROWS,
        "roughness_source": ROUGHNESS_SOURCE,
        "citation": lambda work: Citation(work),
        "quotation_of": lambda parts: Quotation.of(parts, results.case.vat),
        "line_basis": lambda line: basis.line_basis(line, results.case),
    }
