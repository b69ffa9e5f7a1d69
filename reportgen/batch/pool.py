"""Shares the jobs of a build out over worker processes."""

import os
import queue
import shutil
import tempfile
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from reportgen.batch.job import Job, Product
from reportgen.batch.process import Gone, Worker
from reportgen.messages import Message

# Each PDF leaves about a third of a megabyte behind outside Python's own objects.
JOBS_A_WORKER = 100
_GLANCE = 0.2


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _run(worker: Worker, job: Job, timeout: float) -> Product | Message:
    """A message instead of a product means that this worker is gone."""
    try:
        product: Product = worker.ask(job, timeout)
    except Gone as gone:
        code = "batch.timeout" if gone.is_late else "batch.worker-died"
        return Message(code, case=str(job.case), seconds=float(timeout), status=gone.status)
    if worker.jobs_done >= JOBS_A_WORKER:
        worker.stop()
    return product


def _next(finished: queue.SimpleQueue[tuple[int, Product | Message]]) -> tuple[int, Product | Message]:
    """On Windows, Ctrl-C does not end a wait: it is noticed only afterwards."""
    while True:
        with suppress(queue.Empty):
            return finished.get(timeout=_GLANCE)


def run_jobs(jobs: Sequence[Job], workers: int, timeout: float) -> Generator[tuple[int, Product | Message]]:
    """Each job's index with its outcome, as they finish."""
    if not jobs:
        return
    module = "reportgen.batch.worker"
    scratch = tempfile.mkdtemp(prefix="reportgen-")
    started: list[Worker] = []
    own = threading.local()
    stopping = threading.Event()
    finished: queue.SimpleQueue[tuple[int, Product | Message]] = queue.SimpleQueue()

    def work(index: int) -> None:
        try:
            if not hasattr(own, "worker") or not own.worker.is_alive:
                own.worker = Worker(module, scratch)
                started.append(own.worker)
            # A worker that was still starting has escaped the kill.
            if not stopping.is_set():
                finished.put((index, _run(own.worker, jobs[index], timeout)))
        except Exception as error:
            finished.put((index, Message("batch.internal", case=str(jobs[index].case), reason=repr(error))))

    threads = ThreadPoolExecutor(min(workers, len(jobs)))
    try:
        for index in range(len(jobs)):
            threads.submit(work, index)
        for _ in jobs:
            yield _next(finished)
    finally:
        stopping.set()
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in started:
            worker.process.kill()
        threads.shutdown()
        for worker in started:
            worker.stop()
        shutil.rmtree(scratch, ignore_errors=True)
