"""Prints the results as plain text."""

from collections.abc import Iterable, Iterator, Sequence

from reportgen.case.model import Case
from reportgen.language.columns import columns
from reportgen.language.wording import NO_BREAK, Wording
from reportgen.message_types import Hint
from reportgen.messages import Message, Phrase, Term, printable, some
from reportgen.report import advice_text
from reportgen.report.findings import duty_text, finding_of, follows_from_a_failure, outcome_of, shown_limit
from reportgen.report.key_figures import key_figures
from reportgen.report.network_tables import link_state, main_pipe, pipe_numbers
from reportgen.report.quotation import quotation_rows
from reportgen.report.revisions import changes_by_kind, revision_lead
from reportgen.report.shown_units import check_unit, pressure_places, pressure_unit
from reportgen.report.side_by_side import Figure, alternatives_table, situations_table
from reportgen.report.summary import headline
from reportgen.report.verdict_clauses import deliveries
from reportgen.report.worst_case import exceeds_relief
from reportgen.results.advice import Advice
from reportgen.results.change import Change
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import Part, Worked


def figures_line(subject: Worked, words: Wording) -> str:
    return "; ".join(
        f"{words.say(figure.label)} {words.say(figure.amount)}"
        + (f" ({words.say(figure.note)})" if figure.note else "")
        for figure in key_figures(subject)
    )


def results_text(results: Results, words: Wording) -> str:
    lines = [words.say(results.case.project.title), words.say(headline(results))]
    lines += map(words.say, deliveries(results))
    for subject in results.subjects:
        lines += _subject(subject, results, words)
    if results.parts:
        lines += ["", words("text.parts"), *columns(list(_part_rows(results, words)), indent=2)]
        lines += _how_to_price(results, words)
    if previous := results.case.origin.previous:
        lines += ["", changes_text(previous, results, results.changes, words)]
    if results.published:
        lines += ["", *columns(list(_published_rows(results, words)))]
    return _text(lines)


def changes_text(previous: Case, results: Results, changes: Sequence[Change], words: Wording) -> str:
    lines = [words.say(lead) for lead in (revision_lead(previous), results.case.project.changes) if lead]
    for kind, of_kind in changes_by_kind(changes):
        rows = [[words.say(kind), *_labels(words, "before", "after")]]
        for change in of_kind:
            what = " · ".join(words.say(name) for name in (*change.where, change.label) if name)
            rows.append([what, *map(words.say, change.shown)])
        lines += _table(rows)
    if not changes:
        lines.append(words("text.no-changes"))
    return _text(lines)


def _text(lines: Iterable[str]) -> str:
    return printable("\n".join(lines).replace(NO_BREAK, " "))


def _table(rows: Iterable[Sequence[str]]) -> list[str]:
    return ["", *columns(list(map(list, rows)), indent=2)]


def _labels(words: Wording, *keys: str) -> list[str]:
    return [words(f"label.{key}") for key in keys]


def _indented(words: Wording, *sentences: Message | str | None) -> list[str]:
    return [f"  {words.say(sentence)}" for sentence in sentences if sentence]


def _subject(subject: Worked, results: Results, words: Wording) -> Iterator[str]:
    verdict = f": {words(f'label.status.{subject.verdict}')}" if subject.checks else ""
    yield from ("", words.say(subject.name) + verdict, f"  {figures_line(subject, words)}")
    if isinstance(subject, LineResult):
        yield from _choices(subject, results, words)
        yield from _hydraulics(subject, words)
    if subject.checks:
        yield from _table(_check_rows(subject, words))
    yield from (f"  ! {text}" for text in _findings(subject, words))
    if isinstance(subject, LineResult):
        yield from _indented(words, *_hints(subject))
        yield from _conditions(subject, words)
        yield from _advice(subject, words)


def _published_rows(results: Results, words: Wording) -> Iterator[list[str]]:
    yield _labels(words, "outcome", "printed", "computed", "source")
    for comparison in results.published:
        unit = comparison.entry.printed.unit.name
        values = (words.quantity(value, unit, 5) for value in (comparison.printed, comparison.computed))
        yield [words(f"label.published.{comparison.status}"), *values, words.say(comparison.source)]


def _choices(line: LineResult, results: Results, words: Wording) -> Iterator[str]:
    yield from _indented(words, *line.choices, advice_text.pump_to_have(line))
    if line.alternatives:
        rows = _variant_rows(line.alternatives, alternatives_table(line, results.case.years), words)
        # Each alternative gets a column, as in the dossier.
        yield from _table(zip(*rows, strict=True))
    if line.situations:
        yield from _table(_variant_rows(line.situations, situations_table(line), words))
    if line.governing:
        yield from ("", "  " + words("text.governing", name=line.governing))


