"""What a build, the page and `render_pdf` do without Pango, with browsers that stand in for real ones."""

import base64
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace

import pypdf
import pytest

import reportgen
from reportgen.language.wording import Wording
from reportgen.report import installation, pdf
from reportgen.report.browser import find, printing, run
from reportgen.report.dossier import Dossier
from reportgen.web.server import serving
from tests.report.no_pango import HANGS, PRINTS, SMALL, fake_browser, processes_naming, surroundings
from tests.support import BROWSER, COMMAND, cli, load, write
from tests.web.support import Client

pytestmark = pytest.mark.pdf
needs_chromium = pytest.mark.skipif(not BROWSER, reason="needs Chromium")


def until(holds):
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def runs_of(browser):
    return [json.loads(row) for row in browser.with_suffix(".runs").read_text().splitlines()]


@pytest.fixture
def print_with(tmp_path, monkeypatch):
    dossier = Dossier(reportgen.calculate(load(SMALL)))
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    monkeypatch.setattr(pdf, "_imported", lambda: None)

    def printed(*programs):
        monkeypatch.setattr(printing, "browsers", lambda: list(map(find.Browser, programs)))
        return pdf.print_pdf(dossier)

    yield printed
    assert list((tmp_path / "scratch").iterdir()) == []
    until(lambda: not processes_naming(tmp_path))


def test_if_one_browser_fails_the_next_prints_and_is_then_tried_first(tmp_path, print_with):
    edge = fake_browser(tmp_path / "msedge", "sys.exit(3)")
    chrome = fake_browser(tmp_path / "chrome")
    assert [print_with(edge, chrome).browser for _ in range(2)] == ["Google Chrome"] * 2
    assert len(runs_of(edge)) == 1


def test_a_browser_that_was_passed_over_is_remarked_on(tmp_path, print_with):
    pdf = print_with(tmp_path / "mistyped", fake_browser(tmp_path / "chrome"))
    assert str(tmp_path / "mistyped") in Wording("en").say(pdf.remarks[0])


def test_an_old_pdf_beside_a_new_page_is_named(tmp_path):
    case, old = write(tmp_path / "a.yaml", SMALL), tmp_path / "output" / "a.en.pdf"
    printing = surroundings(tmp_path) | {"REPORTGEN_BROWSER": str(fake_browser(tmp_path / "chrome"))}
    assert cli("build", case, "-o", old.parent, env=printing).returncode == 0
    write(case, SMALL | {"project": {"title": "Changed"}})
    done = cli("build", case, "-o", old.parent, env=surroundings(tmp_path, browsers=False))
    assert done.returncode == 1 and f"{old} is left from an earlier build" in done.stderr


def test_if_all_fail_the_error_says_why_each_did(tmp_path, print_with):
    programs = (
        tmp_path / "absent",
        fake_browser(tmp_path / "forbidden", "sys.exit('Not allowed here')"),
        fake_browser(tmp_path / "halfway", "pdf.write_text('%PDF-1.4')"),
        fake_browser(tmp_path / "garbled", "pdf.write_text('%PDF-1.4 %%EOF')"),
    )
    with pytest.raises(reportgen.RenderError) as caught:
        print_with(*programs)
    expected = (
        *map(str, programs),
        "No such file",
        "1: Not allowed here",
        "REPORTGEN_BROWSER",
        "install Pango",
    )
    assert [words for words in expected if words not in str(caught.value)] == []


def test_a_browser_that_hangs_is_ended_with_what_it_started(tmp_path, print_with, monkeypatch):
    monkeypatch.setattr(run, "TIME_LIMIT", 2)
    monkeypatch.setattr(run, "_PER_MEGABYTE", 0)
    with pytest.raises(reportgen.RenderError, match="no PDF after 2 s"):
        print_with(fake_browser(tmp_path / "chrome", HANGS))


def test_a_browser_that_lingers_after_printing_is_not_waited_for(tmp_path, print_with):
    assert print_with(fake_browser(tmp_path / "chrome", PRINTS % 140 + HANGS)).content.startswith(b"%PDF")


@pytest.mark.parametrize(("version", "codes"), [(130, ["pdf.old-browser"]), (131, [])])
def test_a_browser_too_old_for_page_numbers_is_remarked_on(tmp_path, print_with, version, codes):
    assert [
        remark.code for remark in print_with(fake_browser(tmp_path / "chrome", PRINTS % version)).remarks
    ] == codes


@pytest.mark.parametrize("user", [0, 1000])
def test_it_has_a_profile_of_its_own_and_only_root_no_sandbox(tmp_path, print_with, monkeypatch, user):
    monkeypatch.setattr(os, "geteuid", lambda: user)
    print_with(chrome := fake_browser(tmp_path / "chrome"))
    (arguments,) = runs_of(chrome)
    assert ("--no-sandbox" in arguments) == (user == 0)
    assert any(argument.startswith(f"--user-data-dir={tmp_path / 'scratch'}") for argument in arguments)


