"""Tasks for a worker, which must be able to import them."""

import os
import signal

from reportgen.web.interruption import interruptible


def hang(case):
    while True:
        pass


def linger():
    with interruptible():
        hang(None)
    yield {}


def crash(case):
    os.kill(os.getpid(), signal.SIGKILL)


def stumble(case):
    yield 1 / 0


def own_id():
    yield {"id": os.getpid()}
