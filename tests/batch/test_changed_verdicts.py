"""The notice that a verdict changed stays with the dossier until the case changes again."""

import csv
import re
import shutil
from dataclasses import replace
from pathlib import Path
from unittest.mock import Mock, patch

import pytest

import reportgen
from reportgen.batch import produce, records
from reportgen.errors import NoPrinterError
from reportgen.messages import Message
from tests.batch.in_process import run_command, without_workers
from tests.support import document, line, pipe, write

NO_NOTICE = (None, [], "")
NOW_FAILS = ("pass", [("passes", "fails")], "passes")
NOW_PASSES = ("fail", [("fails", "passes")], "fails")


def save(office, inlet_pressure):
    """Save a case that passes at 4 bar, and fails below 2 bar."""
    supply = line(pipe(), flow="30 m3/h", inlet_pressure=inlet_pressure, outlet_pressure="2 bar", brief=True)
    return write(office / "cases" / "a.yaml", document(supply, appendix=False))


def build(office, path="cases", **options):
    return reportgen.build(office / path, office / "out", **{"formats": ["html"]} | options).cases[0]


def notice(office, state, **options):
    """Build the folder, and return the previous verdict in the outcome, on the page and in the table."""
    outcome = build(office, **options)
    assert outcome.state == state
    page = (office / "out" / "index.html").read_text("utf-8")
    table = (office / "out" / "index.csv").read_text("utf-8-sig")
    (row,) = csv.DictReader(table.splitlines(), delimiter=";")
    changes = re.findall(r"(\w+) → <b[^>]*>(\w+)", page)
    return outcome.previous_verdict, changes, row["Verdict before this run"]


@pytest.fixture
def office(tmp_path):
    """Its case was built when it passed, and has been changed so that it fails."""
    with without_workers():
        save(tmp_path, "4 bar")
        assert notice(tmp_path, "built") == NO_NOTICE
        save(tmp_path, "1 bar")
        yield tmp_path


@pytest.mark.parametrize("first_built", ["cases", "cases/a.yaml"])
def test_a_build_that_finds_nothing_to_do_keeps_the_notice(office, first_built):
    assert build(office, first_built).previous_verdict == "pass"
    assert notice(office, "unchanged") == NOW_FAILS


@pytest.mark.parametrize(
    ("unwritten", "state"),
    [
        ("a.en.html", "built"),
        ("a.json", "built"),
        ("*.record", "built"),
        ("index.html", "unchanged"),
        ("index.csv", "unchanged"),
    ],
)
def test_a_build_that_is_stopped_before_any_of_its_files_keeps_the_notice(office, unwritten, state):
    move = Path.replace

    def move_or_stop(part, target):
        if target.match(unwritten):
            raise KeyboardInterrupt
        return move(part, target)

    with patch.object(Path, "replace", move_or_stop), pytest.raises(KeyboardInterrupt):
        build(office)
    assert notice(office, state) == NOW_FAILS


def test_rebuilding_from_the_same_inputs_keeps_the_notice(office, monkeypatch):
    build(office)
    templates = write(office / "templates" / "sign-off.html", "Signed").parent
    for options in (
        {"force": True},
        {"language": "both"},
        {"formats": ["xlsx"]},
        {"templates": templates},
        {},
    ):
        assert notice(office, "built", **options) == NOW_FAILS
    (office / "out" / "a.json").unlink()
    assert notice(office, "built") == NOW_FAILS
    write(office / "out" / "a.en.html", "Edited")
    assert notice(office, "built") == NOW_FAILS
    monkeypatch.setattr(records, "__version__", "99")
    assert notice(office, "built") == NOW_FAILS
    shutil.move(office / "cases", office / "moved")
    assert notice(office, "built", path="moved") == NOW_FAILS


def test_the_next_change_of_the_case_ends_or_replaces_the_notice(office):
    build(office)
    save(office, "4 bar")
    assert notice(office, "built") == NOW_PASSES
    save(office, "4.1 bar")
    assert notice(office, "built") == notice(office, "unchanged") == NO_NOTICE


def test_a_change_of_the_defaults_is_a_change_of_the_case(office):
    build(office)
    write(office / "cases" / "_defaults.yaml", {"contractor": {"name": "Office"}})
    assert notice(office, "built") == NO_NOTICE


def test_a_new_version_that_changes_the_verdict_gives_a_notice_of_its_own(office, monkeypatch):
    build(office)
    monkeypatch.setattr(records, "__version__", "99")
    monkeypatch.setattr(produce, "calculate", lambda case: replace(reportgen.calculate(case), verdict="pass"))
    assert notice(office, "built") == notice(office, "unchanged") == NOW_PASSES


def test_a_broken_case_keeps_the_notice_of_its_last_good_dossier(office):
    build(office)
    save(office, "no pressure")
    assert notice(office, "failed") == NOW_FAILS
    save(office, "1 bar")
    assert notice(office, "unchanged") == NOW_FAILS


def test_a_mended_case_is_compared_with_its_last_good_dossier(office):
    save(office, "no pressure")
    assert notice(office, "failed") == NO_NOTICE
    save(office, "1 bar")
    assert notice(office, "built") == NOW_FAILS


def test_a_case_that_lacks_only_its_pdf_keeps_the_notice(office, monkeypatch):
    no_printer = NoPrinterError(Message("batch.failed"), "en")
    monkeypatch.setattr(produce, "print_pdf", Mock(side_effect=no_printer))
    for _ in range(2):
        assert notice(office, "failed", formats=["pdf"]) == NOW_FAILS
    assert notice(office, "built") == NOW_FAILS


def test_the_notice_is_repeated_on_standard_output_and_gives_cron_nothing_to_mail(office):
    for state in ("built", "unchanged"):
        run = run_command("build", "cases", "-o", "out", "--format", "html", cwd=office)
        expected = f"{state}: {Path('cases', 'a.yaml')} (fails; was: passes)\n"
        assert (run.returncode, run.stdout, run.stderr) == (0, expected, "")
