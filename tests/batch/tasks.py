"""Tasks for a worker, which must be able to import them."""

import os
import sys
import time


def reads_from_null_device():
    yield os.path.samestat(os.fstat(0), os.stat(os.devnull))  # noqa: PTH116


def temporary_folders():
    yield [os.environ.get(name) for name in ("TMPDIR", "TEMP", "TMP")]


def identity():
    yield os.getpid(), sys.executable


def long_case(folder):
    (folder / "begun").touch()
    time.sleep(20)
    (folder / "ended").touch()
    yield


def step_and_hang():
    yield "first"
    while True:
        pass
