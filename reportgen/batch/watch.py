"""Waits until a file that a build depends on is saved. It polls, which also works on shared drives."""

import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from reportgen.batch.build import Build
from reportgen.batch.discovery import find_targets
from reportgen.batch.job import BuildResult
from reportgen.batch.records import Freshness
from reportgen.errors import BuildError
from reportgen.reading.files import absolute, defaults_files

_POLL_SECONDS = 0.5

# The modification time and size of each file, or None if it is missing.
Snapshot = dict[Path, tuple[int, int] | None]


def _status(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def _dependencies(result: BuildResult | None) -> Iterable[Path]:
    for outcome in result.cases if result else ():
        yield from map(Path, outcome.record.inputs if outcome.record else ())
        yield from (absolute(Path(name)) for name in outcome.faulty_files)
        if outcome.state == "failed":
            # A logo or table that could not be opened may be mended beside the case.
            with suppress(OSError):
                yield from (path for path in absolute(outcome.case).parent.iterdir() if path.is_file())


def snapshot(build: Build, result: BuildResult | None) -> Snapshot:
    paths = set(_dependencies(result))
    with suppress(BuildError):
        cases = [absolute(target.case) for target in find_targets(build.paths, build.output, build.language)]
        one_per_folder = {case.parent: case for case in cases}.values()
        paths.update(cases, *map(defaults_files, one_per_folder))
    paths.update(build.templates.rglob("*") if build.templates else ())
    return {path: _status(path) for path in paths}


def _saved_meanwhile(build: Build, result: BuildResult | None, before: Snapshot) -> bool:
    has_new_files = bool(snapshot(build, None).keys() - before)
    if has_new_files or any(_status(path) != status for path, status in before.items()):
        return True
    # The files that a case refers to are known only once it has been read.
    built = [outcome.record for outcome in result.cases if outcome.state == "built"] if result else []
    freshness = Freshness(build.output)
    return not all(freshness.inputs_match(record) for record in built if record)


def wait_for_change(build: Build, result: BuildResult | None, before: Snapshot) -> None:
    """Return once a file is saved. `before` dates from before the build, so a save during it counts too."""
    baseline = snapshot(build, result)
    if _saved_meanwhile(build, result, before):
        return
    while snapshot(build, result) == baseline:
        time.sleep(_POLL_SECONDS)
    # Let the editor finish writing.
    time.sleep(_POLL_SECONDS / 2)
