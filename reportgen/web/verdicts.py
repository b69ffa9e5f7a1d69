"""The verdicts in the list of cases. Each is worked out once, until one of its files changes."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from reportgen.batch.interruption import interruptible
from reportgen.engine.calculate import calculate
from reportgen.errors import CalculationError, CaseError
from reportgen.language.wording import Wording
from reportgen.report.summary import in_full
from reportgen.report.terminal import figures_line
from reportgen.web.folder import Folder
from reportgen.web.outcome import badge_of
from reportgen.web.unsaved import Unsaved
from reportgen.web.workers import Event, Workers


def verdict(case: Unsaved) -> Iterator[Event]:
    """Only a case that could be worked out has a `basis`: a faulty one may wait for a file."""
    words = Wording(case.language)
    try:
        with interruptible():
            results = calculate(case.load())
    except (CaseError, CalculationError) as error:
        yield {"status": "fault", "badge": words("page.has-faults"), "about": case.describe(error.faults[0])}
        return
    project = results.case.project
    yield {
        "status": results.verdict,
        "badge": words.say(badge_of(results)),
        "title": " · ".join(words.say(it) for it in (project.title, project.client) if it),
        "about": "".join(figures_line(it, words) for it in in_full(results)[:1]),
        "basis": case.basis(results.case),
    }


class Verdicts:
    def __init__(self, folder: Folder, workers: Workers) -> None:
        self._folder, self._workers = folder, workers
        self._known: dict[tuple[Path, str], Event] = {}

    def of(self, path: Path, language: str, is_abandoned: Callable[[], bool]) -> Iterator[Event]:
        known = self._known.get((path, language), {})
        if "basis" in known and self._folder.still_has(known["basis"], path):
            yield known
            return
        task = partial(verdict, Unsaved(self._folder.root, path, None, language))
        for event in self._workers.events(task, is_abandoned):
            self._known[path, language] = event
            yield event
