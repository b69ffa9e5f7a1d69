"""One worker process: `Worker` is the parent's handle on it, and `serve` is what runs inside.

A task is a picklable function that yields its results step by step. The parent asks for one step at a time
over the worker's standard input, and reads the answer from its standard output.
"""

import _thread
import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from enum import Enum, auto
from time import monotonic
from types import FrameType
from typing import Any, NoReturn, TypeVar

Step = TypeVar("Step")
Task = Callable[[], Iterator[Step]]

# Imports and layout make millions of objects, so collecting garbage less often saves time.
_PROGRAM = (
    "import gc, sys; gc.set_threshold(1_000_000); sys.path[:] = sys.argv[1:];"
    f" from {__name__} import serve; serve()"
)
# An abandoned task is noticed this soon, so that its worker is free again for the page's next edit.
_POLL_SECONDS = 0.01
# An abandoned step may go on for this long before its worker is killed. A new worker costs about as much.
_GRACE_SECONDS = 3.0
_is_allowed = ContextVar("is_allowed", default=False)


class _Signal(Enum):
    """What is sent besides tasks and their steps. A task that gives up answers with `INTERRUPT`."""

    NEXT_STEP = auto()
    INTERRUPT = auto()
    TASK_ENDED = auto()
    WORKER_ENDED = auto()


class TaskFailed(Exception):
    """The task raised an exception, whose type and text this one carries. The worker lives on."""


class WorkerLost(Exception):
    """The worker died, or was killed because it `timed_out`. `status` is its exit status."""

    def __init__(self, timed_out: bool, status: int) -> None:
        self.timed_out, self.status = timed_out, status


def never() -> bool:
    return False


class Worker:
    """A process that runs one task at a time, and keeps its temporary files in the folder `scratch`."""

    def __init__(self, scratch: str) -> None:
        # The cores are shared out between workers, and a killed worker cannot clear its temporary files.
        environment = {"OPENBLAS_NUM_THREADS": "1", "TMPDIR": scratch, "TEMP": scratch, "TMP": scratch}
        python, real = sys.executable, getattr(sys, "_base_executable", sys.executable)
        if sys.platform == "win32" and real != python:
            # A venv's python.exe only launches the real one, which would survive a kill. multiprocessing
            # bypasses the launcher in the same way.
            python, environment["__PYVENV_LAUNCHER__"] = real, sys.executable
        self.process = subprocess.Popen(
            [python, "-c", _PROGRAM, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | environment,
        )
        self.tasks_done = 0
        self._answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=self._read_answers, daemon=True).start()

    @property
    def is_alive(self) -> bool:
        return self.process.poll() is None

    def run(self, task: Task[Step], timeout: float, is_abandoned: Callable[[], bool]) -> Iterator[Step]:
        """Yield the steps of the task until it ends or is abandoned. Each step may take `timeout` seconds."""
        answer = self._ask(pickle.dumps(task), timeout, is_abandoned)
        self.tasks_done += 1
        while not (isinstance(answer, _Signal) or is_abandoned()):
            if isinstance(answer, TaskFailed):
                raise answer
            yield answer
            answer = self._ask(_Signal.NEXT_STEP, timeout, is_abandoned)

    def stop(self) -> None:
        assert self.process.stdin
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            self.process.stdin.close()

    def _ask(self, request: bytes | _Signal, timeout: float, is_abandoned: Callable[[], bool]) -> Any:
        deadline = kill_at = monotonic() + timeout
        self._send(request)
        while monotonic() < kill_at:
            with suppress(queue.Empty):
                answer = self._answers.get(timeout=_POLL_SECONDS)
                if answer is _Signal.WORKER_ENDED:
                    break
                return answer
            if is_abandoned():
                # It goes through the same pipe as the tasks, so it cannot hit a later one as a signal could.
                self._send(_Signal.INTERRUPT)
                kill_at = min(kill_at, monotonic() + _GRACE_SECONDS)
        self.stop()
        raise WorkerLost(monotonic() >= deadline, self.process.returncode)

    def _send(self, request: bytes | _Signal) -> None:
        assert self.process.stdin
        # If the worker is dead, `_read_answers` reports that.
        with suppress(OSError, ValueError):
            pickle.dump(request, self.process.stdin)
            self.process.stdin.flush()

    def _read_answers(self) -> None:
        assert self.process.stdout
        with self.process.stdout as answers, suppress(Exception):
            while True:
                self._answers.put(pickle.load(answers))
        self._answers.put(_Signal.WORKER_ENDED)


def serve() -> NoReturn:
    """Answer requests until standard input closes, which also happens when the parent is killed."""
    signal.signal(signal.SIGINT, on_interrupt)
    # Whatever a library prints must not end up among the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    # On Windows a DLL that loads looks at standard input, and hangs while a thread is reading from it.
    pipe = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123 (a device)
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    requests: queue.SimpleQueue[bytes | _Signal] = queue.SimpleQueue()

    def read_requests() -> None:
        try:
            while True:
                request = pickle.load(pipe)
                if request is _Signal.INTERRUPT:
                    _thread.interrupt_main()
                else:
                    requests.put(request)
        finally:
            os._exit(0)

    threading.Thread(target=read_requests, daemon=True).start()
    steps: Iterator[object] = iter(())
    while True:
        request = requests.get()
        try:
            if isinstance(request, bytes):
                steps = pickle.loads(request)()
            answer = next(steps, _Signal.TASK_ENDED)
        except Interrupted:
            answer = _Signal.INTERRUPT
        except Exception as error:
            answer = TaskFailed(f"{type(error).__name__}: {error}")
        pickle.dump(answer, answers)
        answers.flush()
        # At this threshold a full collection hardly ever comes by itself, and each layout leaves cycles.
        if answer is _Signal.TASK_ENDED:
            gc.collect()


class Interrupted(BaseException):
    """The task was abandoned. This is no `Exception`, so that nothing takes it for a fault in the case."""


@contextmanager
def interruptible() -> Iterator[None]:
    """Mark work that may be cut off at any point, which spares its worker a kill. Yield no step inside."""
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
