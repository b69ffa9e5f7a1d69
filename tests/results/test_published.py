import runpy

import pytest

import reportgen
from reportgen.catalog import accuracy
from tests.support import (
    ROOT,
    SHIPPED,
    cli,
    codes,
    document,
    line,
    newtonian,
    pipe,
    results,
    shipped,
    smooth,
    write,
)

# Loses 32 · 0.5 · 1 · 100 / 0.1² = 160 000 Pa.
LINE = line(pipe(spec=smooth()), velocity="1 m/s", fluid=newtonian("500 mPa.s"), checks=False)
VALIDATION = runpy.run_path(ROOT / "benchmarks" / "validation.py")


def entry(**keys):
    return {
        "result": "lines[0].friction_loss",
        "printed": 160000,
        "tolerance": 1,
        "source": "Poiseuille",
    } | keys


def test_the_publications_are_reproduced():
    statuses = [it.status for path in SHIPPED for it in shipped(path).published]
    assert len(statuses) >= 150
    assert (statuses.count("differs"), statuses.count("erratum")) == (0, 3)


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ({}, "agrees"),
        ({"printed": 160002}, "differs"),
        ({"printed": "1.62 bar", "tolerance": "2 %"}, "agrees"),
        ({"printed": "1.62 bar", "tolerance": 0.01}, "differs"),
        ({"printed": "1,605 bar", "tolerance": "1 kPa"}, "agrees"),
        ({"printed": 16000, "corrected": 160000, "reason": "A lost zero"}, "erratum"),
        ({"printed": 160000, "corrected": 16000, "reason": "Wrongly corrected"}, "differs"),
        ({"result": "lines[0].steps[reynolds].value", "printed": 200}, "agrees"),
    ],
)
def test_statuses(keys, status):
    assert results(LINE, published=[entry(**keys)]).published[0].status == status


def test_an_erratum_needs_its_reason_and_a_path_must_exist():
    assert codes(document(LINE, published=[entry(corrected=1)])) == ["needs-key"]
    with pytest.raises(
        reportgen.CalculationError, match=r"case.yaml:\d+: published\[0\].result.*friction_loss"
    ):
        results(LINE, published=[entry(result="lines[0].friction_los")])


@pytest.mark.parametrize("path", ["lines[0].remarks[0]", "lines[0].remarks[reynolds]", "lines[0].advice"])
def test_a_path_into_text_gets_a_message(path):
    with pytest.raises(reportgen.CalculationError, match=r"published\[0\].result"):
        results(LINE, published=[entry(result=path)])


def test_a_wrong_printed_value_fails_a_strict_build(tmp_path):
    path = write(tmp_path / "case.yaml", document(LINE, published=[entry(printed=170000)]))
    assert [
        cli("build", path, "-o", tmp_path / "out", "--format", "html", *strict).returncode
        for strict in ([], ["--strict"])
    ] == [0, 3]


def test_the_quoted_accuracy_is_the_measured_one():
    pooled = {
        it: [ratio for study in VALIDATION["STUDIES"] for ratio in VALIDATION["ratios"](study, it)]
        for it in accuracy.FIELD_ERRORS
    }
    assert {
        it: round(VALIDATION["median_error"](found), 2) for it, found in pooled.items()
    } == accuracy.FIELD_ERRORS
    assert (len(pooled["auto"]), VALIDATION["covered"](pooled["auto"])) == (
        accuracy.FIELD_RUNS,
        accuracy.COVERED_BY_MARGIN,
    )
    assert VALIDATION["tables"]() in (ROOT / "docs" / "validation.md").read_text("utf-8")


def test_one_reading_predicts_the_other_runs_of_its_batch():
    ratios = list(VALIDATION["calibrated_ratios"]())
    assert len(ratios) == 19
    assert VALIDATION["median_error"](ratios) <= 0.10
    assert round(VALIDATION["median_error"](ratios), 2) == accuracy.CALIBRATED_ERROR
