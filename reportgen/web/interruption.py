"""Lets a worker drop a calculation that the next keystroke has made useless, and stay warm."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

_is_allowed = ContextVar("is_allowed", default=False)


class Interrupted(BaseException):
    """No `except Exception` on the way may take it for a fault in the case."""


@contextmanager
def interruptible() -> Iterator[None]:
    """For work that leaves nothing half-made behind."""
    token = _is_allowed.set(True)
    try:
        yield
    finally:
        _is_allowed.reset(token)


def on_interrupt(signal: int, frame: FrameType | None) -> None:
    """A library that is cut off while it is imported may not import again."""
    files = (it.f_code.co_filename for it, _ in traceback.walk_stack(frame))
    if _is_allowed.get() and not any(it.startswith("<frozen importlib") for it in files):
        _is_allowed.set(False)
        raise Interrupted
