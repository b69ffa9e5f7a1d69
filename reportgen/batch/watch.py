"""Waits until a file that a build depends on is saved. It polls, which also works on shared drives."""

import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from reportgen.batch.build import Build
from reportgen.batch.discovery import find_targets
from reportgen.batch.outcome import BuildResult
from reportgen.batch.records import Freshness
from reportgen.errors import BuildError
from reportgen.reading.files import absolute, defaults_files

_INTERVAL = 0.5

Snapshot = dict[Path, tuple[int, int] | None]


def _stamp(path: Path) -> tuple[int, int] | None:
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
        paths.update(cases, *map(defaults_files, {case.parent: case for case in cases}.values()))
    paths.update(build.templates.rglob("*") if build.templates else ())
    return {path: _stamp(path) for path in paths}


def _saved_meanwhile(build: Build, result: BuildResult | None, before: Snapshot) -> bool:
    if any(_stamp(path) != stamp for path, stamp in before.items()) or snapshot(build, None).keys() - before:
        return True
    # What a case refers to is known only once it has been read.
    built = (it.record for it in (result.cases if result else ()) if it.state == "built" and it.record)
    freshness = Freshness(build.output, "", "")
    return not all(freshness.matches(Path(path), stamp) for it in built for path, stamp in it.inputs.items())


def wait_for_change(build: Build, result: BuildResult | None, before: Snapshot) -> None:
    """`before` was taken ahead of the build, so that a save during the build is not missed."""
    baseline = snapshot(build, result)
    if _saved_meanwhile(build, result, before):
        return
    while snapshot(build, result) == baseline:
        time.sleep(_INTERVAL)
    # Let the editor finish writing.
    time.sleep(_INTERVAL / 2)
