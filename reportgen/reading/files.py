"""Opens the files of a case, within its folder and the size limits, and collects the remarks on them."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.message_types import Detail
from reportgen.messages import Message, spans
from reportgen.reading import limits
from reportgen.reading.raw import Finding, Place, Refusal, Scalar, refuse

if TYPE_CHECKING:
    from reportgen.reading.excerpts import Excerpt

# Revisions that were sent are kept below a folder of this name. No defaults from above it reach them.
REVISIONS = "_revisions"
_DEFAULTS_NAMES = ("_defaults.yaml", "_defaults.yml")
_LIKE_DEFAULTS = re.compile(r"_defaults?(\.ya?ml){0,2}(\.txt)?", re.IGNORECASE)
_URL = re.compile(r"[a-z][a-z0-9+.-]+:", re.IGNORECASE)


class MissingFile(Message):
    """The problem that there is no file at the path `name`, where a build can watch for it."""


@dataclass(frozen=True)
class SourceFile:
    """A file as it was when the case was read. `name` is what the case or its defaults call it.

    A table file has one of its `excerpts` for each time that the case read from it.
    """

    path: Path
    name: str
    content: bytes = field(repr=False)
    excerpts: list["Excerpt"] = field(default_factory=list, repr=False, compare=False)


class Reader:
    """The record of every file that one case reads, and of the remarks on what was skipped in them.

    It opens nothing outside the folder `within`. The contents in `unsaved` replace those on disk.
    """

    def __init__(self, within: Path | None = None, unsaved: Mapping[Path, bytes] | None = None) -> None:
        self.within = within
        self.unsaved = {absolute(path): content for path, content in (unsaved or {}).items()}
        self.files: dict[Path, SourceFile] = {}
        self.remarks: list[Message] = []
        self.table_rows = 0

    def read(self, path: Path, limit: int, name: str = "") -> bytes:
        key = absolute(path)
        if key not in self.files:
            if self.within and not is_inside(path, self.within):
                raise refuse("input.outside-served", folder=str(self.within))
            content = self.unsaved[key] if key in self.unsaved else read_bytes(path, limit)
            check_size(len(content), limit)
            self.files[key] = SourceFile(key, name or path.name, content)
        return self.files[key].content

    def like_defaults(self, case: Path) -> list[Path]:
        """Return the files of `named_like_defaults` that may be read, and unsaved defaults, nearest first."""
        saved = named_like_defaults(case, self.within)
        unsaved = (path for path in self.unsaved if is_defaults_of(path, absolute(case)))
        return sorted({*saved, *unsaved}, key=lambda path: (-len(path.parts), path.name))

    def follow(self, reference: Scalar, limit: int) -> tuple[Path, bytes]:
        """Return the path and content of a named file. It must lie in or below the naming file's folder."""
        name = reference.strip().replace("\\", "/")
        if _URL.match(name):
            raise refuse("input.url")
        folder = reference.place.file.parent
        if name.startswith("//") or name[1:2] == ":" or not is_inside(folder / name, folder):
            raise refuse("input.outside-folder")
        return folder / name, self.read(folder / name, limit, Path(os.path.normpath(name)).as_posix())

    def notes(self, path: Path) -> "Notes":
        return Notes(self, path)


class UnusedColumns(Detail):
    """A remark on which columns were read and which were not. Unlike other remarks, it concerns no row."""

    __slots__ = ()


@dataclass(frozen=True)
class Notes:
    """The means to tell the user what was left out of one file, or chosen in it."""

    reader: Reader
    path: Path

    def remark(self, code: str, kind: type[Message] = Message, /, **values: object) -> None:
        self._add(kind(code, file=self.path.name, **values))

    def chosen(self, code: str, client_code: str, choice: Mapping[str, object], /, **others: object) -> None:
        """Say what was chosen in the file. The client is not told what else the file holds."""
        values = {"file": self.path.name, **choice}
        self._add(Detail(code, **values, **others).with_client_version(Message(client_code, **values)))

    def left_out(self, reason: str, row_numbers: Sequence[int]) -> None:
        if row_numbers:
            code = "input.rows-left-out" if len(row_numbers) > 1 else "input.row-left-out"
            why = Message(f"input.left-out.{reason}")
            self.remark(code, rows=spans(row_numbers), count=len(row_numbers), reason=why)

    def _add(self, remark: Message) -> None:
        if remark not in self.reader.remarks:
            self.reader.remarks.append(remark)


def absolute(path: Path) -> Path:
    """Return the path without `..`. Symbolic links stay: a linked case belongs to the link's folder."""
    return Path(os.path.normpath(path.absolute()))


def is_inside(path: Path, folder: Path) -> bool:
    """Return whether the path lies in the folder, after following symbolic links."""
    try:
        return path.resolve().is_relative_to(folder.resolve())
    except (OSError, RuntimeError, ValueError):
        return False


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        # A pipe or a device would block or never end.
        if not path.is_file():
            raise Refusal(Finding((), MissingFile("input.no-file", name=str(path))))
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise refuse("input.unreadable", reason=error.strerror) from error
    check_size(len(content), limit)
    return content


def check_size(size: int, limit: int, place: Place | None = None) -> None:
    if size > limit:
        raise refuse("input.file-too-large", place, limit=limit / limits.MEGABYTE)


def defaults_files(case: Path) -> list[Path]:
    """Return the defaults files that apply to a case, nearest first."""
    return [path for path in named_like_defaults(case) if is_defaults(path)]


def is_defaults(path: Path) -> bool:
    # Letter case does not matter on the shared drive where the file may have been named.
    return path.name.lower() in _DEFAULTS_NAMES


def is_defaults_of(path: Path, case: Path) -> bool:
    """Return whether this is a defaults file in the case's folder or in one above it."""
    return is_defaults(path) and path.parent in _folders_with_defaults(case)


def is_kept_revision(path: Path) -> bool:
    """Return whether the file lies in the folder of a revision that `revise` has kept."""
    return path.parent.parent.name == REVISIONS


def _folders_with_defaults(case: Path) -> list[Path]:
    return list(takewhile(lambda folder: folder.name != REVISIONS, case.parents))


def named_like_defaults(case: Path, within: Path | None = None) -> list[Path]:
    """Return a case's defaults files, and near misses such as the `_defaults.yaml.txt` that Notepad saves."""
    paths = []
    for folder in _folders_with_defaults(absolute(case)):
        if within and not is_inside(folder, within):
            continue
        try:
            names = sorted(filter(_LIKE_DEFAULTS.fullmatch, os.listdir(folder)))  # noqa: PTH208
        except OSError:
            names = [name for name in _DEFAULTS_NAMES if os.path.lexists(folder / name)]
        paths += [folder / name for name in names]
    return paths


def defaults_above(folder: Path) -> list[Path]:
    """Return the defaults files above a folder, without opening or listing anything there."""
    paths = (parent / name for parent in absolute(folder).parents for name in _DEFAULTS_NAMES)
    return list(filter(os.path.lexists, paths))
