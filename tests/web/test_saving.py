"""What reaches the disk, and what never does."""

import base64
import errno
import os
import shutil
import stat

import pytest

import reportgen
from reportgen.web import folder as folders
from reportgen.web.refusals import Conflict, Refused
from tests.batch.in_process import without_workers
from tests.support import ROOT, SHIPPED, write
from tests.web.support import SILO, TAP, files_in, put

pytestmark = pytest.mark.slow

LENGTH = ["lines", 0, "route", 1, "length"]


def test_opening_and_saving_each_shipped_case_leaves_its_bytes(client):
    shutil.copytree(ROOT / "cases", client.folder, dirs_exist_ok=True)
    before = files_in(client.folder)
    for path in [*SHIPPED, ROOT / "cases" / "farms" / "_defaults.yaml"]:
        name = path.relative_to(ROOT / "cases").as_posix()
        assert client.send("/save", client.edit(name, client.open(name)), case=name).status == 200
    assert files_in(client.folder) == before


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("cp1252", "\r\n"), ("utf-16", "\r\n")]
)
def test_a_change_touches_only_its_own_figure(client, encoding, line_end):
    def written(text):
        return text.replace("\n", line_end).encode(encoding)

    (file := client.folder / "silo.yaml").write_bytes(written(SILO))
    file.chmod(0o640)
    draft = client.edit("silo.yaml", client.open("silo.yaml"), put(LENGTH, "312,5", "meter"))
    client.send("/save", draft, case="silo.yaml")
    assert files_in(client.folder) == {"silo.yaml": written(SILO.replace("200 meter", "312,5 meter"))}
    assert stat.S_IMODE(file.stat().st_mode) == 0o640


def test_a_change_made_elsewhere_is_never_overwritten(client):
    file = write(client.folder / "silo.yaml", SILO)
    draft = client.edit("silo.yaml", client.open("silo.yaml"), put(LENGTH, "300 m"))
    stamp = file.stat().st_mtime_ns
    file.write_text(theirs := SILO.replace("200", "250"), "utf-8")
    os.utime(file, ns=(stamp, stamp))
    # Opened again, the unsaved work still rests on the file as it was.
    for mine in (draft, client.open("silo.yaml")):
        answer = client.send("/save", mine, case="silo.yaml")
        assert answer.status == 409 and "250 meter" in answer.json["html"] and "300 m" in answer.json["html"]
    client.send("/save", draft | {"as_copy": True}, case="silo.yaml")
    assert files_in(client.folder) == {"silo.yaml": theirs.encode(), "silo-2.yaml": draft["text"].encode()}


def test_a_file_that_was_removed_or_made_meanwhile_is_a_conflict_too(client):
    file = write(client.folder / "silo.yaml", SILO)
    case, style = client.open("silo.yaml"), client.open("_defaults.yaml")
    file.rename(client.folder / "_defaults.yaml")
    assert client.send("/save", case, case="silo.yaml").status == 409
    assert client.send("/save", style | {"text": "vat: 9 %\n"}, case="_defaults.yaml").status == 409
    assert files_in(client.folder) == {"_defaults.yaml": SILO.encode()}


@pytest.mark.parametrize("mishap", ["full disk", "other writer"])
def test_a_save_is_whole_or_not_at_all(tmp_path, monkeypatch, mishap):
    folder, file = folders.Folder(tmp_path), write(tmp_path / "silo.yaml", SILO)
    version = folder.read(file).version

    def while_writing(descriptor):
        if mishap == "full disk":
            raise OSError(errno.ENOSPC, "No space left on device")
        file.write_text("# theirs")

    monkeypatch.setattr(folders.os, "fsync", while_writing)
    with pytest.raises(Refused) as refusal:
        folder.save(file, TAP, version)
    assert isinstance(refusal.value, Conflict) == (mishap == "other writer")
    assert files_in(tmp_path) == {"silo.yaml": SILO.encode() if mishap == "full disk" else b"# theirs"}


def test_a_linked_case_stays_a_link(client):
    real = write(client.folder / "2026" / "silo.yaml", SILO)
    (link := client.folder / "silo.yaml").symlink_to(real)
    client.send("/save", client.open("silo.yaml") | {"text": TAP}, case="silo.yaml")
    assert link.is_symlink() and real.read_text() == TAP


