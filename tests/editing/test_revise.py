"""A revision keeps its prices, and the next lists the extra and less work."""

import datetime
import json

import pytest

import reportgen
from reportgen.editing.revise import following, revise_file
from tests.jobs import MAIN, PRICES, PUMP, SUBTOTAL, design, job, printed, worked_out
from tests.support import cli, write
from tests.web.support import files_in

KEPT = "_revisions/silo-A/silo-A"


@pytest.fixture
def case(tmp_path):
    """The office's prices stand a folder higher than the case."""
    write(tmp_path / "_defaults.yaml", {"prices": PRICES})
    path = write(tmp_path / "jobs/silo.yaml", job(prices=None))
    path.write_text("# Kept\n" + path.read_text())
    return path


def calculated(path):
    return reportgen.calculate(reportgen.load_case(path))


def changed(path, old, new):
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.parametrize(
    ("revision", "after"),
    [
        ("A", "B"),
        ("b", "c"),
        ("9", "10"),
        ("v01", "v02"),
        ("1A", "1B"),
        ("Z", "Z 2"),
        ("concept", "concept 2"),
    ],
)
def test_the_name_of_the_next_revision(revision, after):
    assert following(revision) == after


def test_the_command_keeps_the_case_and_makes_the_file_the_next_revision(case):
    sent = calculated(case).to_json()
    run = cli("revise", case)
    assert (run.returncode, run.stdout) == (
        0,
        f"Revision A is kept as {KEPT}.yaml. silo.yaml is now revision B.\n",
    )
    project = reportgen.load_case(case).project
    assert (project.revision, project.previous, project.date) == ("B", f"{KEPT}.yaml", datetime.date.today())
    assert case.read_text().startswith("# Kept\n")
    assert (case.parent / f"{KEPT}.json").read_text() == sent
    assert calculated(case).variations == ()


def test_no_later_price_or_default_reaches_the_kept_revision(case):
    revise_file(case)
    later = {
        "prices": PRICES | {"pump": "9000 EUR"},
        "quotation": {"markup": "50 %"},
        "extras": [{"item": "Tea", "price": 5}],
    }
    write(case.parents[1] / "_defaults.yaml", later)
    assert calculated(case.parent / f"{KEPT}.yaml").quotation.subtotal == SUBTOTAL
    assert calculated(case).previous_quotation.subtotal == SUBTOTAL


def test_the_kept_results_count_even_if_the_program_now_finds_others(case):
    revise_file(case)
    kept = case.parent / f"{KEPT}.json"
    sent = json.loads(kept.read_text())
    del sent["parts"][-1]
    sent["quotation"]["subtotal"] = round(SUBTOTAL - 491.93, 2)
    kept.write_text(json.dumps(sent))
    assert [(row.item, row.cost) for row in calculated(case).variations] == [
        ("Interlock between pump and valves", 491.93)
    ]
    kept.write_text("{")
    with pytest.raises(reportgen.CalculationError, match=r"project.previous.*cannot be read. Restore"):
        calculated(case)


def test_the_rows_of_extra_and_less_work_add_up(case):
    revise_file(case)
    dearer = PRICES | {"PVC 160 PN10": "23.37 EUR/m", "motor 30 kW": "7000 EUR"}
    write(case.parents[1] / "_defaults.yaml", {"prices": dearer, "quotation": {"discount": "100 EUR"}})
    for old, new in (("200 m", "250 m"), ("22 kW", "30 kW"), ("2 bends", "1 bend"), ("6 bar", "7 bar")):
        changed(case, old, new)
    results = calculated(case)
    assert [(row.kind, row.size, row.quantity, row.price, row.cost) for row in results.variations] == [
        ("quantity", "PVC 160 PN10", 50, 23.37, 1168.50),
        ("price", "PVC 160 PN10", 200, 2, 400),
        ("quantity", "PVC 160 PN10", -1, 77.13, -77.13),
        ("quantity", "30 kW", 1, 7000, 7000),
        ("quantity", "22 kW", -1, 6373.73, -6373.73),
        ("discount", "", None, None, -100),
    ]
    for document in ("quotation", "dossier"):
        text = printed(results, document)
        assert "Electric motor 22 kW −1 € 6373.73 −€ 6373.73" in text
        assert "from € 20 413.59 to € 22 431.23 +€ 2017.64" in text
    assert "Elektromotor 22 kW −1" in printed(results, "quotation", "nl")


def test_a_part_at_two_prices_and_one_without_still_add_up(tmp_path):
    write(tmp_path / "a.yaml", job())
    tail = MAIN | {"name": "Tail", "price": "30 EUR/m", "fittings": ["air-valve"]}
    later = job(design(PUMP, MAIN, tail), project={"title": "B", "previous": "a.yaml"})
    results = worked_out(tmp_path, later)
    assert [(row.quantity, row.cost) for row in results.variations] == [(200, 6000), (1, None)]


def test_the_readings_of_a_handover_stay_with_the_kept_revision(tmp_path):
    revise_file(
        path := write(tmp_path / "silo.yaml", job(handover={"test_pressure": "9 bar", "pressure": "2 bar"}))
    )
    case = reportgen.load_case(path)
    assert (case.handover.test_pressure, case.handover.pressure, case.origin.previous.handover.pressure) == (
        9e5,
        None,
        2e5,
    )


def test_a_third_revision_is_set_against_the_second(case):
    revise_file(case)
    changed(case, "200 m", "250 m")
    revise_file(case)
    changed(case, "250 m", "260 m")
    second = case.parent / "_revisions/silo-B/silo-B.yaml"
    assert [calculated(path).variations[0].quantity for path in (second, case)] == [50, 10]


def test_a_pump_that_is_named_later_changes_the_pressure_limit(tmp_path):
    write(tmp_path / "a.yaml", job(design({"pump": "any"}, MAIN, flow="60 m3/h")))
    changes = worked_out(tmp_path, job(project={"title": "B", "previous": "a.yaml"})).changes
    assert [change.after for change in changes if change.field.endswith("specification.max_pressure")] == [
        6e5
    ]


def test_a_kept_revision_is_never_overwritten_revised_or_built_again(case):
    before = case.read_text()
    revise_file(case)
    for state in ("built", "unchanged"):
        built = reportgen.build(case.parent, case.parents[1] / "out", formats=["html"])
        assert [(outcome.case, outcome.state) for outcome in built.cases] == [(case, state)]
    case.write_text(before.replace("200 m", "210 m"))
    files = files_in(case.parent)
    for path, reason in (
        (case, "is already kept"),
        (case.parent / f"{KEPT}.yaml", "Revise the case that it came from"),
    ):
        with pytest.raises(reportgen.BuildError, match=reason):
            revise_file(path)
    assert files_in(case.parent) == files
