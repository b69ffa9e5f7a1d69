"""Processes that stand ready, so that an edit pays for no start-up and a bad case costs only itself."""

import shutil
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from reportgen.batch.process import Gone, Worker
from reportgen.messages import Message
from reportgen.web.refusals import Refused

Event = dict[str, Any]
# Work in steps, each of which gives the page something to show.
Task = Callable[[], Iterator[Event]]

_MOST = 4
# Seconds that a step may go on when nobody waits for it. Starting another worker costs about as much.
_GRACE = 3.0
_GLANCE = 0.04
_WARM_UP_TIME = 120.0
_STEPS_A_WORKER = 2000


class Workers:
    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self._scratch = tempfile.mkdtemp(prefix="reportgen-")
        self._changed = threading.Condition()
        self._all: set[Worker] = set()
        self._idle: list[Worker] = []
        self._is_starting = self._is_stopped = False
        with self._changed:
            self._start_spare()

    def events(self, task: Task, is_abandoned: Callable[[], bool] = bool) -> Iterator[Event]:
        """Raises `Refused` if the task does, or hangs or crashes."""
        worker = self._take(is_abandoned)
        if not worker:
            return
        try:
            with _stopped_if(is_abandoned, worker):
                answer = worker.ask(task, self._timeout)
                while answer is not None and not is_abandoned():
                    if isinstance(answer, Message):
                        raise Refused(answer.code, **answer.values)
                    yield answer
                    answer = worker.ask(None, self._timeout)
        except Gone as gone:
            code = "page.timeout" if gone.is_late else "page.crashed"
            raise Refused(code, seconds=self._timeout, status=gone.status) from None
        finally:
            self._give_back(worker)

    def stop(self) -> None:
        with self._changed:
            self._is_stopped = True
            for worker in self._all:
                worker.process.kill()
                worker.process.wait()
            for worker in self._idle:
                worker.stop()
            self._changed.notify_all()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _take(self, is_abandoned: Callable[[], bool]) -> Worker | None:
        """The one that was used last is the warmest."""
        with self._changed:
            while not (self._is_stopped or is_abandoned()):
                worker = self._idle.pop() if self._idle else None
                if worker and not worker.is_alive and worker.jobs_done:
                    self._give_back(worker)
                    continue
                self._start_spare()
                if worker:
                    return worker
                self._changed.wait(0.5)
        return None

    def _give_back(self, worker: Worker) -> None:
        with self._changed:
            if worker.is_alive and worker.jobs_done < _STEPS_A_WORKER:
                self._idle.append(worker)
            else:
                worker.stop()
                self._all.discard(worker)
            self._changed.notify_all()

    def _start_spare(self) -> None:
        if not (self._idle or self._is_starting or len(self._all) >= _MOST):
            self._all.add(worker := Worker("reportgen.web.worker", self._scratch))
            self._is_starting = True
            threading.Thread(target=self._warm_up, args=(worker,), daemon=True).start()

    def _warm_up(self, worker: Worker) -> None:
        """One that cannot even start is handed out all the same, so that somebody hears of it."""
        with suppress(Gone):
            worker.ask(None, _WARM_UP_TIME)
        with self._changed:
            self._is_starting = False
            self._idle.insert(0, worker)
            self._changed.notify_all()


@contextmanager
def _stopped_if(is_abandoned: Callable[[], bool], worker: Worker) -> Iterator[None]:
    """The worker is asked to give up, and killed if it does not."""
    done = threading.Event()

    def watch() -> None:
        waited = 0.0
        while not done.wait(_GLANCE) and waited < _GRACE:
            if is_abandoned():
                worker.interrupt()
                waited += _GLANCE
        if not done.is_set():
            worker.process.kill()
            worker.process.wait()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()
