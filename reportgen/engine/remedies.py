"""Gives the flagged checks of a line their remedies."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.advice.remedy import Remedy
from reportgen.advice.remedy_search import Use, remedies_for
from reportgen.advice.trial_lines import is_too_large_to_try
from reportgen.case.line import Line
from reportgen.checks.rules import AnyStudy, run_checks
from reportgen.engine.checks import check_result
from reportgen.engine.situations import worst_checks
from reportgen.language.wording import Wording
from reportgen.results.line import LineResult
from reportgen.results.worked import CheckResult


def _is_sought(check: CheckResult, line: Line) -> bool:
    return check.is_flagged and line.checks and not is_too_large_to_try(line)


def with_remedies(
    results: Sequence[LineResult], studies: Sequence[AnyStudy], words: Wording
) -> list[LineResult]:
    """They are sought in the situation where a check is worst. Another gets those that cure it there too."""
    flagged = [(at, it.id) for at, it in worst_checks(results) if _is_sought(it, studies[at].line)]
    if not flagged:
        return list(results)
    uses = [Use(it, run_checks(it) if it.line.checks else ()) for it in studies]
    found: dict[tuple[int, str], Sequence[Remedy]] = {}
    for worst, id in flagged:
        check = next(it for it in uses[worst].checks if it.id == id)
        remedies = remedies_for(check, [uses[worst], *uses[:worst], *uses[worst + 1 :]])
        for at, result in enumerate(results):
            found[at, id] = [replace(it, tried=None) for it in remedies if result.name not in it.remains_in]
        found[worst, id] = remedies

    def mended(at: int, result: LineResult) -> LineResult:
        anew = {
            it.id: check_result(it, remedies, result.name, words)
            for it in uses[at].checks
            if it.is_flagged and (remedies := found.get((at, it.id)))
        }
        return replace(result, checks=tuple(anew.get(it.id, it) for it in result.checks))

    return [mended(at, it) for at, it in enumerate(results)]
