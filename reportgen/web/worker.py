"""A worker process of the page: takes a task a step further whenever it is asked. It writes no files."""

from collections.abc import Iterator
from pathlib import Path

from reportgen.batch.process import answer_jobs
from reportgen.case.starter import KINDS, starter
from reportgen.language.catalogues import DEFAULT_LANGUAGE
from reportgen.messages import Message
from reportgen.web.interruption import Interrupted, on_interrupt
from reportgen.web.preview import preview
from reportgen.web.refusals import Refused
from reportgen.web.unsaved import Unsaved
from reportgen.web.workers import Event, Task


def _warm_up() -> Iterator[Event]:
    """A first verdict loads the catalogues and templates that every later one needs."""
    folder, text = Path(__file__).parent, starter(KINDS[0], DEFAULT_LANGUAGE)
    next(preview(Unsaved(folder, folder / "any.yaml", text, DEFAULT_LANGUAGE)))
    yield {}


def serve() -> None:
    steps = _warm_up()

    def answer(task: Task | None) -> Event | Message | None:
        """Without a task it goes on with the last."""
        nonlocal steps
        try:
            steps = task() if task else steps
            return next(steps, None)
        except Interrupted:
            return {}
        except Refused as refused:
            return refused.problem
        except Exception as error:
            # A fault of ours must cost this case only.
            return Message("page.internal", reason=f"{type(error).__name__}: {error}")

    answer_jobs(answer, is_done=lambda it: it is None, on_interrupt=on_interrupt)
