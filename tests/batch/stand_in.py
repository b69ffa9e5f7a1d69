"""A worker that calls whatever it is sent, and things to send it."""

import os
import sys
import time

from reportgen.batch.process import Worker, answer_jobs


def serve():
    answer_jobs(lambda job: job())


def answer_to(job, scratch):
    """With the process id of the worker that gave it."""
    worker = Worker(__name__, str(scratch))
    try:
        return worker.ask(job, 60), worker.process.pid
    finally:
        worker.stop()


def reads_from_null_device():
    return os.path.samestat(os.fstat(0), os.stat(os.devnull))  # noqa: PTH116


def temporary_folders():
    return [os.environ.get(name) for name in ("TMPDIR", "TEMP", "TMP")]


def identity():
    return os.getpid(), sys.executable


def long_case(folder):
    (folder / "begun").touch()
    time.sleep(20)
    (folder / "ended").touch()
