"""An output folder of the release is carried on, and its PDF still holds its case."""

import csv
import json
import shutil

import pypdf
import pytest

import reportgen
from tests.support import RELEASED, write

OUTPUT = RELEASED / "output"


@pytest.fixture
def office(tmp_path):
    shutil.copytree(OUTPUT, tmp_path / "output")
    for record in tmp_path.glob("output/.reportgen/*.record"):
        record.write_text(record.read_text().replace("/office", tmp_path.as_posix()))
    (tmp_path / "cases").mkdir()
    for name in ("pig-farm.yaml", "pig-farm-pump.csv", "_defaults.yaml", "logo.svg"):
        shutil.copy(RELEASED / "cases" / "farms" / name, tmp_path / "cases")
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
    assert [(it.case, it.state, it.verdict, it.previous_verdict, bool(it.error)) for it in result.cases] == [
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
