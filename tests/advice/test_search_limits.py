"""The search for sizes and remedies is kept short by a budget, and by screening the transients of trials."""

import pytest

from benchmarks.seeded import case_of, ordinary_design
from reportgen.advice import remedy_search
from reportgen.case.edits import SetKey
from reportgen.checks.check import LiquidCheck, Proposal
from reportgen.checks.registry import all_checks
from reportgen.hydraulics.liquid_study import LiquidStudy, together
from reportgen.hydraulics.transient.events import simulate_together
from reportgen.messages import Message
from tests.support import LOBE, G, check, pipe, sampled, solve

CHECKS = all_checks(LiquidCheck)


@pytest.mark.parametrize(("id", "cost"), [("blocked-line", 1), ("surge", remedy_search._COST_OF_SIMULATING)])
def test_the_search_for_a_remedy_ends_when_its_budget_is_spent(id, cost, monkeypatch):
    proposed = []

    def useless_changes(study, outcome):
        for number in range(10 * remedy_search._BUDGET):
            proposed.append(number)
            yield Proposal(Message("remedy.closing-time", time=number), [SetKey("closing_time", 0.0)])

    monkeypatch.setattr(type(CHECKS[id]), "strategies", lambda *_: [useless_changes] * 2)
    monkeypatch.setattr(type(CHECKS[id]), "further_strategies", lambda *_: [])
    flagged = check(solve(LOBE, pipe("20 m", "PVC 125 PN6"), closing_time="0 s"), id)
    assert flagged.is_flagged and flagged.remedies == ()
    # Each of the two strategies may be asked for one change that is no longer tried.
    assert 0 <= len(proposed) - remedy_search._BUDGET // cost <= 2


@pytest.mark.slow
@pytest.mark.parametrize("first_seed", sampled(range(0, 200, 20), 1))
def test_a_screened_trial_never_passes_a_design_that_bursts_in_the_full_simulation(first_seed):
    # With a fast valve, many of these designs come near their rating or beyond it.
    designs = [
        ordinary_design(seed) | {"interlocked": False, "closing_time": "2 s"}
        for seed in range(first_seed, first_seed + 20)
    ]
    lines = [case_of(design).lines[0] for design in designs]

    def bursts(as_trial):
        # The studies are made anew, since a trial would take over a full simulation that is there.
        studies = [together([LiquidStudy(line, G)], as_trial)[0] for line in lines]
        simulate_together(studies)
        outcomes = ((study, CHECKS[id].test(study)) for study in studies for id in ("surge", "pump-trip"))
        return {
            (study.line.name, outcome.id)
            for study, outcome in outcomes
            if outcome and outcome.status == "fail"
        }

    in_full = bursts(as_trial=False)
    assert 0 < len(in_full) < len(lines)
    assert bursts(as_trial=True) == in_full