@pytest.mark.parametrize("end", ["worker", "build", "ctrl-c"])
def test_a_build_that_is_ended_leaves_no_browser_behind(tmp_path, end):
    chrome = fake_browser(tmp_path / "chrome", HANGS)
    (scratch := tmp_path / "scratch").mkdir()
    around = surroundings(tmp_path, browsers=False) | {find.VARIABLE: str(chrome), "TMPDIR": str(scratch)}
    command = [*COMMAND, "build", write(tmp_path / "a.yaml", SMALL)]
    # Tests that were started in the background ignore SIGINT, and the build would inherit that.
    options = {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen(command, cwd=tmp_path, env=around, **options) as build:
        until(chrome.with_suffix(".hangs").exists)
        if end == "worker":
            # As --timeout does.
            children = "".join(map(Path.read_text, Path(f"/proc/{build.pid}/task").glob("*/children")))
            os.kill(int(children), signal.SIGKILL)
        else:
            os.killpg(build.pid, signal.SIGKILL if end == "build" else signal.SIGINT)
    until(lambda: not processes_naming(tmp_path))
    assert build.returncode != 0 and list(scratch.glob("*/*" if end == "build" else "*")) == []


@needs_chromium
def test_a_folder_is_built_once_by_chromium_and_again_when_pango_has_come(tmp_path):
    for name in "abc":
        write(tmp_path / "cases" / f"{name}.yaml", SMALL)

    def build(around):
        done = cli("build", "cases", "-j", 2, cwd=tmp_path, env=around)
        assert done.returncode == 0
        states = {row.partition(":")[0] for row in done.stdout.splitlines()}
        return states, done.stderr, (tmp_path / "output" / "index.html").read_text("utf-8")

    states, errors, index = build(surroundings(tmp_path))
    assert states == {"built"} and len(errors.splitlines()) == 1
    assert all(words in errors for words in ("printed by", "not PDF/A", "not attached", "apt install"))
    assert (index.count("not PDF/A"), index.count("apt install")) == (3, 1)
    assert build(surroundings(tmp_path)) == ({"unchanged"}, "", index)
    states, errors, index = build(os.environ)
    assert (states, errors) == ({"built"}, "") and "PDF/A" not in index
    assert "a.yaml" in pypdf.PdfReader(tmp_path / "output" / "a.en.pdf").attachments


@pytest.mark.parametrize(
    ("broken", "error"),
    [
        ("import pydyf_that_is_gone", "ModuleNotFoundError: No module named 'pydyf_that_is_gone'"),
        ("open('/no/such/html5_ua.css')", "FileNotFoundError"),
        ("def (", "SyntaxError"),
    ],
)
def test_a_broken_package_is_reported_as_what_it_is(tmp_path, broken, error):
    done = cli(
        "build",
        write(tmp_path / "a.yaml", SMALL),
        "--format=pdf",
        cwd=tmp_path,
        env=surroundings(tmp_path, broken),
    )
    assert done.returncode == 1 and error in done.stderr and "Pango" not in done.stderr
    assert {file.name for file in (tmp_path / "output").glob("a.*")} == {"a.en.html", "a.json"}


@pytest.mark.parametrize(
    "refusal",
    [
        "ffi.dlopen('libgobject-that-is-absent')",
        "ffi.dlopen(__file__)",
        "ffi.cdef('void g_type_of_another_version(void);'); ffi.dlopen(None).g_type_of_another_version",
    ],
    ids=["absent", "foreign", "lacks a function"],
)
def test_how_cffi_refuses_a_library_counts_as_no_pango(tmp_path, monkeypatch, refusal):
    write(tmp_path / "weasyprint.py", f"import cffi\nffi = cffi.FFI()\n{refusal}")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    assert installation.import_weasyprint() is None


def test_a_pango_that_is_too_old_counts_as_none(monkeypatch):
    weasyprint = installation.import_weasyprint()
    monkeypatch.setattr(weasyprint.text.ffi, "pango", SimpleNamespace(pango_version=lambda: 14204))
    assert installation.import_weasyprint() is None


def press_pdf(folder, monkeypatch, around, language):
    for name in ("PYTHONPATH", find.VARIABLE):
        monkeypatch.setenv(name, around[name])
    # Workers take over this process's path.
    monkeypatch.syspath_prepend(folder / "shadow")
    write(folder / "cases" / "a.yaml", SMALL)
    with serving(folder / "cases", 0, language) as running:
        client = Client(running.address, folder / "cases")
        body = client.open("a.yaml") | {"format": "pdf"}
        return client.send("/make", body, case="a.yaml", lang=language).steps


@needs_chromium
def test_the_page_gives_the_pdf_and_says_what_it_lacks(tmp_path, monkeypatch):
    *_, made, _ = press_pdf(tmp_path, monkeypatch, surroundings(tmp_path), "nl")
    assert b"/Outlines" in base64.b64decode(made["content"])
    assert all(words in made["text"] for words in ("afgedrukt door", "geen PDF/A", "Pango"))


def test_without_a_browser_the_page_names_both_cures_and_a_way_on(tmp_path, monkeypatch):
    steps = press_pdf(tmp_path, monkeypatch, surroundings(tmp_path, browsers=False), "en")
    (error,) = (step["error"] for step in steps if "error" in step)
    assert (
        all(words in error for words in ("Microsoft Edge", "Pango", "press HTML")) and "--format" not in error
    )
