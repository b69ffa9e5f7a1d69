"""Names that differ only in letter case or in how accents are coded, on disks of each kind."""

import json
import shutil

import pytest

import reportgen
from reportgen.batch.store import Store
from reportgen.web.folder import Folder
from tests.batch.disks import like_macos, like_windows, mount
from tests.batch.in_process import without_workers
from tests.support import RELEASED, document, line, pipe, write

COMPOSED, DECOMPOSED = "caf\u00e9", "cafe\u0301"


@pytest.fixture
def office(tmp_path):
    """Its cases are worked out in this process, which sees the disk that is mounted."""
    with without_workers():
        yield tmp_path


def case(office, name, length):
    cheap_line = line(pipe(f"{length} m"), flow="30 m3/h", brief=True)
    return write(office / f"{name}.yaml", document(cheap_line, appendix=False))


def build(office, path, **options):
    (outcome,) = reportgen.build(office / path, office / "out", formats=["html"], **options).cases
    return outcome


def length(office, stem):
    return json.loads((office / "out" / f"{stem}.json").read_text())["lines"][0]["pipes"][0]["length"]


@pytest.mark.parametrize(
    ("disk", "first", "second"),
    [
        (like_windows, "Silo", "silo"),
        (like_windows, "Smit/silo", "SMIT/silo"),
        (like_macos, COMPOSED, DECOMPOSED),
    ],
)
def test_another_clients_dossier_is_not_replaced(office, monkeypatch, disk, first, second):
    mount(monkeypatch, office, disk)
    theirs, _ = case(office, f"a/{first}", 100), case(office, f"b/{second}", 200)
    assert build(office, "a").state == "built"
    refused = build(office, "b")
    assert (refused.state, refused.files, length(office, first)) == ("failed", (), 100)
    assert f"would replace the dossier of {theirs}" in refused.error
    assert build(office, "a").state == "unchanged"

    assert (build(office, "b", force=True).stale_files, length(office, first)) == ((), 200)
    (office / "out" / f"{second}.json").unlink()
    assert [build(office, folder).state for folder in "ab"] == ["failed", "built"]


@pytest.mark.parametrize(
    ("disk", "first", "second"),
    [(str, "Silo", "silo"), (str, "Smit/silo", "SMIT/silo"), (like_windows, COMPOSED, DECOMPOSED)],
)
def test_a_disk_that_tells_them_apart_keeps_both(office, monkeypatch, disk, first, second):
    mount(monkeypatch, office, disk)
    case(office, f"a/{first}", 100), case(office, f"b/{second}", 200)
    assert [build(office, folder).state for folder in "abab"] == ["built", "built", "unchanged", "unchanged"]
    (office / "out" / f"{second}.en.html").unlink()
    assert build(office, "b").state == "built"
    assert (length(office, first), length(office, second)) == (100, 200)


def test_a_folder_may_be_listed_in_neither_spelling(office, monkeypatch):
    mount(monkeypatch, office, like_windows)
    (office / "out" / "Smit").mkdir(parents=True)
    case(office, "a/smit/silo", 100), case(office, "b/SMIT/silo", 200)
    assert [build(office, folder).state for folder in "ab"] == ["built", "failed"]


def test_the_same_case_builds_in_any_spelling(office, monkeypatch):
    mount(monkeypatch, office, like_windows)
    path = case(office, "a/Silo", 100)
    outcomes = [build(office, "a/Silo.yaml"), build(office, "A/SILO.yaml")]
    path.rename(path.with_name("silo.yaml"))
    case(office, "a/silo", 200)
    outcomes.append(build(office, "a"))
    assert [(outcome.state, outcome.stale_files) for outcome in outcomes] == [("built", ())] * 3
    assert (build(office, "a").state, length(office, "silo")) == ("unchanged", 200)


def test_a_dossier_that_was_replaced_before_stays_with_its_last_case(office, monkeypatch):
    mount(monkeypatch, office, like_windows)
    case(office, "a/Silo", 100), case(office, "b/silo", 200)
    with monkeypatch.context() as released:
        released.setattr(Store, "last_written", lambda self, stem, filed: filed)
        assert [build(office, folder).state for folder in "ab"] == ["built", "built"]
    assert [build(office, folder).state for folder in "ab"] == ["failed", "unchanged"]


def test_a_released_output_folder_is_guarded_too(office, monkeypatch):
    shutil.copytree(RELEASED / "output", office / "out")
    for record in office.glob("out/.reportgen/*.record"):
        record.write_text(record.read_text().replace("/office", office.as_posix()))
    case(office, "cases/pig-farm", 100), case(office, "b/Pig-Farm", 200)
    mount(monkeypatch, office, like_windows)
    assert build(office, "b").state == "failed"
    assert (office / "out" / "pig-farm.json").read_bytes() == (RELEASED / "output/pig-farm.json").read_bytes()
    assert build(office, "cases").state == "built"


@pytest.mark.parametrize(("there", "wanted"), [("Silo", "silo"), (DECOMPOSED, COMPOSED)])
def test_the_page_gives_a_new_case_a_name_of_its_own(tmp_path, monkeypatch, there, wanted):
    mount(monkeypatch, tmp_path, like_macos)
    theirs = write(tmp_path / f"{there}.yaml", "theirs")
    mine = Folder(tmp_path).add(tmp_path / f"{wanted}.yaml", b"mine")
    assert (mine.name, mine.read_text(), theirs.read_text()) == (f"{wanted}-2.yaml", "mine", "theirs")
