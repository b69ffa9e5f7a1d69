"""The folder that is served. Every file that the page itself reads or writes passes through here."""

import os
import re
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import count, filterfalse, islice
from pathlib import Path, PurePath, PurePosixPath
from typing import NamedTuple

from reportgen.batch.discovery import is_case_name, is_passed_over
from reportgen.batch.disk import folded, write_atomically
from reportgen.batch.records import digest
from reportgen.reading import limits
from reportgen.reading.files import (
    absolute,
    check_size,
    is_defaults,
    is_inside,
    named_like_defaults,
    read_bytes,
)
from reportgen.reading.raw import Refusal
from reportgen.reading.text import decode, encode_like
from reportgen.web.refusals import Conflict, Missing, Refused, about_file

# A file's version is the digest of its content, or this if it does not exist.
ABSENT = ""
# This holds the version of each of some files, by its name in the folder.
Versions = dict[str, str]

_LONGEST_STEM = 60
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|(?:com|lpt)[\d¹²³]", re.IGNORECASE)


class Stored(NamedTuple):
    """A case file as it is on disk."""

    content: bytes
    text: str
    version: str


def safe_stem(words: str) -> str:
    """Return a file name without ending that every system allows, and that a build does not pass over."""
    stem = re.sub(r"\W+", "-", words)[:_LONGEST_STEM].strip("-_")
    return f"{stem}-1" if _WINDOWS_DEVICE.fullmatch(stem) else stem or "dossier"


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = absolute(root)
        self._writing = threading.RLock()

    def path_of(self, name: str) -> Path:
        """Return the path of a case or of defaults, which need not exist. Any other name raises `Missing`."""
        written = PurePosixPath(name)
        path = self.root / written
        is_case = is_case_name(path.name) or is_defaults(path)
        is_plain = not written.is_absolute() and not any(map(is_passed_over, written.parent.parts))
        # Windows also splits a name at a backslash and after a drive.
        is_unambiguous = PurePath(name).parts == written.parts
        if not (is_case and is_plain and is_unambiguous and is_inside(path, self.root)):
            raise Missing("page.no-case", name=name)
        return path

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def cases(self) -> Iterator[Path]:
        for folder, folders, files in islice(os.walk(self.root), limits.FOLDERS_SEARCHED):
            folders[:] = sorted(filterfalse(is_passed_over, folders), key=str.casefold)
            paths = (Path(folder, name) for name in sorted(files, key=str.casefold) if is_case_name(name))
            yield from (path for path in paths if is_inside(path, self.root))

    def defaults_of(self, path: Path) -> list[Path]:
        """Return the files of defaults that apply to it and lie inside this folder, nearest first."""
        files = filter(is_defaults, named_like_defaults(path, self.root))
        return [file for file in files if file != path and is_inside(file, self.root)]

    def read(self, path: Path) -> Stored:
        if not os.path.lexists(path):
            return Stored(b"", "", ABSENT)
        with about_file(self.name_of(path)):
            content = read_bytes(path, limits.CASE_BYTES)
            return Stored(content, decode(content, path), digest(content))

    def save(self, path: Path, text: str, version: str) -> str:
        """Save the text and return its version. Raise `Conflict` if the file is no longer at `version`."""
        with self._writing:
            stored = self.read(path)
            if stored.version != ABSENT and stored.text == text:
                return stored.version
            self._require_version(path, version)
            content = encode_like(text, stored.content, path)
            with about_file(path.name):
                check_size(len(content), limits.CASE_BYTES)
            self._replace(path, content, version)
            return digest(content)

    def save_with(self, files: Mapping[Path, bytes], path: Path, text: str, version: str) -> None:
        """Write the new files that the text names, and then save it. On a `Conflict`, nothing is written."""
        with self._writing:
            self._require_version(path, version)
            if not all(is_inside(file, self.root) for file in files):
                raise Missing("page.no-case", name=path.name)
            try:
                write_atomically(files, path.parent)
            except OSError as error:
                raise Refused(
                    "batch.unwritable", file=Path(error.filename).name, reason=error.strerror
                ) from error
            self.save(path, text, version)

    def add(self, wanted: Path, content: bytes, may_share: bool = False) -> Path:
        """Write a new file under a free name and return it. `may_share` reuses one with the same content."""
        with self._writing:
            path = self.free_path(wanted, content if may_share else None)
            if not os.path.lexists(path):
                self._replace(path, content, ABSENT)
            return path

    def free_path(self, wanted: Path, same: bytes | None = None, reserved: Iterable[str] = ()) -> Path:
        """Return `wanted`, numbered if its name is taken by a file with other content than `same`.

        Names that differ only in letter case or in the coding of accents count as one, as on some disks.
        """
        taken = set(map(folded, reserved))
        with suppress(OSError):
            taken |= {folded(entry.name) for entry in wanted.parent.iterdir()}
        numbered = (wanted.with_stem(f"{wanted.stem}-{number}") for number in count(2))
        path = wanted
        while folded(path.name) in taken and not (same and self._has_version(path, digest(same))):
            path = next(numbered)
        return path

    def _has_version(self, path: Path, version: str) -> bool:
        with suppress(Refusal):
            return is_inside(path, self.root) and digest(read_bytes(path, limits.TABLE_BYTES)) == version
        return False

    def is_unchanged(self, inputs: Versions, case: Path) -> bool:
        """Return whether the case's inputs still have these versions, and no new defaults have appeared."""
        if any(self.name_of(file) not in inputs for file in self.defaults_of(case)):
            return False
        return all(self._has_version(self.root / name, version) for name, version in inputs.items())

    def _require_version(self, path: Path, version: str) -> None:
        if self.read(path).version != version:
            raise Conflict("page.conflict.lead", name=self.name_of(path))

    def _replace(self, path: Path, content: bytes, version: str) -> None:
        try:
            self.write(path, content, lambda: self._require_version(path, version))
        except OSError as error:
            raise Refused("batch.unwritable", file=self.name_of(path), reason=error.strerror) from error

    def write(self, path: Path, content: bytes, before_replacing: Callable[[], None] = lambda: None) -> None:
        """Write the file whole or not at all. A link stays a link, and a file keeps its permissions."""
        if not is_inside(path, self.root):
            raise Missing("page.no-case", name=path.name)
        target = path.resolve()
        write_atomically({target: content}, target.parent, before_replacing, keep_permissions=True)
