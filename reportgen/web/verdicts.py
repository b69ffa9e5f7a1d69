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
    """Yield a case's row in the list. A faulty case has no `inputs` and is not cached: it may lack a file."""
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
        "title": " · ".join(words.say(text) for text in (project.title, project.client) if text),
        "about": "".join(figures_line(subject, words) for subject in in_full(results)[:1]),
        "inputs": case.input_versions(results.case),
    }


class Verdicts:
    def __init__(self, folder: Folder, workers: Workers) -> None:
        self._folder, self._workers = folder, workers
        self._cache: dict[tuple[Path, str], Event] = {}

    def events(self, path: Path, language: str, is_abandoned: Callable[[], bool]) -> Iterator[Event]:
        cached = self._cache.get((path, language), {})
        if "inputs" in cached and self._folder.is_unchanged(cached["inputs"], path):
            yield cached
            return
        task = partial(verdict, Unsaved(self._folder.root, path, None, language))
        for event in self._workers.events(task, is_abandoned):
            self._cache[path, language] = event
            yield event
