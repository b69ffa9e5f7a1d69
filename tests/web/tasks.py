"""Tasks for a worker, which must be able to import them."""

import os
import signal
import time
from unittest.mock import patch

from reportgen.batch.process import interruptible


def hang(case):
    while True:
        pass


def begin_and_hang(case):
    (case.folder / "begun").touch()
    hang(case)


def linger(case):
    with interruptible():
        begin_and_hang(case)
    yield {}


def crash(case):
    os.kill(os.getpid(), signal.SIGKILL)


def stumble(case):
    yield 1 / 0


def own_id():
    yield {"id": os.getpid()}


def preview_without_pictures(case):
    from reportgen.web import preview

    with patch.object(preview, "_MOST_PICTURES", 0):
        yield from preview.preview(case)


def preview_with_held_remedies(case):
    """After the verdict, wait for a file "released" in the case's folder, and take it away."""
    from reportgen.web.preview import preview

    events, released = preview(case), case.folder / "released"
    yield next(events)
    with interruptible():
        while not released.exists():
            time.sleep(0.01)
    released.unlink()
    yield next(events)


def crash_after_verdict(case):
    from reportgen.web.preview import preview

    yield next(preview(case))
    crash(case)
