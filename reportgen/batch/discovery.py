"""Finds the cases under the given paths, and where each one's files go."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.batch.disk import folded
from reportgen.errors import BuildError
from reportgen.grouping import grouped
from reportgen.messages import Message
from reportgen.reading.files import absolute

_SUFFIXES = (".yaml", ".yml")


@dataclass(frozen=True)
class Target:
    """A case to build, unless there is a `refusal`.

    `stem` is the path of its files below the output folder, without their endings.
    """

    case: Path
    stem: str
    refusal: Message | None = None


def is_passed_over(name: str) -> bool:
    return name.startswith(("_", "."))


def is_case_name(name: str) -> bool:
    return name.lower().endswith(_SUFFIXES) and not is_passed_over(name)


def find_targets(paths: Sequence[Path], output: Path, language: str) -> list[Target]:
    targets: dict[Path, Target] = {}
    for path in paths:
        if path.is_dir() and path.resolve() == output.resolve():
            raise BuildError(Message("batch.output-is-input", folder=str(path)), language)
        for target in _targets_below(path, output) if path.is_dir() else [Target(path, path.stem)]:
            targets.setdefault(absolute(target.case), target)
    # Letter case does not tell two stems apart, since shared drives ignore it.
    by_stem = grouped(targets.values(), lambda target: folded(target.stem))
    for path, target in targets.items():
        if others := [other for other in by_stem[folded(target.stem)] if other is not target]:
            refusal = Message("batch.collision", case=str(target.case), other=str(others[0].case))
            targets[path] = replace(target, refusal=refusal)
    return list(targets.values())


def _targets_below(root: Path, output: Path) -> Iterator[Target]:
    seen = {os.path.realpath(output)}
    unreadable: list[OSError] = []
    # Links are followed last, so that a folder keeps its own name. `seen` stops those that lead in a circle.
    tops = [root]
    for top in tops:
        for folder, folders, files in os.walk(top, onerror=unreadable.append):
            if os.path.realpath(folder) in seen:
                folders.clear()
                continue
            seen.add(os.path.realpath(folder))
            folders[:] = sorted(name for name in folders if not is_passed_over(name))
            tops += filter(Path.is_symlink, (Path(folder, name) for name in folders))
            below = Path(folder).relative_to(root)
            for name in sorted(files):
                if is_case_name(name):
                    yield Target(Path(folder, name), (below / name.rpartition(".")[0]).as_posix())
    for error in unreadable:
        refusal = Message("batch.unlisted", case=error.filename, reason=error.strerror)
        yield Target(Path(error.filename), Path(error.filename).relative_to(root).as_posix() + "/", refusal)
