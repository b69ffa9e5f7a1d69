"""Unsaved work, kept in the folder so that it outlives the server and the browser."""

import getpass
import os
from contextlib import suppress
from pathlib import Path

from pydantic import BaseModel, ValidationError

from reportgen.batch.records import digest
from reportgen.reading import limits
from reportgen.reading.files import is_inside, read_bytes
from reportgen.reading.raw import Refusal
from reportgen.web.folder import Folder
from reportgen.web.refusals import Refused

DRAFTS = ".reportgen-drafts"


class Draft(BaseModel):
    """A case's text, and the `version` of the file that it was made from."""

    text: str
    version: str


def _user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return ""


class Drafts:
    """Colleagues on one drive each have their own."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._user = folder, _user()

    def _file(self, case: Path) -> Path:
        name = os.fsencode(f"{self._user}/{self._folder.name_of(case)}")
        return self._folder.root / DRAFTS / f"{digest(name)[:32]}.json"

    def of(self, case: Path) -> Draft | None:
        with suppress(Refusal, ValidationError):
            if is_inside(file := self._file(case), self._folder.root):
                return Draft.model_validate_json(read_bytes(file, limits.REQUEST_BYTES))
        return None

    def keep(self, case: Path, draft: Draft) -> bool:
        try:
            self._file(case).parent.mkdir(exist_ok=True)
            self._folder.write(self._file(case), draft.model_dump_json().encode())
        except (OSError, Refused):
            return False
        return True

    def drop(self, case: Path, text: str) -> None:
        """Only if it has that text: another tab may have made it."""
        if (draft := self.of(case)) and draft.text == text:
            with suppress(OSError):
                self._file(case).unlink()
                self._file(case).parent.rmdir()
