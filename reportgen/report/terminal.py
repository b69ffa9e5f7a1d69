"""Results as plain text."""

from collections.abc import Iterator, Sequence

from reportgen.case.accepted import ON_STRENGTH
from reportgen.case.model import Case
from reportgen.language.columns import columns
from reportgen.language.wording import NO_BREAK, Wording
from reportgen.messages import Message, Phrase, Term, printable, some
from reportgen.report.advice_text import (
    dilution_lead,
    flagged_titles,
    longest_line,
    pump_to_have,
    recommendation,
    runs_on_its_head,
    shows_verdict,
    size_mark,
    size_pressure,
    thickest_slurry,
)
from reportgen.report.findings import duty_text, finding_of, follows_from_a_failure, outcome_of, shown_limit
from reportgen.report.key_figures import key_figures
from reportgen.report.network_tables import link_state, main_pipe, pipe_numbers
from reportgen.report.promises import deliveries
from reportgen.report.quotation import quotation_rows
from reportgen.report.revisions import changes_by_kind, revision_lead
from reportgen.report.shown_units import check_unit, pressure_places, pressure_unit
from reportgen.report.side_by_side import alternatives_table, situations_table
from reportgen.report.summary import headline
from reportgen.report.worst_case import exceeds_relief
from reportgen.results.advice import Advice
from reportgen.results.change import Change
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.network import NetworkResult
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
        verdict = f": {words(f'label.status.{subject.verdict}')}" if subject.checks else ""
        lines += ["", words.say(subject.name) + verdict, f"  {figures_line(subject, words)}"]
        lines += _choices(subject, results, words) if isinstance(subject, LineResult) else []
        lines += _hydraulics(subject, words) if isinstance(subject, LineResult) else []
        lines += _table(_check_rows(subject, words)) if subject.checks else []
        lines += [f"  ! {text}" for text in _findings(subject, words)]
        lines += (
            [f"  {words.say(hint)}" for hint in _hints(subject)] if isinstance(subject, LineResult) else []
        )
        lines += _conditions(subject, words) if isinstance(subject, LineResult) else []
        lines += _advice(subject, words) if isinstance(subject, LineResult) else []
    if results.parts:
        lines += ["", words("text.parts"), *columns(list(_part_rows(results, words)), indent=2)]
        lines += _how_to_price(results, words)
    if previous := results.case.origin.previous:
        lines += ["", changes_text(previous, results, results.changes, words)]
    if results.published:
        rows = [
            [
                words(f"label.published.{it.status}"),
                *(
                    words.quantity(value, it.entry.printed.unit.name, 5)
                    for value in (it.printed, it.computed)
                ),
                words.say(it.source),
            ]
            for it in results.published
        ]
        lines += [
            "",
            *columns(
                [[words(f"label.{key}") for key in ("outcome", "printed", "computed", "source")], *rows]
            ),
        ]
    return printable("\n".join(lines).replace(NO_BREAK, " "))


def changes_text(previous: Case, results: Results, changes: Sequence[Change], words: Wording) -> str:
    lines = [words.say(it) for it in (revision_lead(previous), results.case.project.changes) if it]
    for kind, rows in changes_by_kind(changes):
        cells = [
            [" · ".join(words.say(name) for name in (*it.where, it.label) if name), *map(words.say, it.shown)]
            for it in rows
        ]
        lines += _table(iter([[words.say(kind), words("label.before"), words("label.after")], *cells]))
    lines += [] if changes else [words("text.no-changes")]
    return printable("\n".join(lines).replace(NO_BREAK, " "))


def _choices(line: LineResult, results: Results, words: Wording) -> Iterator[str]:
    yield from (f"  {words.say(said)}" for said in (*line.choices, pump_to_have(line)) if said)
    for options, figures in (
        (line.alternatives, alternatives_table(line, results.case.years) if line.alternatives else []),
        (line.situations, situations_table(line) if line.situations else []),
    ):
        rows = [["", *(words.say(it.label) for it in figures), words("label.outcome")]]
        for at, option in enumerate(options):
            cells = (it.said(it.values[at], words) for it in figures)
            rows.append([words.say(option.name), *cells, words(f"label.status.{option.verdict}")])
        if any(it.total is not None for it in figures):
            totals = ("" if it.total is None else it.said(it.total, words) for it in figures)
            rows.append([words("label.together"), *totals, ""])
        if options:
            yield from _table(
                map(list, zip(*rows, strict=True)) if options is line.alternatives else iter(rows)
            )
    if line.governing:
        yield from ("", "  " + words("text.governing", name=line.governing))


def _table(rows: Iterator[list[str]]) -> list[str]:
    return ["", *columns(list(rows), indent=2)]


def _hydraulics(line: LineResult, words: Wording) -> Iterator[str]:
    if line.duty != "steady":
        yield "  " + words.say(duty_text(line))
    if line.opens_relief:
        yield "  " + words("text.relief-opens")
    if isinstance(line, NetworkResult):
        yield from (
            (*_table(_node_rows(line, words)), *_table(_link_rows(line, words))) if line.delivers else ()
        )
    elif line.flow:
        yield from _table(_pipe_rows(line, words))
    if line.transients:
        yield from _table(_transient_rows(line, words))


def _node_rows(network: NetworkResult, words: Wording) -> Iterator[list[str]]:
    yield [words(f"label.{key}") for key in ("node", "elevation", "drawn", "pressure", "min-pressure")]
    for node in network.nodes:
        yield [
            words.say(node.name),
            words.quantity(node.elevation, "m", ".2"),
            words.quantity(node.flow or None, "m3/h"),
            *(words.quantity(it, "bar", ".2") for it in (node.shown_pressure, node.min_pressure or None)),
        ]


