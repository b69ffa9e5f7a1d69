"""The search for sizes and remedies is kept short by a budget, and by screening the transients of trials."""

import pytest

from benchmarks.seeded import case_of, ordinary_design
from benchmarks.seeded_networks import water_network
from reportgen.advice import remedy_search
from reportgen.case.edits import SetKey
from reportgen.catalog.pipes import classes_of, pipes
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


def seeded_line(seed):
    """Return a line whose valve shuts at once, which brings many of them near their rating or beyond it."""
    return case_of(ordinary_design(seed) | {"interlocked": False, "closing_time": "0 s"}).lines[0]


def seeded_network(seed):
    """Return a small network whose pipes have little to spare over its running pressure."""
    design = water_network(seed, size=6) | {"checks": True, "closing_time": "2 s"}
    for link in design["links"]:
        if "pipe" in link:
            link["pipe"]["rating"] = "12 bar"
    return case_of(design).networks[0].as_line


def bursts(lines, as_trial):
    """Return the index of each line that fails in a transient, with the id of that check."""
    # The studies are made anew, since a trial would take over a full simulation that is there.
    studies = [together([LiquidStudy(line, G)], as_trial)[0] for line in lines]
    simulate_together(studies)
    return {
        (index, id)
        for index, study in enumerate(studies)
        for id in ("surge", "pump-trip")
        if (outcome := CHECKS[id].test(study)) and outcome.status == "fail"
    }


@pytest.mark.slow
@pytest.mark.parametrize("batch", sampled(range(5), 1))
@pytest.mark.parametrize(
    ("seeded", "count"), [(seeded_line, 20), (seeded_network, 10)], ids=["lines", "networks"]
)
def test_a_screened_trial_bursts_where_the_full_simulation_does(seeded, count, batch):
    lines = [seeded(seed) for seed in range(batch * count, (batch + 1) * count)]
    in_full = bursts(lines, as_trial=False)
    assert 0 < len({index for index, _ in in_full}) < count
    assert bursts(lines, as_trial=True) == in_full


def surge_with(design, spec):
    *before, main = design["route"]
    (line,) = case_of(design | {"route": [*before, main | {"pipe": spec.name}]}).lines
    study = LiquidStudy(line, G)
    return study, CHECKS["surge"].test(study)


@pytest.mark.slow
@pytest.mark.parametrize("seeds", sampled([range(start, start + 25) for start in range(0, 200, 25)], 1))
def test_a_higher_class_that_is_passed_over_does_burst(seeds):
    statuses = []
    for design in (ordinary_design(seed) | {"interlocked": False, "closing_time": "0 s"} for seed in seeds):
        if isinstance(name := design["route"][-1]["pipe"], str):
            lightest, *higher = classes_of(pipes()[name])
            study, outcome = surge_with(design, lightest)
            for spec in higher:
                if outcome.check.also_flags(study, outcome, lightest, spec):
                    statuses.append(surge_with(design, spec)[1].status)
    assert set(statuses) == {"fail"}
