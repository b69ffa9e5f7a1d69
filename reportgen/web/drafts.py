"""Unsaved work, kept in the folder so that it outlives the server and the browser."""

import getpass
import os
import threading
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from pydantic import BaseModel, ValidationError

from reportgen.batch.records import digest
from reportgen.reading import limits
from reportgen.reading.files import is_inside, read_bytes
from reportgen.reading.raw import Refusal
from reportgen.web.changes import NO_QUESTION, Question
from reportgen.web.folder import Folder
from reportgen.web.refusals import Refused

DRAFTS = ".reportgen-drafts"


class Draft(BaseModel):
    """A case's text, the `version` of the file that it was made from, and the browser `tab` that holds it."""

    text: str
    version: str
    tab: str = ""
    question: Question = NO_QUESTION


class _StoredDraft(Draft):
    case: str


def _user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return ""


def _short_digest(name: str) -> str:
    return digest(os.fsencode(name))[:16]


class Drafts:
    """The drafts of the current user. Colleagues on one drive have their own, and so has each browser tab."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._place, self._user = folder, folder.root / DRAFTS, _short_digest(_user())
        self._lock = threading.RLock()

    def cases(self) -> set[str]:
        """Return the names of the cases that have a draft, including those whose file has gone."""
        return {draft.case for draft in self._read(None).values()}

    def latest(self, case: Path) -> Draft | None:
        return next(reversed(self._read(case).values()), None)

    def keep(self, case: Path, draft: Draft, made_from: str) -> bool:
        """Store the draft in the place of any with the text `made_from`, and return whether that worked."""
        file = self._place / self._file_name(case, draft.tab)
        stored = _StoredDraft(
            case=self._folder.name_of(case), text=draft.text, version=draft.version, question=draft.question
        )
        with self._lock:
            try:
                self._place.mkdir(exist_ok=True)
                self._folder.write(file, stored.model_dump_json().encode())
            except (OSError, Refused):
                return False
            drafts = self._read(case)
            self._remove(other for other in drafts if other != file and drafts[other].text == made_from)
        return True

    def drop(self, case: Path, draft: Draft) -> None:
        """Remove the draft of this tab, and any with the same text. The work of other tabs stays."""
        name = draft.tab and self._file_name(case, draft.tab)
        with self._lock:
            drafts = self._read(case)
            self._remove(file for file in drafts if file.name == name or drafts[file].text == draft.text)

    def _file_name(self, case: Path | None, tab: str | None = None) -> str:
        """Return the name of a draft's file, with a wildcard for a case or tab that is None."""
        case_part = "*" if case is None else _short_digest(self._folder.name_of(case))
        tab_part = "*" if tab is None else _short_digest(tab)
        return f"{self._user}-{case_part}-{tab_part}.json"

    def _read(self, case: Path | None) -> dict[Path, _StoredDraft]:
        """Return the drafts of one case or of all by their file, the oldest first."""
        if not is_inside(self._place, self._folder.root):
            return {}
        drafts = []
        for file in self._place.glob(self._file_name(case)):
            with suppress(OSError, Refusal, ValidationError):
                if is_inside(file, self._folder.root):
                    draft = _StoredDraft.model_validate_json(read_bytes(file, limits.REQUEST_BYTES))
                    drafts.append((file.stat().st_mtime_ns, file, draft))
        return {file: draft for _, file, draft in sorted(drafts)}

    def _remove(self, files: Iterable[Path]) -> None:
        with suppress(OSError):
            for file in files:
                file.unlink()
            self._place.rmdir()
