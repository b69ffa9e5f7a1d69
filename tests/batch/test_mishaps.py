"""Real builds that are killed, crossed, starved of disk or robbed of a worker."""

import json
import os
import resource
import signal
import subprocess
import time
from itertools import chain, repeat
from pathlib import Path

import pytest

from reportgen.batch import process
from tests.batch.in_process import run_command, without_workers
from tests.support import COMMAND, cli, document, line, pipe, write

pytestmark = pytest.mark.slow

HANGS = """{% for _ in range(99999) if case.project.title == "0" %}
{% for _ in range(99999) %}{% endfor %}{% endfor %}"""
needs_proc = pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="finds workers through /proc")


def write_cases(folder, length, count=4):
    for number in range(count):
        cheap_line = line(pipe(f"{length} m"), flow="30 m3/h", brief=True)
        case = document(cheap_line, project={"title": number}, appendix=False)
        write(folder / "cases" / f"{number}.yaml", case)


def arguments(folder, *more):
    given = ["build", folder / "cases", "-o", folder / "out", "--format", "html", "--jobs", 1, *more]
    return list(map(str, given))


def build_here(folder):
    with without_workers():
        return run_command(*arguments(folder))


def start(folder, *more):
    return subprocess.Popen(
        [*COMMAND, *arguments(folder, *more)], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def lengths(folder):
    """Return the pipe's length in every dossier, each of which must be whole."""
    assert all(page.read_text().rstrip().endswith("</html>") for page in (folder / "out").glob("*.html"))
    return [
        json.loads(path.read_text())["lines"][0]["pipes"][0]["length"]
        for path in sorted((folder / "out").glob("*.json"))
    ]


def until(condition):
    for _ in range(2400):
        if result := condition():
            return result
        time.sleep(0.05)
    raise TimeoutError


def workers(run):
    return [
        int(pid)
        for path in Path(f"/proc/{run.pid}/task").glob("*/children")
        for pid in path.read_text().split()
    ]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@pytest.fixture
def built(tmp_path):
    write_cases(tmp_path, 100)
    assert build_here(tmp_path).returncode == 0
    write_cases(tmp_path, 200)
    return tmp_path


@needs_proc
def test_a_killed_build_loses_nothing_and_the_next_recovers(built):
    templates = write(built / "templates" / "sign-off.html", HANGS.replace('"0"', '"2"')).parent
    with start(built, "--templates", templates) as run:
        assert [run.stdout.readline().split()[0] for _ in range(2)] == ["built:", "built:"]
        (worker,) = workers(run)
        run.kill()
    until(lambda: not is_running(worker))
    assert lengths(built) == [200, 200, 100, 100]
    (built / "out" / ".reportgen" / "7.part").write_text("half")
    assert build_here(built).returncode == 0
    assert lengths(built) == [200] * 4 and not list((built / "out").rglob("*.part"))


def test_two_builds_at_once_do_not_mix(built):
    runs = [start(built), start(built)]
    lines = [row.split()[0] for run in runs for row in run.communicate()[0].splitlines()]
    assert [run.returncode for run in runs] == [0, 0]
    assert sorted(lines) == ["built:"] * 4 + ["unchanged:"] * 4
    assert lengths(built) == [200] * 4


@needs_proc
def test_a_worker_that_dies_costs_one_case(built):
    with start(built, "--templates", write(built / "templates" / "sign-off.html", HANGS).parent) as run:
        os.kill(until(lambda: workers(run))[0], signal.SIGKILL)
        errors = run.communicate()[1]
    assert run.returncode == 1 and "0.yaml: the worker process ended" in errors
    assert lengths(built) == [100, 200, 200, 200]
    assert "out of date" in (built / "out" / "index.html").read_text()


def test_a_case_that_hangs_costs_only_itself(built, monkeypatch):
    # The clock jumps as soon as the first case has been given its deadline.
    jumps = chain([0], repeat(60))
    monkeypatch.setattr(process, "monotonic", lambda: time.monotonic() + next(jumps))
    templates = write(built / "templates" / "sign-off.html", HANGS).parent
    run = run_command(*arguments(built, "--timeout", 60, "--templates", templates))
    assert run.returncode == 1 and "0.yaml: stopped after 60 s" in run.stderr
    assert lengths(built) == [100, 200, 200, 200]


def test_a_full_disk_leaves_the_old_dossiers(built):
    room = (built / "out" / "0.en.html").stat().st_size - 100
    run = cli(*arguments(built), preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert run.returncode == 1 and "cannot be written" in run.stderr and "Traceback" not in run.stderr
    assert lengths(built) == [100] * 4
    assert build_here(built).returncode == 0
    assert lengths(built) == [200] * 4


def test_one_unwritable_file_keeps_the_whole_old_dossier(built):
    page = (built / "out" / "1.en.html").read_bytes()
    (built / "out" / "1.json").unlink()
    (built / "out" / "1.json").mkdir()
    run = build_here(built)
    assert run.returncode == 1 and "1.json cannot be written" in run.stderr
    assert (built / "out" / "1.en.html").read_bytes() == page


def test_watch_rebuilds_on_save_and_outlives_a_fault(tmp_path):
    write_cases(tmp_path, 100, count=1)
    with start(tmp_path, "--watch") as run:
        try:
            assert [run.stdout.readline().split()[0] for _ in range(2)] == ["built:", "Watching"]
            write_cases(tmp_path, -1, count=1)
            assert run.stdout.readline().startswith("failed")
            write_cases(tmp_path, 300, count=2)
            until(lambda: lengths(tmp_path) == [300, 300])
        finally:
            run.kill()
