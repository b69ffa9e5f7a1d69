"""Lets a worker drop a calculation that nobody waits for, without being killed and started again."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

_is_allowed = ContextVar("is_allowed", default=False)


class Interrupted(BaseException):
    """The task was abandoned. This is no `Exception`, so that nothing takes it for a fault in the case."""


@contextmanager
def interruptible() -> Iterator[None]:
    """Mark work that may be cut off at any point. Do not yield a step from inside this block."""
    token = _is_allowed.set(True)
    try:
        yield
    finally:
        _is_allowed.reset(token)


def on_interrupt(signal: int, frame: FrameType | None) -> None:
    # A library that is cut off while it is being imported may not import again.
    files = (caller.f_code.co_filename for caller, _ in traceback.walk_stack(frame))
    if _is_allowed.get() and not any(file.startswith("<frozen importlib") for file in files):
        _is_allowed.set(False)
        raise Interrupted
