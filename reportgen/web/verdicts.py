"""The verdicts in the list of cases. Each is worked out once, until one of its files changes."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

from reportgen.case.load import load_with
from reportgen.errors import CalculationError, CaseError
from reportgen.language.wording import Wording
from reportgen.report.summary import in_full
from reportgen.report.terminal import figures_line
from reportgen.results.fill.calculate import calculate
from reportgen.web.folder import Folder
from reportgen.web.outcome import badge_of
from reportgen.web.unsaved import Unsaved
from reportgen.web.workers import Event, Workers

Stamps = dict[Path, tuple[int, int] | None]


def _stamps(paths: Iterable[Path]) -> Stamps:
    def stamp(path: Path) -> tuple[int, int] | None:
        try:
            return (found := path.stat()).st_mtime_ns, found.st_size
        except OSError:
            return None

    return {path: stamp(path) for path in paths}


def verdict(case: Unsaved) -> Iterator[Event]:
    """Only a case that could be worked out has `stamps`: a faulty one may wait for a file."""
    words, reader = Wording(case.language), case.reader()
    try:
        loaded = load_with(reader, case.path, with_previous=False)
        stamps = _stamps(reader.files)
        results = calculate(loaded)
    except (CaseError, CalculationError) as error:
        yield {"status": "fault", "badge": words("page.has-faults"), "about": case.describe(error.faults[0])}
        return
    project = loaded.project
    yield {
        "status": results.verdict,
        "badge": words.say(badge_of(results)),
        "title": " · ".join(words.say(it) for it in (project.title, project.client) if it),
        "about": "".join(figures_line(it, words) for it in in_full(results)[:1]),
        "stamps": stamps,
    }


class Verdicts:
    def __init__(self, folder: Folder, workers: Workers) -> None:
        self._folder, self._workers = folder, workers
        self._known: dict[tuple[Path, str], tuple[Event, Stamps, list[Path]]] = {}

    def of(self, path: Path, language: str, is_abandoned: Callable[[], bool]) -> Iterator[Event]:
        defaults = self._folder.defaults_of(path)
        known = self._known.get((path, language))
        if known and known[1:] == (_stamps(known[1]), defaults):
            yield known[0]
            return
        task = partial(verdict, Unsaved(self._folder.root, path, None, language))
        for event in self._workers.events(task, is_abandoned):
            if stamps := event.pop("stamps", None):
                self._known[path, language] = (event, stamps, defaults)
            yield event
