"""Runs jobs in worker processes, so that a case that hangs or crashes costs only itself.

multiprocessing's pools cannot stop one task, break as a whole when a worker dies, and need a
`__main__` guard in every script that calls `build`.
"""

import os
import pickle
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from reportgen.batch.job import Job, Product
from reportgen.messages import Message

_START = "import sys; sys.path[:] = sys.argv[1:]; from reportgen.batch.worker import serve; serve()"
# Each PDF leaves about a third of a megabyte behind outside Python's own objects.
JOBS_A_WORKER = 100


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Worker:
    def __init__(self, scratch: str) -> None:
        # The cores are shared out between workers, and a killed one cannot clear its own temporary files.
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "TMPDIR": scratch}
        self._jobs_done = 0
        self.process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
        )

    def run(self, job: Job, timeout: float) -> Product | Message:
        """A message instead of a product means that this worker is gone."""
        assert self.process.stdin and self.process.stdout
        expired = threading.Event()

        def expire() -> None:
            expired.set()
            self.process.kill()

        watchdog = threading.Timer(timeout, expire)
        watchdog.start()
        try:
            pickle.dump(job, self.process.stdin)
            self.process.stdin.flush()
            product: Product = pickle.load(self.process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.stop()
            code = "batch.timeout" if expired.is_set() else "batch.worker-died"
            return Message(code, case=str(job.case), seconds=float(timeout), status=self.process.returncode)
        finally:
            watchdog.cancel()
        self._jobs_done += 1
        if self._jobs_done >= JOBS_A_WORKER:
            self.stop()
        return product

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in filter(None, (self.process.stdin, self.process.stdout)):
            with suppress(OSError):
                pipe.close()


def run_jobs(jobs: Sequence[Job], workers: int, timeout: float) -> Generator[tuple[int, Product | Message]]:
    """Each job's index with its outcome, as they finish."""
    if not jobs:
        return
    scratch = tempfile.mkdtemp(prefix="reportgen-")
    started: list[_Worker] = []
    own = threading.local()
    finished: queue.SimpleQueue[tuple[int, Product | Message]] = queue.SimpleQueue()

    def work(index: int) -> None:
        try:
            if not hasattr(own, "worker") or own.worker.process.poll() is not None:
                own.worker = _Worker(scratch)
                started.append(own.worker)
            finished.put((index, own.worker.run(jobs[index], timeout)))
        except Exception as error:
            finished.put((index, Message("batch.internal", case=str(jobs[index].case), reason=repr(error))))

    threads = ThreadPoolExecutor(min(workers, len(jobs)))
    try:
        for index in range(len(jobs)):
            threads.submit(work, index)
        for _ in jobs:
            yield finished.get()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in started:
            worker.process.kill()
        threads.shutdown()
        for worker in started:
            worker.stop()
        shutil.rmtree(scratch, ignore_errors=True)
