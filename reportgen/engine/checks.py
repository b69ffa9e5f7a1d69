"""Runs the checks of a design with their worked sheets, and gives the flagged ones their remedies."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.advice.remedy_search import Remedy, RemedySearch, Situation, TrialDesigns
from reportgen.case.drain import Drain
from reportgen.case.line import Line
from reportgen.checks.check import AnyStudy, Outcome
from reportgen.checks.judging import circumstances
from reportgen.checks.registry import checks_for, with_acceptance
from reportgen.engine.situations import worst_checks
from reportgen.engine.worksheets import Sheets
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.solution import ROUNDING
from reportgen.language.wording import Wording
from reportgen.messages import Message, joined
from reportgen.results.line import LineResult
from reportgen.results.worked import CheckResult, RemedyResult


def worked_checks(study: AnyStudy, sheets: Sheets) -> list[Outcome]:
    """Return the outcomes, and add the calculation of each to `sheets`."""
    outcomes = []
    for check in checks_for(study).values():
        sheet = Worksheet(Message("sheet.check"))
        if outcome := with_acceptance(study, check.test(study, sheet)):
            sheet.title = Message("sheet.check", name=outcome.title)
            outcomes.append(outcome)
            if sheet.steps:
                sheets.add(sheet)
    return outcomes


def with_remedies(results: list[LineResult], situations: list[Situation], words: Wording) -> list[LineResult]:
    """Return the results of the situations, with remedies for their flagged checks.

    Remedies are sought in the situation where a check is worst. Each other situation in which the check is
    flagged gets the remedies that cure it there too.
    """
    designs = TrialDesigns(situations)
    checks = [{check.id: check for check in result.checks} for result in results]
    for worst, flagged in worst_checks(results):
        if not flagged.is_flagged or not situations[worst].study.line.checks:
            continue
        at_worst = next(outcome for outcome in situations[worst].outcomes if outcome.id == flagged.id)
        remedies = RemedySearch(designs, worst, at_worst).remedies()
        for index, (study, outcomes) in enumerate(situations):
            curing = [remedy for remedy in remedies if study.line.name not in remedy.remains_in]
            if index != worst:
                # The edits fit only the worst situation, for which they were made.
                curing = [replace(remedy, edits=()) for remedy in curing]
            for outcome in outcomes:
                if outcome.id == flagged.id and outcome.is_flagged and study.line.checks:
                    checks[index][outcome.id] = check_result(outcome, study.line, words, curing)
    return [replace(result, checks=tuple(checks[index].values())) for index, result in enumerate(results)]


def check_result(
    outcome: Outcome, design: Line | Drain, words: Wording, remedies: Sequence[Remedy] = ()
) -> CheckResult:
    """Return the outcome as plain data. If it concerns no one pipe, pump or node, its place is the design."""
    check, component, node = outcome.check, outcome.component, outcome.named_node
    general = check.general_advice(outcome, bool(remedies)) if outcome.is_flagged else None
    to_do = [joined((remedy.message for remedy in remedies), "remedy.or")] if remedies else []
    to_do += [general] if general else []
    node_label = Message("name.node", name=node.name) if node else None
    is_noise = outcome.unit == "Pa" and outcome.value and abs(outcome.value) < ROUNDING
    return CheckResult(
        id=outcome.id,
        status=outcome.status,
        reason=outcome.reason,
        is_safety=check.is_safety,
        judges=check.judges,
        value=0.0 if is_noise else outcome.value,
        limit=outcome.limit,
        unit=outcome.unit,
        shown_unit=outcome.shown_unit,
        place=(component or node or design).name,
        finding=words.phrase(outcome.finding),
        shows_finding=outcome.status != "pass" or outcome.reason in check.explained_passes,
        remedies=tuple(_remedy_result(remedy, design, words) for remedy in remedies),
        what_to_do=words.phrase(joined(to_do)) if to_do else None,
        general_advice=general,
        accepted=outcome.accepted,
        overshoot=outcome.overshoot,
        title=outcome.title,
        source=outcome.source,
        element=component.label if component else node_label,
        distance=outcome.distance,
        circumstances=circumstances(outcome.scenario) if outcome.scenario else None,
    )


def _remedy_result(remedy: Remedy, design: Line | Drain, words: Wording) -> RemedyResult:
    return RemedyResult(
        changes=tuple(map(words.phrase, remedy.advice)),
        upsets=tuple(failure.id for failure in remedy.failures),
        cautions=tuple(warning.id for warning in remedy.warnings),
        remains_in=remedy.remains_in,
        edits=remedy.edits,
        design=design,
    )
