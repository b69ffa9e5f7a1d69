"""Worker processes, and what Windows asks of them as far as that shows on any system."""

import _thread
import shlex
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import pytest

from reportgen.batch import pool
from reportgen.batch.process import Worker, WorkerLost, never
from tests.batch import tasks
from tests.support import write


def run_in_worker(task, scratch):
    """Return the task's only step, and the process id that the parent has for the worker."""
    worker = Worker(str(scratch))
    try:
        (step,) = worker.run(task, 60, never)
        return step, worker.process.pid
    finally:
        worker.stop()


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


@pytest.fixture
def press_ctrl_c_when():
    """`interrupt_main` ends no wait, just like Ctrl-C on Windows. It does nothing while SIGINT is ignored,
    as it is for tests that were started in the background.
    """

    def press_when(condition):
        threading.Thread(
            target=lambda: wait_until(condition) and _thread.interrupt_main(), daemon=True
        ).start()

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield press_when
    signal.signal(signal.SIGINT, handler)


def test_no_library_finds_the_jobs_on_standard_input(tmp_path):
    assert run_in_worker(tasks.reads_from_null_device, tmp_path)[0] is True


def test_temporary_files_go_to_the_scratch_folder_under_every_name(tmp_path):
    assert run_in_worker(tasks.temporary_folders, tmp_path)[0] == [str(tmp_path)] * 3


def test_the_process_that_can_be_killed_is_the_worker_and_not_its_launcher(tmp_path, monkeypatch):
    launcher = tmp_path / "python"
    launcher.write_text(f'#!/bin/sh\n{shlex.quote(sys.executable)} "$@"\nexit $?\n')
    launcher.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(launcher))
    monkeypatch.setattr(sys, "platform", "win32")
    (pid, executable), started = run_in_worker(tasks.identity, tmp_path)
    assert (pid, executable) == (started, str(launcher))


def test_a_step_arrives_before_the_next_is_done_and_one_that_hangs_is_killed(tmp_path):
    worker = Worker(str(tmp_path))
    try:
        list(worker.run(tasks.identity, 60, never))
        steps = worker.run(tasks.step_and_hang, 1, never)
        assert next(steps) == "first"
        with pytest.raises(WorkerLost) as lost:
            next(steps)
        assert lost.value.timed_out and not worker.is_alive
    finally:
        worker.stop()


def test_ctrl_c_does_not_wait_for_the_running_case(tmp_path, press_ctrl_c_when):
    press_ctrl_c_when((tmp_path / "begun").exists)
    with pytest.raises(KeyboardInterrupt):
        list(pool.Pool(1, 60, 100).run_all([partial(tasks.long_case, tmp_path)]))
    assert not (tmp_path / "ended").exists()


def test_ctrl_c_stops_a_worker_that_is_still_starting(tmp_path, monkeypatch, press_ctrl_c_when):
    workers, is_starting, started = pool.Pool(1, 60, 100), threading.Event(), []

    def late_worker(scratch):
        is_starting.set()
        wait_until(lambda: workers._is_closed)
        started.append(Worker(scratch))
        return started[-1]

    monkeypatch.setattr(pool, "Worker", late_worker)
    press_ctrl_c_when(is_starting.is_set)
    with pytest.raises(KeyboardInterrupt):
        list(workers.run_all([partial(tasks.long_case, tmp_path)]))
    assert not (tmp_path / "begun").exists() and [worker.is_alive for worker in started] == [False]


def test_a_script_that_builds_needs_no_main_guard(tmp_path):
    write(tmp_path / "case.yaml", "format: 1\nlines: 3\n")
    script = write(
        tmp_path / "script.py", "import reportgen\nprint(reportgen.build('case.yaml').cases[0].error)"
    )
    run = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert run.stdout.count("case.yaml:2: lines") == 1