def _link_rows(network: NetworkResult, words: Wording) -> Iterator[list[str]]:
    yield [
        words(f"label.{key}") for key in ("number", "link", "from", "to", "flow", "velocity", "loss", "state")
    ]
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
    yield [words(f"label.{key}") for key in ("event", "highest-anywhere", "lowest-anywhere")]
    for it in line.transients:
        pressures = (
            words.quantity(value, "bar", ".1") for value in (it.highest_pressure, it.lowest_pressure)
        )
        yield [words(f"name.event.{it.event}"), *pressures]


def _conditions(line: LineResult, words: Wording) -> list[str]:
    said = " ".join(map(words.say, line.conditions))
    return ["", f"  {words('label.conditions')}: {said}"] if said else []


def _pipe_rows(line: LineResult, words: Wording) -> Iterator[list[str]]:
    unit = pressure_unit(line)
    yield [
        words("label.pipe"),
        "v",
        "Re",
        words("label.regime"),
        "λ",
        words("label.friction"),
        words("label.fittings"),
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
    yield [words(f"label.{key}") for key in ("check", "outcome", "value", "limit")]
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
            where = [
                it for it in (check.situation, isinstance(subject, NetworkResult) and check.element) if it
            ]
            title = words.say(check.title) + (f" ({words.say(where)})" if where else "")
            text = f"{title}: {text} {advice}"
        texts.append(text)
    return [*dict.fromkeys(texts), *map(words.say, subject.warnings)]


def _hints(line: LineResult) -> Iterator[Message | Phrase]:
    """What the contractor can do in the case file, or has done there to no effect."""
    yield from (remark for remark in line.remarks if remark.code == "remark.readings-unused")
    failed = [check.id for check in line.checks if check.status == "fail"]
    for id, _ in line.given.accepted:
        if id in ON_STRENGTH or id in failed:
            yield Message(
                f"text.not-accepted.{'fails' if id in failed else 'strength'}", check=Term(id, "check")
            )
    warnings = (check.id for check in line.checks if check.counts_as == "warn")
    if acceptable := next((id for id in warnings if id not in ON_STRENGTH), None):
        yield Message("text.how-to-accept", check=Term(acceptable, "check"))


def _advice(line: LineResult, words: Wording) -> Iterator[str]:
    def paragraph(*sentences: Message | str | None) -> list[str]:
        return ["", *(f"  {words.say(sentence)}" for sentence in sentences if sentence)]

    if not (advice := line.advice):
        return
    unit = pressure_unit(line)
    if advice.sizes:
        yield from paragraph(Message("text.sizes", pipe=advice.main_pipe), recommendation(advice))
        yield from _table(_size_rows(line, advice, unit, words))
    if reach := advice.reach:
        limits = longest_line(line, reach), thickest_slurry(line, reach)
        yield from paragraph(Message("text.reach"), *limits, Message("text.reach-caveat"))
    if advice.dilutions:
        yield from paragraph(Message("text.dilution"), dilution_lead(advice))
        yield from _table(_dilution_rows(line, advice, unit, words))


def _size_rows(line: LineResult, advice: Advice, unit: str, words: Wording) -> Iterator[list[str]]:
    power = "shaft-power" if advice.at_shaft else "hydraulic-power"
    figures = ["spare-pressure"] if runs_on_its_head(line) else ["pressure-needed", power]
    has_costs = any(size.total_cost for size in advice.sizes)
    keys = ("size-and-class", "flow", "velocity", *figures, *["total-cost"] * has_costs, "outcome")
    yield [words(f"label.{key}") for key in keys]
    for size in advice.sizes:
        mark, flagged = size_mark(size), flagged_titles(size)
        outcome = words(f"label.status.{size.verdict}" if shows_verdict(size) else "text.nothing-flagged")
        yield [
            words.say(size.designation) + (f" ({words.say(mark)})" if mark else ""),
            words.quantity(size.flow, "m3/h"),
            words.quantity(size.velocity, "m/s", ".2"),
            words.quantity(size_pressure(line, size), unit, pressure_places(unit)),
            *[words.quantity(size.power, "kW")] * (power in figures),
            *[words.quantity(size.total_cost, "EUR", ".0")] * has_costs,
            outcome + (f": {words.say(flagged)}" if flagged else ""),
        ]


def _dilution_rows(line: LineResult, advice: Advice, unit: str, words: Wording) -> Iterator[list[str]]:
    yield [
        words(f"label.{key}")
        for key in ("dry-matter", "water-added", "flow", "pressure-needed", "energy-per-tonne")
    ]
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
    unpriced = [" ".join(map(words.say, _as_listed(it))).strip() for it in results.parts if it.price is None]
    rows = some([f'"{it}"' for it in dict.fromkeys(unpriced)])
    return ["  " + words("text.how-to-price", rows=rows)] if rows and results.case.origin.prices else []


def _as_listed(part: Part) -> tuple[str, ...]:
    if part.type == "pipe":
        return (part.size,)
    return (part.item,) if part.type.endswith(("pump", "drain-pipe")) else (part.item, part.size)


def _part_rows(results: Results, words: Wording) -> Iterator[list[str]]:
    def euros(amount: float | None) -> str:
        return words("text.no-price") if amount is None else words.quantity(amount, "EUR", ".2")

    shown = slice(None if results.quotation else 3)
    yield [words(f"label.{key}") for key in ("part", "size", "quantity", "price", "amount")][shown]
    for part in results.parts:
        what = [words.say(part.item), words.say(part.size), words.quantity(part.quantity, part.unit, 5)]
        yield [*what, euros(part.price), "" if part.cost is None else euros(part.cost)][shown]
    for label, amount in quotation_rows(results.quotation) if results.quotation else ():
        yield [words.say(label), "", "", "", euros(amount)]
