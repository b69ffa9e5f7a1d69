import json
import os
import pty
import re
import subprocess
import sys
import zipfile

import pytest

import reportgen
from reportgen.case.starter import KINDS
from reportgen.cli import Language, new
from tests.batch.in_process import run_command, without_workers
from tests.report.no_pango import surroundings
from tests.support import COMMAND, ROOT, cli, document, line, pipe, write

GOOD = document(line(pipe(), flow="30 m3/h"))
CHEAP = document(line(pipe(), flow="30 m3/h", brief=True), appendix=False)


def with_stand_in(folder, module, source):
    """An environment in which importing `module` runs `source`."""
    write(folder / "shadow" / f"{module}.py", source)
    return os.environ | {"PYTHONPATH": f"{folder / 'shadow'}{os.pathsep}{ROOT}"}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_a_starter_builds_as_it_stands_and_fails_no_check(tmp_path, kind):
    results = []
    for language in ("nl", "en"):
        assert (
            run_command("new", tmp_path / f"{language}.yaml", "--kind", kind, "--lang", language).returncode
            == 0
        )
        results.append(reportgen.calculate(reportgen.load_case(tmp_path / f"{language}.yaml")))
        assert f'lang="{language}"' in reportgen.render_html(results[-1])
    dutch, english = (
        [
            (check.id, check.value, check.status)
            for part in result.lines + result.drains
            for check in part.checks
        ]
        for result in results
    )
    assert dutch == english and {status for _, _, status in dutch} <= {"pass", "warn"}


def test_new_overwrites_nothing(tmp_path):
    path = write(tmp_path / "mine.yaml", "mine")
    assert (run_command("new", path).returncode, path.read_text()) == (1, "mine")


def test_new_tells_of_a_name_that_the_system_will_not_even_look_up(tmp_path):
    run = run_command("new", tmp_path / ("x" * 300), "--lang", "en")
    assert run.returncode == 1 and "cannot be written" in run.stderr and "Traceback" not in run.stderr


def test_new_does_not_write_into_a_device(tmp_path, monkeypatch):
    real, file = os.path.abspath, tmp_path / "nul.yaml"
    monkeypatch.setattr(os.path, "abspath", lambda path: r"\\.\nul" if path == file else real(path))
    with pytest.raises(reportgen.BuildError, match="keeps for a device"):
        new(file, Language["en"])


def test_new_gives_a_command_that_can_be_pasted(tmp_path):
    assert 'reportgen build "my farm.yaml"' in run_command("new", "my farm", cwd=tmp_path).stdout


def test_calc_prints_the_document_that_build_writes(tmp_path):
    path = write(tmp_path / "case.yaml", GOOD | {"appendix": False})
    assert cli("build", path, "--format", "html", cwd=tmp_path).returncode == 0
    printed = cli("calc", path, "--json").stdout
    assert printed == (tmp_path / "output" / "case.json").read_text()
    assert list(json.loads(printed)) == [
        "format",
        "verdict",
        "lines",
        "drains",
        "parts",
        "accuracy",
        "published",
        "quotation",
        "changes",
        "networks",
        "variations",
        "previous_quotation",
    ]
    assert not (tmp_path / "output" / "index.html").exists()


@pytest.mark.parametrize("command", ["build", "calc"])
@pytest.mark.parametrize("content", ["format: 1\nlines: 3\n", "\0\0\xff", None])
def test_bad_input_gives_what_load_case_gives_and_writes_nothing(tmp_path, command, content):
    path = tmp_path / "case.yaml" if content is None else write(tmp_path / "case.yaml", content)
    with without_workers():
        run = run_command(command, path, cwd=tmp_path)
    with pytest.raises(reportgen.CaseError) as caught:
        reportgen.load_case(path)
    assert (run.returncode, run.stderr.strip()) == (1, str(caught.value))
    assert set(tmp_path.iterdir()) <= {path}


@pytest.mark.parametrize(
    "arguments",
    [["build"], ["build", "x", "--format", "doc"], ["build", "x", "--lang", "fr"], ["list", "cows"], ["fly"]],
)
def test_wrong_usage(arguments):
    assert run_command(*arguments).returncode == 2


@pytest.mark.parametrize(
    ("subject", "text"),
    [("slurries", "achkari-begdouri"), ("pipes", "PE100 110 PN16"), ("fittings", "schuifafsluiter")],
)
def test_list(subject, text):
    assert text in run_command("list", subject).stdout


