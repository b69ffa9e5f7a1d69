"""The pool of worker processes for a build or for the page. A case that hangs or crashes costs only itself.

No library will do. The pools of multiprocessing and loky cannot stop one task, and do not survive the death
of a worker. Pebble's can, but it gives one result a task, can cancel a task only by killing its worker, and
on Windows needs a `__main__` guard in every script that calls `build`.
"""

import os
import queue
import shutil
import tempfile
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from reportgen.batch.process import Step, Task, TaskFailed, Worker, WorkerLost, never

# On Windows, Ctrl-C does not end a wait and is noticed only afterwards, so no wait is longer than this.
_WAIT_SECONDS = 0.2
_WARM_UP_SECONDS = 120.0


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _wait_for(items: queue.SimpleQueue[Step]) -> Step:
    while True:
        with suppress(queue.Empty):
            return items.get(timeout=_WAIT_SECONDS)


class Pool:
    """Up to `size` workers, each of which is replaced after `max_tasks` tasks.

    A step may take `timeout` seconds. With a `warm_up` task, the pool keeps a spare worker ready that has
    already run it. Otherwise a worker is started when a task needs one.
    """

    def __init__(self, size: int, timeout: float, max_tasks: int, warm_up: Task[Any] | None = None) -> None:
        self._size, self.timeout, self._max_tasks, self._warm_up = size, timeout, max_tasks, warm_up
        self._scratch = tempfile.mkdtemp(prefix="reportgen-")
        self._changed = threading.Condition()
        self._workers: set[Worker] = set()
        self._idle: list[Worker] = []
        self._is_warming_up = self._is_closed = False
        if warm_up:
            self._start_worker()

    def run(self, task: Task[Step], is_abandoned: Callable[[], bool] = never) -> Generator[Step]:
        """Yield the steps of the task, or raise `TaskFailed` or `WorkerLost`. Any thread may call this.

        Once the task `is_abandoned`, it is interrupted, and its worker is killed if it does not give up.
        """
        worker = self._acquire(is_abandoned)
        if worker:
            try:
                yield from worker.run(task, self.timeout, is_abandoned)
            finally:
                self._release(worker)

    def run_all(self, tasks: Sequence[Task[Step]]) -> Generator[tuple[int, list[Step] | Exception]]:
        """Yield each task's index with its steps or its error as it finishes, and then close the pool."""
        finished: queue.SimpleQueue[tuple[int, list[Step] | Exception]] = queue.SimpleQueue()

        def run_one(index: int) -> None:
            try:
                finished.put((index, list(self.run(tasks[index]))))
            except Exception as error:
                finished.put((index, error))

        with ThreadPoolExecutor(self._size) as threads:
            try:
                for index in range(len(tasks)):
                    threads.submit(run_one, index)
                for _ in tasks:
                    yield _wait_for(finished)
            finally:
                self.close()

    def close(self) -> None:
        """Kill every worker. Tasks that are waiting for one end without a step."""
        self._is_closed = True
        with self._changed:
            for worker in self._workers:
                worker.stop()
            self._changed.notify_all()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _acquire(self, is_abandoned: Callable[[], bool]) -> Worker | None:
        with self._changed:
            while not (self._is_closed or is_abandoned()):
                if not self._idle:
                    if not self._start_worker():
                        self._changed.wait(_WAIT_SECONDS)
                    continue
                # The worker that was used last has the most in its caches.
                worker = self._idle.pop()
                if worker.tasks_done and not worker.is_alive:
                    self._release(worker)
                    continue
                if self._warm_up and not self._idle:
                    self._start_worker()
                # A worker that could not even start is handed out all the same, so that somebody hears of it.
                return worker
        return None

    def _release(self, worker: Worker) -> None:
        with self._changed:
            if worker.is_alive and worker.tasks_done < self._max_tasks:
                self._idle.append(worker)
            else:
                worker.stop()
                self._workers.discard(worker)
            self._changed.notify_all()

    def _start_worker(self) -> bool:
        """Return whether one was started. There must be room, and only one warms up at a time."""
        if self._is_warming_up or len(self._workers) >= self._size:
            return False
        worker = Worker(self._scratch)
        self._workers.add(worker)
        if self._warm_up:
            self._is_warming_up = True
            threading.Thread(target=self._warm, args=(worker, self._warm_up), daemon=True).start()
        else:
            self._idle.append(worker)
        return True

    def _warm(self, worker: Worker, warm_up: Task[Any]) -> None:
        with suppress(TaskFailed, WorkerLost):
            list(worker.run(warm_up, _WARM_UP_SECONDS, never))
        with self._changed:
            self._is_warming_up = False
            self._idle.insert(0, worker)
            self._changed.notify_all()