def test_unsaved_work_is_kept_apart_from_the_file_and_the_build(client, tmp_path):
    file = write(client.folder / "tap.yaml", text := TAP + "appendix: false\n")
    draft = client.edit("tap.yaml", client.open("tap.yaml"), put(["project", "title"], "Draft"))
    assert client.open("tap.yaml") == draft and "Not saved" in client.send("/").text
    with without_workers():
        (built,) = reportgen.build([client.folder], tmp_path, formats=["html"]).cases
    assert built.case == file and "Draft" not in (tmp_path / "tap.en.html").read_text("utf-8")
    client.send("/discard", draft, case="tap.yaml")
    assert list(client.folder.iterdir()) == [file] and client.open("tap.yaml")["text"] == text


def test_saving_in_one_tab_keeps_the_unsaved_work_of_another(client):
    write(client.folder / "tap.yaml", TAP)
    first, second = client.open("tap.yaml"), client.open("tap.yaml", "second")
    first = client.edit("tap.yaml", first, put(["vat"], "9 %"))
    client.send("/save", client.edit("tap.yaml", second, put(["years"], "5")), case="tap.yaml")
    assert client.open("tap.yaml") == first


def test_unsaved_work_on_a_case_that_was_moved_can_still_be_saved(client):
    write(client.folder / "jobs" / "tap.yaml", TAP)
    draft = client.edit("jobs/tap.yaml", client.open("jobs/tap.yaml"), put(["vat"], "9 %"))
    (client.folder / "jobs").rename(client.folder / "done")
    assert ">jobs/tap.yaml</a>" in client.send("/").text and client.open("jobs/tap.yaml") == draft
    assert client.send("/save", draft, case="jobs/tap.yaml").status == 409
    client.send("/save", draft | {"as_copy": True}, case="jobs/tap.yaml")
    assert files_in(client.folder) == {"done/tap.yaml": TAP.encode(), "tap.yaml": draft["text"].encode()}


def test_a_new_case_takes_neither_the_name_of_a_file_nor_that_of_unsaved_work(client):
    write(client.folder / "job.yaml", TAP)
    client.edit("job-2.yaml", {"text": TAP, "version": "gone"}, put(["vat"], "9 %"))
    answers = "at-project-title=Job&at-networks-0-nodes-0-pressure=3&at-networks-0-min_pressure=1"
    assert "case=job-3.yaml" in client.send("/new", answers, kind="network").headers["Location"]


def test_pasted_links_keep_their_diameters_and_tell_which_columns_count(client):
    table = "Van\tNaar\tLengte (m)\tMateriaal\tDiameter (mm)\tKleur\nA\tB\t60\tPE\t50\tblauw\n"
    body = {"text": "networks: [{name: A}]", "version": "", "path": ["networks", 0, "links"], "pasted": table}
    answer = client.send("/upload", body, case="net.yaml").json
    assert answer["change"]["value"] == [{"from": "A", "to": "B", "length": "60 m", "pipe": "PE 50 mm"}]
    assert list(answer["change"]["value"][0]) == ["from", "to", "length", "pipe"]
    assert "Columns used: Van, Naar, Lengte (m), Materiaal, Diameter (mm)." in answer["notice"]


@pytest.mark.parametrize(
    ("path", "table", "message"),
    [
        (
            ["lines", 0, "route", 0, "profile"],
            "Afstand\tHoogte\n0\t1\n100\t2\n",
            'column "Afstand": the unit is missing. Put it in the column\'s header, like "[m]".',
        ),
        (["prices"], "Artikel\tPrijs incl. btw\nPomp\t1210\n", '"Prijs incl. btw" has prices with VAT.'),
    ],
)
def test_a_pasted_table_with_a_heading_that_will_not_do_is_not_taken(client, path, table, message):
    answer = client.send(
        "/upload", {"text": TAP, "version": "", "path": path, "pasted": table}, case="a.yaml"
    )
    assert (answer.status, files_in(client.folder)) == (422, {}) and message in answer.json["error"]


def test_a_table_of_several_series_is_kept_as_a_file_so_that_one_can_be_chosen(client):
    rows = ["A;0;20", "A;20;18", "A;40;13", "B;0;80", "B;40;72", "B;80;52"]
    body = {
        "text": SILO.replace("te kiezen", "centrifugaalpomp"),
        "version": "",
        "path": ["lines", 0, "route", 0, "curve"],
        "pasted": "\n".join(["Type;Flow (m3/h);Head (m)", *rows]),
    }
    assert client.send("/upload", body, case="a.yaml").json["change"]["value"] == "a-curve.csv"


