"""The output folder: one build at a time, and files that appear whole or not at all."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from reportgen.batch.disk import write_atomically
from reportgen.batch.records import Record, digest
from reportgen.errors import BuildError
from reportgen.messages import Message

STATE_FOLDER = ".reportgen"
# This identifies our own index when the state folder is gone.
_INDEX_MARK = b'<meta name="generator" content="reportgen">'
_LOCK_WAIT_SECONDS = 3600


def _content(file: Path) -> bytes | None:
    try:
        return file.read_bytes()
    except OSError:
        return None


def _read_record(file: Path) -> Record | None:
    return Record.from_bytes(_content(file) or b"")


def _record_name(stem: str) -> str:
    return f"{STATE_FOLDER}/{digest(os.fsencode(stem))[:32]}.record"


def _unwritable(path: Path | str, error: OSError, language: str) -> BuildError:
    return BuildError(Message("batch.unwritable", file=str(path), reason=error.strerror), language)


class Store:
    """An output folder with its records. `on_wait` is called if another build holds its lock.

    Nothing is created until the first lock or write, so that a refused case leaves no trace.
    """

    def __init__(self, folder: Path, language: str, on_wait: Callable[[], None]) -> None:
        self.folder = folder
        self._state = folder / STATE_FOLDER
        self._language = language
        self._on_wait = on_wait
        self._lock: Any = None

    @property
    def exists(self) -> bool:
        return self._state.is_dir()

    def lock(self) -> None:
        """Take the lock, and remove what a killed build left half-written. The system frees its lock."""
        from filelock import FileLock, Timeout

        if self._lock:
            return
        try:
            self._state.mkdir(parents=True, exist_ok=True)
            lock = FileLock(self._state / "lock")
            try:
                lock.acquire(timeout=0)
            except Timeout:
                self._on_wait()
                lock.acquire(timeout=_LOCK_WAIT_SECONDS)
            self._lock = lock
            for leftover in self._state.glob("*.part"):
                leftover.unlink()
        except Timeout as error:
            raise BuildError(Message("batch.locked", folder=str(self.folder)), self._language) from error
        except OSError as error:
            raise _unwritable(self.folder, error, self._language) from error

    def unlock(self) -> None:
        if self._lock:
            self._lock.release()
            self._lock = None

    def record(self, stem: str) -> Record | None:
        return _read_record(self.folder / _record_name(stem))

    def records(self) -> Iterator[Record]:
        with suppress(OSError):
            yield from filter(None, map(_read_record, sorted(self._state.glob("*.record"))))

    def write_record(self, stem: str, record: Record) -> None:
        self.write({_record_name(stem): record.to_bytes()}, record.language)

    @property
    def has_index(self) -> bool:
        """Whether a build has written an index here."""
        is_marked = _content(self._state / "indexed") is not None
        return is_marked or _INDEX_MARK in (_content(self.folder / "index.html") or b"")

    def write_index(self, files: Mapping[str, bytes], language: str) -> None:
        """Write those of its files that changed. They have common names, so someone else's are refused."""
        for name in () if self.has_index else files:
            if (self.folder / name).exists():
                raise BuildError(Message("batch.foreign-index", file=str(self.folder / name)), language)
        for name, content in {f"{STATE_FOLDER}/indexed": b"", **files}.items():
            if _content(self.folder / name) != content:
                self.write({name: content}, language)

    def write(self, files: Mapping[str, bytes], language: str) -> None:
        """Write the files, given by their names below the folder, or raise `BuildError` in `language`."""
        self.lock()
        try:
            write_atomically({self.folder / name: content for name, content in files.items()}, self._state)
        except OSError as error:
            raise _unwritable(error.filename, error, language) from error
