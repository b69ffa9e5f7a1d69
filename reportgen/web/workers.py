"""Runs the page's calculations in worker processes that stand ready, so that an edit waits for no start-up.

A task is a generator function, and each event that it yields is sent to the browser at once.
"""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import Any

from reportgen.batch.pool import Pool
from reportgen.batch.process import Task, TaskFailed, WorkerLost, never
from reportgen.web.refusals import Refused

Event = dict[str, Any]

_MOST_WORKERS = 4
_TASKS_PER_WORKER = 300


class Workers(Pool):
    """The page's pool, which turns whatever goes wrong into a message for the user."""

    def __init__(self, timeout: float, warm_up: Task[Event] | None = None) -> None:
        super().__init__(_MOST_WORKERS, timeout, _TASKS_PER_WORKER, warm_up)

    def events(self, task: Task[Event], is_abandoned: Callable[[], bool] = never) -> Iterator[Event]:
        """Yield the events of the task. Raise `Refused` if the task does so, or fails, hangs or crashes."""
        try:
            with closing(self.run(partial(_passing_on_refusal, task), is_abandoned)) as steps:
                for step in steps:
                    if isinstance(step, Refused):
                        raise step
                    yield step
        except TaskFailed as failure:
            raise Refused("page.internal", reason=str(failure)) from None
        except WorkerLost as lost:
            code = "page.timeout" if lost.timed_out else "page.crashed"
            raise Refused(code, seconds=self.timeout, status=lost.status) from None


def _passing_on_refusal(task: Task[Event]) -> Iterator[Event | Refused]:
    try:
        yield from task()
    except Refused as refused:
        yield refused
