"""What holds for every one of the seeded ordinary designs."""

import copy
import re

import pytest

from benchmarks import verdicts
from benchmarks.seeded import ordinary_design, worked
from reportgen.catalog.pipes import pipes
from tests.reader import mended
from tests.support import ROOT, check, sampled

pytestmark = pytest.mark.slow
RANKS = {"pass": 0, "skipped": 1, "warn": 1, "fail": 2}


def batches(size):
    return sampled([range(start, start + size) for start in range(0, verdicts.DESIGNS, size)], 1)


def with_own_pipes(design, stronger=1.0):
    design = copy.deepcopy(design)
    for element in (element for element in design["route"] if "pipe" in element):
        if known := isinstance(element["pipe"], str) and pipes()[element["pipe"]]:
            sizes = {
                "bore": f"{known.bore:.5f} m",
                "wall": f"{known.wall:.5f} m",
                "rating": f"{known.rating / 1e5} bar",
            }
            element["pipe"] = sizes | {"material": known.material}
        element["pipe"]["rating"] = f"{stronger * float(element['pipe']['rating'].split()[0]):.2f} bar"
    return design


def without(design, key):
    def strip(node):
        if isinstance(node, dict):
            return {name: strip(value) for name, value in node.items() if name != key}
        return list(map(strip, node)) if isinstance(node, list) else node

    return strip(design)


def statuses(line):
    return {outcome.id: outcome.status for outcome in line.checks}


@pytest.mark.parametrize("seeds", batches(10))
def test_a_stronger_pipe_is_never_worse_and_missing_pipe_data_never_better(seeds):
    for seed in seeds:
        design = with_own_pipes(ordinary_design(seed))
        before, stronger = worked(design), worked(with_own_pipes(design, 1.3))
        assert all(
            RANKS[status] <= RANKS[statuses(before)[id]] for id, status in statuses(stronger).items()
        ), seed
        assert RANKS[stronger.verdict] <= RANKS[before.verdict], seed

        # What a pump lacks is assumed and becomes a condition, so only a pipe's data can be missing.
        key = ("rating", "wall")[seed % 2]
        lacking = worked(without(design, key))
        for outcome in lacking.checks:
            earlier = check(before, outcome.id)
            assert outcome.status != "pass" or earlier.status == "pass", (seed, key, outcome.id)
            if outcome.id == "max-velocity" and outcome.place == earlier.place:
                assert outcome.limit <= earlier.limit, (seed, key)
        assert statuses(lacking).keys() == statuses(before).keys(), (seed, key)


@pytest.mark.parametrize("seeds", batches(10))
def test_the_settling_limit_stays_beyond_the_last_dry_matter_of_its_table(seeds):
    for design in (
        design for design in map(ordinary_design, seeds) if design["fluid"]["type"] == "cattle-slurry"
    ):
        last, beyond = (
            worked(design | {"checks": False, "fluid": design["fluid"] | {"dry_matter": dry_matter}}).pipes[
                -1
            ]
            for dry_matter in ("8 %", "9.5 %")
        )
        assert beyond.eckstaedt_velocity == last.eckstaedt_velocity > 0.15


@pytest.mark.parametrize("seeds", batches(10))
def test_every_warning_has_a_remedy_and_every_remedy_clears_its_check_and_breaks_only_what_it_says(seeds):
    for seed in seeds:
        design = ordinary_design(seed)
        before = worked(design, with_advice=True)
        assert (
            all(outcome.remedies for outcome in before.checks if outcome.status == "warn")
            and not before.warnings
        ), seed
        for flagged, remedy in (
            (outcome, remedy) for outcome in before.checks for remedy in outcome.remedies
        ):
            after = statuses(followed := worked(mended(design, remedy)))
            assert check(followed, flagged.id).status == "pass", (seed, remedy)
            broken = {id for id, status in after.items() if status == "fail" != statuses(before).get(id)}
            assert broken == set(remedy.upsets), (seed, remedy)
            assert not remedy.upsets or len(flagged.remedies) == 1, seed


@pytest.mark.parametrize("seeds", batches(20))
def test_no_slurry_takes_a_design_that_holds_far_beyond_its_limit(seeds):
    shares = [share for seed in seeds for share in verdicts.peak_shares(seed)]
    assert len(shares) > len(seeds) and max(shares) <= 1.05


@pytest.mark.exhaustive
def test_most_pass_and_few_warn_as_the_docs_say():
    table = verdicts.table()
    passes, warns = map(int, re.search(r"The verdict \| (\d+) \| (\d+)", table).groups())
    assert passes >= 0.6 * verdicts.DESIGNS and warns <= 0.3 * verdicts.DESIGNS
    assert table in (ROOT / "docs" / "validation.md").read_text("utf-8")