def _variant_rows(
    variants: Sequence[LineResult], figures: Sequence[Figure], words: Wording
) -> Iterator[list[str]]:
    yield ["", *(words.say(figure.label) for figure in figures), words("label.outcome")]
    for index, variant in enumerate(variants):
        cells = (figure.said(figure.values[index], words) for figure in figures)
        yield [words.say(variant.name), *cells, words(f"label.status.{variant.verdict}")]
    if any(figure.total is not None for figure in figures):
        totals = ("" if figure.total is None else figure.said(figure.total, words) for figure in figures)
        yield [words("label.together"), *totals, ""]


def _hydraulics(line: LineResult, words: Wording) -> Iterator[str]:
    if line.duty != "steady":
        yield "  " + words.say(duty_text(line))
    if line.opens_relief:
        yield "  " + words("text.relief-opens")
    if line.links and line.delivers:
        yield from _table(_node_rows(line, words))
        yield from _table(_link_rows(line, words))
    elif line.flow and not line.links:
        yield from _table(_pipe_rows(line, words))
    if line.transients:
        yield from _table(_transient_rows(line, words))


def _node_rows(network: LineResult, words: Wording) -> Iterator[list[str]]:
    yield _labels(words, "node", "elevation", "drawn", "pressure", "min-pressure")
    for node in network.nodes:
        yield [
            words.say(node.name),
            words.quantity(node.elevation, "m", ".2"),
            words.quantity(node.flow or None, "m3/h"),
            words.quantity(node.shown_pressure, "bar", ".2"),
            words.quantity(node.min_pressure or None, "bar", ".2"),
        ]


def _link_rows(network: LineResult, words: Wording) -> Iterator[list[str]]:
    yield _labels(words, "number", "link", "from", "to", "flow", "velocity", "loss", "state")
    for link in network.links:
        pipe = main_pipe(link)
        yield [
            *map(words.say, (pipe_numbers(link), link.name, link.start, link.end)),
            words.quantity(link.flow, "m3/h"),
            words.quantity(pipe.velocity if pipe else None, "m/s", ".2"),
            words.quantity(round(link.loss, -3), "bar", ".2"),
            words.say(link_state(link) or ""),
        ]


def _transient_rows(line: LineResult, words: Wording) -> Iterator[list[str]]:
    yield _labels(words, "event", "highest-anywhere", "lowest-anywhere")
    for transient in line.transients:
        extremes = transient.highest_pressure, transient.lowest_pressure
        pressures = (words.quantity(pressure, "bar", ".1") for pressure in extremes)
        yield [words(f"name.event.{transient.event}"), *pressures]


def _conditions(line: LineResult, words: Wording) -> list[str]:
    conditions = " ".join(map(words.say, line.conditions))
    return ["", f"  {words('label.conditions')}: {conditions}"] if conditions else []


def _pipe_rows(line: LineResult, words: Wording) -> Iterator[list[str]]:
    unit = pressure_unit(line)
    yield [
        words("label.pipe"),
        "v",
        "Re",
        words("label.regime"),
        "λ",
        *_labels(words, "friction", "fittings"),
    ]
    for pipe in line.pipes:
        yield [
            words.say(pipe.label),
            words.quantity(pipe.velocity, "m/s"),
            words.number(pipe.reynolds),
            words.say(pipe.regime_label),
            words.number(pipe.friction_factor),
            words.quantity(pipe.friction_loss, unit),
            words.quantity(pipe.fitting_loss, unit),
        ]


def _check_rows(subject: Worked, words: Wording) -> Iterator[list[str]]:
    yield _labels(words, "check", "outcome", "value", "limit")
    for check in subject.checks:
        unit = check_unit(check, subject)
        values = (words.quantity(value, unit) for value in (check.value, shown_limit(check)))
        yield [words.say(check.title), words.say(outcome_of(check)), *values]


def _findings(subject: Worked, words: Wording) -> list[str]:
    texts: list[str] = []
    for check in subject.checks:
        if check.status == "pass" or follows_from_a_failure(check, subject):
            continue
        text = words.say(finding_of(check, subject))
        if check.is_flagged or check.accepted:
            advice = words.say(check.what_to_do or Message("text.accepted", reason=check.accepted))
            element = check.element if isinstance(subject, LineResult) and subject.links else None
            where = [place for place in (check.situation, element) if place]
            title = words.say(check.title) + (f" ({words.say(where)})" if where else "")
            text = f"{title}: {text} {advice}"
        texts.append(text)
    return [*dict.fromkeys(texts), *map(words.say, subject.warnings)]


