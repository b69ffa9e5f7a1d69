"""An output folder of a release is carried on, its PDF still holds its case, and its draft opens."""

import csv
import json
import shutil

import pypdf
import pytest

import reportgen
from reportgen.web import drafts
from reportgen.web.folder import Folder
from tests.support import RELEASED, SECOND_RELEASE, write

OUTPUT = RELEASED / "output"


def set_up(folder, release, *patterns):
    """Its output, with those of its farm cases that this was built from."""
    shutil.copytree(release / "output", folder / "output")
    for record in folder.glob("output/.reportgen/*.record"):
        record.write_text(record.read_text().replace("/office", folder.as_posix()))
    (folder / "cases").mkdir()
    for pattern in ("_defaults.yaml", "logo.svg", *patterns):
        for path in (release / "cases" / "farms").glob(pattern):
            shutil.copy(path, folder / "cases")


@pytest.fixture
def office(tmp_path):
    set_up(tmp_path, RELEASED, "pig-farm*")
    shutil.copy(RELEASED / "cases" / "starters" / "drain-en.yaml", tmp_path / "cases")
    return tmp_path


def build(office, cases="cases"):
    return reportgen.build(office / cases, office / "output", language="en", formats=["html"], jobs=1)


def columns(path):
    return next(csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=";"))


def test_a_build_knows_the_last_one_and_loses_none_of_its_files(office):
    drain, farm = office / "cases" / "drain-en.yaml", office / "cases" / "pig-farm.yaml"
    write(drain, "broken")
    write(farm, farm.read_text("utf-8").replace("    route:", "    outlet_pressure: 20 bar\n    route:"))
    result, output = build(office), office / "output"
    assert [
        (case.case, case.state, case.verdict, case.previous_verdict, bool(case.error))
        for case in result.cases
    ] == [
        (drain, "failed", "pass", None, True),
        (farm, "built", "fail", "pass", False),
    ]
    assert set(result.cases[0].stale_files) == set(output.glob("drain-en.*"))
    assert set(result.cases[1].files) == {output / "pig-farm.en.html", output / "pig-farm.json"}
    assert set(result.cases[1].stale_files) == set(output.glob("pig-farm.nl.*"))
    assert (result.exit_status(), result.exit_status(strict=True)) == (1, 1)
    for path in [*OUTPUT.glob("drain-en.*"), *OUTPUT.glob("pig-farm.nl.*")]:
        assert (output / path.name).read_bytes() == path.read_bytes()
    assert result.index == output / "index.html" and "Field drains" in result.index.read_text("utf-8")
    before = columns(OUTPUT / "index.csv")
    assert columns(output / "index.csv")[: len(before)] == before


def test_its_dossier_is_not_replaced_by_another_case_of_the_same_name(office):
    other = write(office / "other" / "pig-farm.yaml", (office / "cases" / "drain-en.yaml").read_text("utf-8"))
    assert build(office, other).cases[0].state == "failed"
    assert (office / "output" / "pig-farm.json").read_bytes() == (OUTPUT / "pig-farm.json").read_bytes()


def test_the_attachments_of_its_pdf_make_the_case_again(tmp_path):
    for name, (content,) in pypdf.PdfReader(OUTPUT / "pig-farm.nl.pdf").attachments.items():
        (tmp_path / name).write_bytes(content)
    results = reportgen.calculate(reportgen.load_case(tmp_path / "pig-farm.yaml"))
    (before,) = json.loads((OUTPUT / "pig-farm.json").read_text())["lines"]
    assert results.lines[0].flow == pytest.approx(before["flow"])
    assert results.case.contractor.logo.content == (RELEASED / "cases" / "farms" / "logo.svg").read_bytes()


@pytest.mark.slow
def test_a_folder_of_the_second_release_is_carried_on(tmp_path):
    set_up(tmp_path, SECOND_RELEASE, "quotation*", "barn-water*")
    barn = tmp_path / "cases" / "barn-water.yaml"
    write(barn, barn.read_text("utf-8").replace("min_pressure: 1.5 bar", "min_pressure: 9 bar"))
    changed, same = build(tmp_path).cases
    assert (changed.state, changed.verdict, changed.previous_verdict) == ("built", "fail", "pass")
    assert (same.state, same.verdict) == ("built", "pass")
    assert {path.name for path in same.stale_files} == {
        f"quotation.nl.{suffix}" for suffix in ("html", "pdf", "xlsx")
    }
    before = columns(SECOND_RELEASE / "output" / "index.csv")
    assert len(columns(tmp_path / "output" / "index.csv")) >= len(before)


@pytest.mark.parametrize(("name", "key"), [("quotation", "lines"), ("barn-water", "networks")])
def test_the_attachments_of_the_second_release_make_the_case_again(tmp_path, name, key):
    output = SECOND_RELEASE / "output"
    for attached, (content,) in pypdf.PdfReader(output / f"{name}.nl.pdf").attachments.items():
        (tmp_path / attached).write_bytes(content)
    (solved,) = reportgen.calculate(reportgen.load_case(tmp_path / f"{name}.yaml")).pipework
    (before,) = json.loads((output / f"{name}.json").read_text("utf-8"))[key]
    assert (solved.name, solved.flow) == (before["name"], pytest.approx(before["flow"]))


def test_a_draft_of_the_second_release_is_found(tmp_path, monkeypatch):
    set_up(tmp_path, SECOND_RELEASE, "quotation*")
    shutil.copytree(SECOND_RELEASE / "drafts", tmp_path / "cases" / drafts.DRAFTS)
    # A draft is filed under the name of the account that made it.
    monkeypatch.setattr("getpass.getuser", lambda: "root")
    draft = drafts.Drafts(Folder(tmp_path / "cases")).latest(tmp_path / "cases" / "quotation.yaml")
    assert "flow: 55 m3/h" in draft.text