@pytest.mark.parametrize(
    ("name", "old", "new", "path", "key", "value"),
    [
        ("two-speeds", ", curve_speed: 2900 rpm", "", ["route", 0, "curve"], "curve_speed", "2900 rpm"),
        ("two-temperatures", "5 °C, density", "15 °C, density", ["fluid", "points"], "temperature", "5 °C"),
    ],
)
def test_a_table_for_several_speeds_or_temperatures_is_taken_and_then_one_is_chosen(
    client, name, old, new, path, key, value
):
    example, path = ROOT / "tests" / "reading" / "examples" / name, ["lines", 0, *path]
    draft = {"text": example.with_suffix(".yaml").read_text("utf-8").replace(old, new), "version": ""}
    content = base64.b64encode(example.with_suffix(".csv").read_bytes()).decode()
    answer = client.send(
        "/upload", draft | {"path": path, "name": "a.csv", "content": content}, case="a.yaml"
    )
    assert answer.status == 200, answer.text
    draft = client.edit("a.yaml", draft, answer.json["change"])
    ((_, fault),) = client.send("/preview", draft, case="a.yaml").steps[0]["faults"]
    assert "Give one of them as" in fault
    draft = client.edit("a.yaml", draft, put([*path[:-1], key], value))
    assert client.send("/preview", draft, case="a.yaml").steps[0]["status"] != "fault"


def test_a_copy_under_a_name_that_the_disk_does_not_take_is_refused(client):
    body = {"text": TAP, "version": "", "as_copy": True}
    assert client.send("/save", body, case=f"{'a' * 300}.yaml").status == 422


def test_a_case_tells_of_a_house_style_that_is_not_saved(client):
    write(client.folder / "jobs" / "tap.yaml", TAP)
    draft = client.edit("_defaults.yaml", client.open("_defaults.yaml"), put(["contractor", "name"], "Firm"))
    assert "house style has changes that are not saved" in client.send("/case", case="jobs/tap.yaml").text
    client.send("/save", draft, case="_defaults.yaml")
    assert "house style has changes" not in client.send("/case", case="jobs/tap.yaml").text


def test_an_upload_never_replaces_a_file(client):
    def upload(content):
        body = {"text": TAP, "version": "", "path": ["prices"], "name": "List.csv"}
        answer = client.send("/upload", body | {"content": base64.b64encode(content).decode()}, case="a.yaml")
        return answer.json["change"]["value"]

    old, new = b"item;price\nPump;5 EUR\n", b"item;price\nPump;6 EUR\n"
    (client.folder / "list.csv").write_bytes(old)
    assert [upload(new), upload(new)] == ["List-2.csv", "List-2.csv"]
    assert files_in(client.folder) == {"list.csv": old, "List-2.csv": new}


def test_a_long_pasted_table_becomes_a_file_and_a_short_one_rows(client):
    def paste(count):
        table = "afstand (m)\thoogte (m)\n" + "".join(f"{10 * row}\t{row % 2},5\n" for row in range(count))
        body = {"text": TAP, "version": "", "path": ["lines", 0, "route", 0, "profile"], "pasted": table}
        return client.send("/upload", body, case="tap.yaml").json["change"]["value"]

    rows = [{"distance": "0 m", "elevation": "0,5 m"}, {"distance": "10 m", "elevation": "1,5 m"}]
    assert (paste(2), files_in(client.folder)) == (rows, {})
    assert [paste(101)] == list(files_in(client.folder)) == ["tap-profile.csv"]


def test_the_list_follows_changes_in_a_case_its_tables_and_its_defaults(client):
    def status():
        return client.send("/verdict", {}, case="jobs/tap.yaml").steps[0]["status"]

    write(client.folder / "jobs" / "tap.yaml", TAP + "prices: list.csv\n")
    assert status() == "fault"
    table = write(client.folder / "jobs" / "list.csv", "item;price\nPump;5 EUR\n")
    assert status() == "pass"
    write(client.folder / "_defaults.yaml", "line_defaults: {outlet_pressure: 4 bar}")
    assert status() == "fail"
    table.unlink()
    assert status() == "fault"


@pytest.mark.pdf
def test_the_downloads_are_what_a_build_makes(client, tmp_path):
    shutil.copytree(ROOT / "cases" / "farms", client.folder, dirs_exist_ok=True)
    with without_workers():
        built = reportgen.build(
            client.folder / "drained-field.yaml", tmp_path, formats=["pdf", "html", "xlsx"]
        )
    assert built.exit_status() == 0
    for kind in ("pdf", "html", "xlsx"):
        body = client.open("drained-field.yaml") | {"format": kind}
        *progress, made, _ = client.send("/make", body, case="drained-field.yaml").steps
        assert [event["step"] for event in progress] == list(range(progress[0]["of"]))
        assert base64.b64decode(made["content"]) == (tmp_path / made["name"]).read_bytes(), kind