def test_help_lists_and_usage_in_dutch(tmp_path):
    dutch = {"env": {"LC_ALL": "nl_NL.UTF-8"}}
    for command in ([], ["build"], ["calc"], ["compare"], ["export"], ["new"], ["list"], ["schema"]):
        shown = run_command(*command, "--help", **dutch).stdout
        assert shown.startswith("Gebruik:") and not re.search(r"\b(the|The|default|required)\b|help\.", shown)
    assert "Argumenten:" in run_command("build", "--lang", "nl", "--help").stdout
    assert "Kies uit: mest, buizen" in run_command("list", "koeien", **dutch).stderr
    assert "sluittijd: 10 s" in run_command("list", "sleutels").stdout
    assert "closing_time: 10 s" in run_command("list", "keys", "--lang", "en").stdout
    assert run_command("new", tmp_path / "a.yaml", "--kind", "sleepslang").returncode == 0
    assert "aandrijving: trekker" in (tmp_path / "a.yaml").read_text("utf-8")


def test_calc_tells_faults_in_the_language_that_is_asked_for(tmp_path):
    path = write(tmp_path / "case.yaml", document(line(pipe("3"), flow="30 m3/h")))
    assert 'Zet die erbij, zoals "length: 3 m"' in run_command("calc", path, "--lang", "nl").stderr


def test_schema():
    assert "lines" in json.loads(run_command("schema").stdout)["properties"]


def test_users_text_cannot_steer_the_terminal(tmp_path):
    good = run_command(
        "calc", write(tmp_path / "a.yaml", GOOD | {"project": {"title": "[bold]x[/] \x1b[2J"}})
    )
    bad = run_command("calc", write(tmp_path / "b.yaml", GOOD | {"gravity": "\x1b[2J"}))
    assert "[bold]x[/]" in good.stdout and "\x1b" not in good.stdout + bad.stderr and "\\x1b[2J" in bad.stderr


def test_a_terminal_gets_a_progress_bar(tmp_path):
    leader, follower = pty.openpty()
    command = [*COMMAND, "build", write(tmp_path / "case.yaml", CHEAP), "--format", "html"]
    with subprocess.Popen(command, stdout=follower, cwd=tmp_path, env=os.environ | {"TERM": "xterm"}):
        shown = b""
        while b"0 failed" not in shown:
            shown += os.read(leader, 4096)
    assert "━".encode() in shown


@pytest.mark.pdf
def test_without_pango_or_a_browser_the_html_is_still_written(tmp_path):
    shadowed = surroundings(tmp_path, browsers=False)
    path = write(tmp_path / "case.yaml", CHEAP)
    run = cli("build", path, cwd=tmp_path, env=shadowed)
    assert run.returncode == 1 and "noise" not in run.stdout + run.stderr
    assert all(system in run.stderr for system in ("Linux", "macOS", "Windows"))
    assert all(cure in run.stderr for cure in ("Pango", "Microsoft Edge", "REPORTGEN_BROWSER"))
    assert {file.name for file in (tmp_path / "output").glob("case*")} == {"case.en.html", "case.json"}
    assert cli("build", path, cwd=tmp_path).stdout.startswith("built")


def test_no_build_imports_pandas(tmp_path):
    shadowed = with_stand_in(tmp_path, "pandas", "raise SystemExit('pandas is imported')")
    run = cli("build", write(tmp_path / "a.yaml", GOOD), "--format", "html,xlsx", cwd=tmp_path, env=shadowed)
    assert (run.returncode, run.stderr) == (0, "")


def test_calc_and_help_leave_the_heavy_libraries_alone():
    for arguments in (["--help"], ["calc", ROOT / "cases" / "farms" / "pig-farm.yaml"]):
        run = subprocess.run(
            [sys.executable, "-X", "importtime", *COMMAND[1:], *arguments], capture_output=True, text=True
        )
        imported = {row.rpartition("|")[2].strip() for row in run.stderr.splitlines()}
        heavy = {"matplotlib", "weasyprint", "scipy.optimize", "pandas", "openpyxl"}
        assert "typer" in imported and imported.isdisjoint(heavy)


def test_the_public_names():
    assert all(getattr(reportgen, name) for name in reportgen.__all__)
    assert {"load_case", "calculate", "render_html", "render_pdf", "build", "ReportgenError"} <= set(
        reportgen.__all__
    )


@pytest.mark.pdf
def test_the_wheel_works_from_any_folder(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    where = subprocess.run(
        [sys.executable, "-c", "import reportgen; print(reportgen.__file__)"],
        capture_output=True,
        text=True,
        **elsewhere,
    )
    assert where.stdout.startswith(str(tmp_path / "site"))
    assert cli("new", "farm.yaml", **elsewhere).returncode == 0
    assert cli("build", "farm.yaml", "--strict", **elsewhere).returncode == 0
    assert (tmp_path / "output" / "farm.nl.pdf").read_bytes().startswith(b"%PDF")
