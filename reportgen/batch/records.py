"""What is remembered of a case between runs, and whether its dossier is up to date."""

import filecmp
import hashlib
import json
import os
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from reportgen.reading.files import absolute, defaults_files
from reportgen.report.installation import PACKAGE, import_weasyprint, shipped_templates
from reportgen.version import __version__


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _folder_digest(folder: Path) -> str:
    summed = hashlib.sha256()
    for parent, folders, files in os.walk(folder, followlinks=True):
        folders[:] = sorted(name for name in folders if name != "__pycache__" and not name.startswith("."))
        for path in (Path(parent, name) for name in sorted(files)):
            if path.is_file() and os.access(path, os.R_OK):
                summed.update(os.fsencode(path.relative_to(folder)))
                summed.update(hashlib.sha256(path.read_bytes()).digest())
    return summed.hexdigest()


def program_digest(templates: Path | None) -> str:
    """Return a digest of the version, code and templates. An install from git leaves the version as it is."""
    folders = [PACKAGE, shipped_templates(), *([templates] if templates else [])]
    return digest(" ".join([__version__, *map(_folder_digest, folders)]).encode())


class Fingerprint(NamedTuple):
    """The size and digest of a file. An output whose time is still `modified`, in ns, need not be read."""

    size: int
    digest: str
    modified: int = 0

    @classmethod
    def of(cls, content: bytes, modified: int = 0) -> "Fingerprint":
        return cls(len(content), digest(content), modified)


@dataclass
class Record:
    """The last good build of a case. It is a cache: a record that cannot be read means a rebuild.

    `summary` holds what the index shows, by language. `origins` gives the `origin` of each output, including
    those of earlier builds with other options. The names of the fields are those of the file on disk, so
    a new field needs a default.
    """

    case: str
    program: str
    options: str
    language: str
    verdict: str
    summary: dict[str, Any]
    inputs: dict[str, Fingerprint]
    defaults: list[str]
    is_complete: bool = True
    by_browser: bool = False
    outputs: dict[str, Fingerprint] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)
    previous_verdict: str | None = None

    @property
    def _input_digests(self) -> list[str]:
        return sorted(fingerprint.digest for fingerprint in self.inputs.values())

    @property
    def origin(self) -> str:
        """A digest of the program and the inputs that this build was made from."""
        return digest(json.dumps([self.program, self._input_digests]).encode())

    @property
    def stem(self) -> str:
        """The name of the outputs without their endings. The JSON, which is always there, gives it."""
        return next((name.removesuffix(".json") for name in self.outputs if name.endswith(".json")), "")

    @property
    def written(self) -> int:
        return max((output.modified for output in self.outputs.values()), default=0)

    def renamed(self, stem: str) -> "Record":
        """Return the record of the same files under another spelling of their name."""
        outputs = {stem + name.removeprefix(self.stem): output for name, output in self.outputs.items()}
        origins = {stem + name.removeprefix(self.stem): origin for name, origin in self.origins.items()}
        return replace(self, outputs=outputs, origins=origins)

    def verdict_before(self, successor: "Record") -> str | None:
        """Return the `previous_verdict` of the build that replaces this one.

        Nobody may have seen the last change yet, so it is handed on for as long as the inputs are the same.
        """
        if self.verdict != successor.verdict:
            return self.verdict
        return self.previous_verdict if self._input_digests == successor._input_digests else None

    def is_of_another_case(self, case: Path) -> bool:
        """Return whether it belongs to another case that still exists, not to this one moved or copied."""
        try:
            return self.case != str(absolute(case)) and not filecmp.cmp(self.case, case, shallow=False)
        except OSError:
            return False


class Freshness:
    """Compares records with the files on disk, by content. A file that many cases share is read once."""

    def __init__(self, output: Path) -> None:
        self._output = output
        self._digests: dict[str, str] = {}
        self._defaults: dict[Path, list[str]] = {}

    def is_up_to_date(self, record: Record, case: Path, program: str, options: str) -> bool:
        case = absolute(case)
        if case.parent not in self._defaults:
            self._defaults[case.parent] = list(map(str, defaults_files(case)))
        return (
            record.is_complete
            and (record.case, record.program, record.options) == (str(case), program, options)
            and record.defaults == self._defaults[case.parent]
            and self.inputs_match(record)
            and self.outputs_match(record)
            and (not record.by_browser or self._lacks_pango)
        )

    def inputs_match(self, record: Record) -> bool:
        return all(self._matches(Path(path), recorded) for path, recorded in record.inputs.items())

    def outputs_match(self, record: Record) -> bool:
        return all(self._matches(self._output / name, recorded) for name, recorded in record.outputs.items())

    @cached_property
    def _lacks_pango(self) -> bool:
        return import_weasyprint() is None

    def _matches(self, path: Path, recorded: Fingerprint) -> bool:
        try:
            status = path.stat()
            if status.st_size != recorded.size:
                return False
            if recorded.modified and recorded.modified == status.st_mtime_ns:
                return True
            if str(path) not in self._digests:
                self._digests[str(path)] = digest(path.read_bytes()) if path.is_file() else ""
        except OSError:
            return False
        return self._digests[str(path)] == recorded.digest
