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
from reportgen.web.folder import Folder
from reportgen.web.refusals import Refused
from reportgen.web.route_question import NO_QUESTION, Question

DRAFTS = ".reportgen-drafts"


class Draft(BaseModel):
    """A case's text, the `version` of the file that it was made from, and the browser `tab` that holds it."""

    text: str
    version: str
    tab: str = ""
    question: Question = NO_QUESTION


class _Kept(Draft):
    case: str


def _user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return ""


def _mark(name: str) -> str:
    return digest(os.fsencode(name))[:16]


class Drafts:
    """Colleagues on one drive each have their own, and so has each tab."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._place, self._user = folder, folder.root / DRAFTS, _mark(_user())
        self._changing = threading.RLock()

    def _name(self, case: Path | None, tab: str | None = None) -> str:
        """A pattern for what is left out."""
        marks = (case and _mark(self._folder.name_of(case)), tab is not None and _mark(tab))
        return "-".join([self._user, *(str(it or "*") for it in marks)]) + ".json"

    def _found(self, case: Path | None) -> dict[Path, _Kept]:
        """The oldest first."""
        found = []
        for file in self._place.glob(self._name(case)) if is_inside(self._place, self._folder.root) else ():
            with suppress(OSError, Refusal, ValidationError):
                if is_inside(file, self._folder.root):
                    kept = _Kept.model_validate_json(read_bytes(file, limits.REQUEST_BYTES))
                    found.append((file.stat().st_mtime_ns, file, kept))
        return {file: kept for _, file, kept in sorted(found)}

    def cases(self) -> set[str]:
        """Also those whose file has gone."""
        return {it.case for it in self._found(None).values()}

    def latest(self, case: Path) -> Draft | None:
        return next(reversed(self._found(case).values()), None)

    def keep(self, case: Path, draft: Draft, made_from: str) -> bool:
        """It takes the place of the draft that it was made from."""
        file = self._place / self._name(case, draft.tab)
        kept = _Kept(
            case=self._folder.name_of(case), text=draft.text, version=draft.version, question=draft.question
        )
        with self._changing:
            try:
                self._place.mkdir(exist_ok=True)
                self._folder.write(file, kept.model_dump_json().encode())
            except (OSError, Refused):
                return False
            self._remove(it for it, old in self._found(case).items() if old.text == made_from and it != file)
        return True

    def drop(self, case: Path, draft: Draft) -> None:
        """That of its tab, and any with the same text. What other tabs have made stays."""
        own = draft.tab and self._name(case, draft.tab)
        with self._changing:
            self._remove(
                it for it, old in self._found(case).items() if old.text == draft.text or it.name == own
            )

    def _remove(self, files: Iterable[Path]) -> None:
        with suppress(OSError):
            for file in files:
                file.unlink()
            self._place.rmdir()
