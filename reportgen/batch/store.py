"""The output folder: one build at a time, and files that appear whole or not at all."""

import json
import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict
from functools import cached_property
from pathlib import Path
from typing import Any

from reportgen.batch.disk import folded, is_one_file, write_atomically
from reportgen.batch.records import Fingerprint, Freshness, Record, digest
from reportgen.errors import BuildError
from reportgen.grouping import grouped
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
    try:
        fields = json.loads(file.read_bytes())
        for key in ("inputs", "outputs"):
            fields[key] = {name: Fingerprint(*values) for name, values in fields[key].items()}
        return Record(**fields)
    except (OSError, ValueError, TypeError, KeyError, AttributeError):
        return None


def _record_name(stem: str) -> str:
    return f"{STATE_FOLDER}/{digest(os.fsencode(stem))[:32]}.record"


class Store:
    """An output folder with its records. `on_wait` is called if another build holds its lock.

    Nothing is created until the first lock or write, so that a refused case leaves no trace.
    """

    def __init__(self, folder: Path, language: str, on_wait: Callable[[Message], None]) -> None:
        self.folder, self.state = folder, folder / STATE_FOLDER
        self.freshness = Freshness(folder)
        self._language, self._on_wait = language, on_wait
        self._lock: Any = None

    def lock(self) -> None:
        """Take the lock, and remove what a killed build left half-written. The system frees its lock."""
        from filelock import FileLock, Timeout

        if self._lock:
            return
        try:
            self.state.mkdir(parents=True, exist_ok=True)
            lock = FileLock(self.state / "lock")
            try:
                lock.acquire(timeout=0)
            except Timeout:
                self._on_wait(Message("batch.waiting", folder=str(self.folder)))
                lock.acquire(timeout=_LOCK_WAIT_SECONDS)
            self._lock = lock
            for leftover in self.state.glob("*.part"):
                leftover.unlink()
        except Timeout as error:
            raise BuildError(Message("batch.locked", folder=str(self.folder)), self._language) from error
        except OSError as error:
            # In a shared folder the lock file may be the only thing that another user cannot write.
            file = str(error.filename or self.folder)
            problem = Message("batch.unwritable", file=file, reason=error.strerror)
            raise BuildError(problem, self._language) from error

    def unlock(self) -> None:
        if self._lock:
            self._lock.release()
            self._lock = None

    def record(self, stem: str) -> Record | None:
        return _read_record(self.folder / _record_name(stem))

    def last_written(self, stem: str, filed: Record | None) -> Record | None:
        """Return the record of the build that last wrote the files of `stem`. `filed` has exactly that name.

        A disk may take `Silo` and `silo` for the same name, so several records may share files.
        """
        is_intact = self.freshness.outputs_match
        if filed and is_intact(filed):
            return filed
        records = [filed] if filed else []
        for record in self._by_folded_stem.get(folded(stem), ()):
            names = ((stem + name.removeprefix(record.stem), name) for name in record.origins)
            if record.stem != stem and any(is_one_file(self.folder, *pair) for pair in names):
                records.append(record.renamed(stem))
        return max(records, key=lambda record: (is_intact(record), record.written), default=None)

    @cached_property
    def _by_folded_stem(self) -> dict[str, list[Record]]:
        with suppress(OSError):
            records = filter(None, map(_read_record, sorted(self.state.glob("*.record"))))
            return grouped(records, lambda record: folded(record.stem))
        return {}

    def write_record(self, stem: str, record: Record) -> None:
        self.write({_record_name(stem): json.dumps(asdict(record)).encode()}, record.language)

    @property
    def has_index(self) -> bool:
        is_marked = _content(self.state / "indexed") is not None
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
            write_atomically({self.folder / name: content for name, content in files.items()}, self.state)
        except OSError as error:
            problem = Message("batch.unwritable", file=error.filename, reason=error.strerror)
            raise BuildError(problem, language) from error
