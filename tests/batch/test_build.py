import csv
import json
import os
import shutil
from unittest.mock import Mock

import pytest

import reportgen
from reportgen.batch import job, pool, records, watch
from reportgen.batch.build import Build, Listener
from reportgen.batch.discovery import find_targets
from tests.batch.in_process import without_workers
from tests.support import document, line, pipe, write

PROFILE = "distance [m],elevation [m]\n0,0\n100,1\n"


def small(length="100 m"):
    return document(line(pipe(length), flow="30 m3/h", inlet_pressure="2 bar", brief=True), appendix=False)


@pytest.fixture
def cases(tmp_path):
    profiled = line(pipe(profile="data/profile.csv"), flow="30 m3/h", brief=True)
    write(tmp_path / "cases" / "a.yaml", small())
    write(tmp_path / "cases" / "sub" / "b.yml", document(profiled, appendix=False))
    write(tmp_path / "cases" / "sub" / "data" / "profile.csv", PROFILE)
    return tmp_path


@pytest.fixture
def office(cases):
    with without_workers():
        yield cases


def build(office, **options):
    return reportgen.build(office / "cases", office / "out", **{"formats": ["html"], "jobs": 1} | options)


def states(office, **options):
    return [outcome.state for outcome in build(office, **options).cases]


def test_only_what_changed_is_redone(office, monkeypatch):
    write(office / "cases" / "_draft.yaml", "no case")
    write(office / "cases" / ".hidden" / "c.yaml", "no case")
    assert states(office) == ["built", "built"]
    made = {
        path.relative_to(office / "out").as_posix()
        for path in (office / "out").rglob("*.*")
        if ".reportgen" not in path.parts
    }
    assert made == {"a.en.html", "a.json", "sub/b.en.html", "sub/b.json", "index.html", "index.csv"}

    os.utime(office / "cases" / "a.yaml")
    os.utime(office / "out" / "a.json")
    assert states(office) == ["unchanged", "unchanged"]

    table = office / "cases" / "sub" / "data" / "profile.csv"
    before = table.stat()
    table.write_text(PROFILE.replace(",1", ",2"))
    os.utime(table, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert states(office) == ["unchanged", "built"]

    write(office / "cases" / "sub" / "_defaults.yaml", {"contractor": {"name": "Office"}})
    assert states(office) == ["unchanged", "built"]
    (office / "out" / "a.json").unlink()
    (office / "out" / "sub" / "b.en.html").write_text("damaged")
    assert states(office) == ["built", "built"]
    assert states(office, force=True) == ["built", "built"]
    monkeypatch.setattr(records, "__version__", "99")
    assert states(office) == ["built", "built"]


def test_options_and_templates_count_and_leftovers_show_as_stale(office):
    shutil.rmtree(office / "cases" / "sub")
    templates = write(office / "templates" / "sign-off.html", "one").parent
    assert states(office, language="both", templates=templates) == ["built"]
    assert build(office, templates=templates).cases[0].stale_files == ()
    write(templates / "sign-off.html", "two")
    (outcome,) = build(office, templates=templates).cases
    assert (outcome.state, outcome.stale_files) == ("built", (office / "out" / "a.nl.html",))
    assert "nl html (out of date)" in (office / "out" / "index.html").read_text()


def test_a_broken_case_keeps_its_dossier_and_shows_as_out_of_date(office):
    build(office)
    good = (office / "out" / "a.en.html").read_bytes()
    write(office / "cases" / "a.yaml", small("100"))
    for _ in range(2):
        result = build(office)
        assert ([outcome.state for outcome in result.cases], result.exit_status()) == (
            ["failed", "unchanged"],
            1,
        )
    assert (office / "out" / "a.en.html").read_bytes() == good
    assert all(
        text in result.index.read_text()
        for text in ("out of date", "the unit is missing", 'href="a.en.html"')
    )


def test_the_index_tells_which_verdicts_changed_and_its_table_suits_dutch_excel(office):
    shutil.rmtree(office / "cases" / "sub")
    build(office)
    too_little_pressure = line(
        pipe(), flow="30.5 m3/h", inlet_pressure="1 bar", outlet_pressure="2 bar", brief=True
    )
    failing = document(too_little_pressure, project={"title": "<b>é", "client": "=1+1"}, appendix=False)
    write(office / "cases" / "a.yaml", failing)
    result = build(office)
    assert (result.cases[0].previous_verdict, result.exit_status(), result.exit_status(strict=True)) == (
        "pass",
        0,
        3,
    )
    assert "passes → " in result.index.read_text() and "<b>é" not in result.index.read_text()
    content = (office / "out" / "index.csv").read_bytes()
    (row,) = csv.DictReader(content.decode("utf-8-sig").splitlines(), delimiter=";")
    assert content.startswith(b"\xef\xbb\xbf")
    assert (row["Project"], row["Client"], row["Flow [m³/h]"], row["Outcome"]) == (
        "<b>é",
        "'=1+1",
        "30,5",
        "fails",
    )
    again = build(office)
    assert "passes → " in again.index.read_text() and again.exit_status(strict=True) == 3


def test_cases_that_would_write_the_same_file_are_refused(office):
    write(office / "cases" / "A.yml", small())
    result = build(office)
    assert [outcome.state for outcome in result.cases] == ["failed", "failed", "built"]
    assert "a.yaml" in result.cases[0].error and not list((office / "out").glob("[aA].*"))


def test_the_output_folder_is_neither_searched_nor_cleared(office):
    foreign = write(office / "cases" / "out" / "notes.yaml", "mine")
    (office / "cases" / "loop").symlink_to(office / "cases")
    for expected in (2, 1):
        assert len(reportgen.build(office / "cases", foreign.parent, formats=["html"]).cases) == expected
        (office / "cases" / "a.yaml").unlink(missing_ok=True)
    assert foreign.read_text() == "mine" and (foreign.parent / "a.en.html").exists()
    with pytest.raises(reportgen.BuildError, match="output folder"):
        reportgen.build(office / "cases", office / "cases")


def test_a_damaged_record_only_costs_a_rebuild(office):
    build(office)
    for record, content in zip((office / "out" / ".reportgen").glob("*.record"), ("{", "[]"), strict=True):
        record.write_text(content)
    assert states(office) == ["built", "built"]


def test_another_case_of_the_same_name_does_not_replace_a_dossier(office):
    def state(folder, length, **options):
        case = write(office / folder / "silo.yaml", small(length))
        return reportgen.build(case, office / "out", formats=["html"], **options).cases[0].state

    assert [state("first", "100 m"), state("second", "200 m")] == ["built", "failed"]
    assert json.loads((office / "out" / "silo.json").read_text())["lines"][0]["pipes"][0]["length"] == 100
    assert [state("copy", "100 m"), state("second", "200 m", force=True)] == ["built", "built"]


def test_someone_elses_index_is_kept_but_our_own_is_known_without_its_records(office):
    shutil.rmtree(office / "cases" / "sub")
    theirs = write(office / "out" / "index.html", "Welcome")
    with pytest.raises(reportgen.BuildError, match=r"index\.html"):
        build(office, language="en")
    assert theirs.read_text() == "Welcome" and (office / "out" / "a.json").exists()
    theirs.unlink()
    build(office, language="en")
    shutil.rmtree(office / "out" / ".reportgen")
    assert states(office) == ["built"]


def test_a_link_to_a_folder_does_not_displace_it(office):
    (office / "cases" / "current").symlink_to(office / "cases" / "sub")
    (office / "cases" / "far").symlink_to(write(office / "elsewhere" / "c.yaml", small()).parent)
    assert [target.stem for target in find_targets([office / "cases"], office / "out", "en")] == [
        "a",
        "sub/b",
        "far/c",
    ]


@pytest.mark.parametrize("saved", ["sub/data/profile.csv", "new.yaml"])
def test_watching_notices_what_was_saved_during_the_build(office, monkeypatch, saved):
    run = Build([office / "cases"], office / "out", None, ["html"], None, 1, 600)
    before = watch.snapshot(run, None)
    result = run.once(Listener())
    monkeypatch.setattr(watch.time, "sleep", Mock(side_effect=TimeoutError))
    with pytest.raises(TimeoutError):
        watch.wait_for_change(run, result, before)
    write(office / "cases" / saved, "changed")
    watch.wait_for_change(run, result, before)


def test_watching_waits_for_a_table_that_is_missing(office):
    table = office / "cases" / "sub" / "data" / "profile.csv"
    table.unlink()
    run = Build([office / "cases"], office / "out", None, ["html"], None, 1, 600)
    assert table in watch.snapshot(run, run.once(Listener()))


@pytest.mark.slow
def test_a_worker_is_replaced_after_its_share_of_cases(cases, monkeypatch):
    monkeypatch.setattr(job, "JOBS_PER_WORKER", 1)
    monkeypatch.setattr(pool, "Worker", started := Mock(wraps=pool.Worker))
    assert (states(cases), started.call_count) == (["built", "built"], 2)