def _hints(line: LineResult) -> Iterator[Message | Phrase]:
    """Yield hints on what the contractor can put in the case file, or has put there to no effect."""
    yield from (remark for remark in line.remarks if isinstance(remark.message, Hint))
    failed = [check.id for check in line.checks if check.status == "fail"]
    on_safety = [check.id for check in line.checks if check.is_safety]
    for check_id, _ in line.given.accepted:
        if check_id in on_safety or check_id in failed:
            reason = "fails" if check_id in failed else "strength"
            yield Message(f"text.not-accepted.{reason}", check=Term(check_id, "check"))
    warnings = (check.id for check in line.checks if check.counts_as == "warn")
    if acceptable := next((check_id for check_id in warnings if check_id not in on_safety), None):
        yield Message("text.how-to-accept", check=Term(acceptable, "check"))


def _advice(line: LineResult, words: Wording) -> Iterator[str]:
    if not (advice := line.advice):
        return
    unit = pressure_unit(line)
    if advice.sizes:
        yield from ("", *_indented(words, Message("text.sizes", pipe=advice.main_pipe), advice.reason))
        yield from _table(_size_rows(line, advice, unit, words))
    if reach := advice.reach:
        limits = advice_text.longest_line(line, reach), advice_text.thickest_slurry(line, reach)
        yield from ("", *_indented(words, Message("text.reach"), *limits, Message("text.reach-caveat")))
    if advice.dilutions:
        yield from ("", *_indented(words, Message("text.dilution"), advice_text.dilution_lead(advice)))
        yield from _table(_dilution_rows(line, advice, unit, words))


def _size_rows(line: LineResult, advice: Advice, unit: str, words: Wording) -> Iterator[list[str]]:
    power = "shaft-power" if advice.at_shaft else "hydraulic-power"
    figures = ["spare-pressure"] if advice_text.runs_on_its_head(line) else ["pressure-needed", power]
    has_costs = any(size.total_cost for size in advice.sizes)
    yield _labels(
        words, "size-and-class", "flow", "velocity", *figures, *["total-cost"] * has_costs, "outcome"
    )
    for size in advice.sizes:
        mark = advice_text.size_mark(size)
        outcome = (
            f"label.status.{size.verdict}" if advice_text.shows_verdict(size) else "text.nothing-flagged"
        )
        yield [
            words.say(size.designation) + (f" ({words.say(mark)})" if mark else ""),
            words.quantity(size.flow, "m3/h"),
            words.quantity(size.velocity, "m/s", ".2"),
            words.quantity(advice_text.size_pressure(line, size), unit, pressure_places(unit)),
            *[words.quantity(size.power, "kW")] * (power in figures),
            *[words.quantity(size.total_cost, "EUR", ".0")] * has_costs,
            words(outcome) + (f": {words.say(size.titles)}" if size.titles else ""),
        ]


def _dilution_rows(line: LineResult, advice: Advice, unit: str, words: Wording) -> Iterator[list[str]]:
    yield _labels(words, "dry-matter", "water-added", "flow", "pressure-needed", "energy-per-tonne")
    for row in advice.dilutions:
        energy = None if exceeds_relief(line, row.required_pressure) else row.energy_per_dry_matter
        yield [
            words.quantity(row.dry_matter, "%"),
            words.quantity(row.added_water, "l", ".0"),
            words.quantity(row.flow, "m3/h"),
            words.quantity(row.required_pressure, unit, pressure_places(unit)),
            words.quantity(energy, "kWh/t", ".2"),
        ]


def _how_to_price(results: Results, words: Wording) -> list[str]:
    unpriced = [
        " ".join(map(words.say, _as_listed(part))).strip() for part in results.parts if part.price is None
    ]
    rows = some([f'"{name}"' for name in dict.fromkeys(unpriced)])
    return ["  " + words("text.how-to-price", rows=rows)] if rows and results.case.origin.prices else []


def _as_listed(part: Part) -> tuple[str, ...]:
    if part.type == "pipe":
        return (part.size,)
    return (part.item,) if part.type.endswith(("pump", "drain-pipe")) else (part.item, part.size)


def _part_rows(results: Results, words: Wording) -> Iterator[list[str]]:
    def euros(amount: float | None) -> str:
        return words("text.no-price") if amount is None else words.quantity(amount, "EUR", ".2")

    shown = slice(None if results.quotation else 3)
    yield _labels(words, "part", "size", "quantity", "price", "amount")[shown]
    for part in results.parts:
        what = [words.say(part.item), words.say(part.size), words.quantity(part.quantity, part.unit, 5)]
        yield [*what, euros(part.price), "" if part.cost is None else euros(part.cost)][shown]
    for label, amount in quotation_rows(results.quotation) if results.quotation else ():
        yield [words.say(label), "", "", "", euros(amount)]
