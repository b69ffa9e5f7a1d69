"""A case as it stands on the page, for a worker to read."""

import os
from dataclasses import dataclass
from pathlib import Path

from reportgen.batch.records import digest
from reportgen.case.load import load_with
from reportgen.case.model import Case
from reportgen.editing.parts import Outline
from reportgen.editing.splices import Source
from reportgen.editing.syntax import Uneditable
from reportgen.errors import Fault
from reportgen.reading.files import Reader
from reportgen.web.folder import Basis


@dataclass(frozen=True)
class Unsaved:
    """`language` is the page's. Without a `text`, the file is read as it is."""

    folder: Path
    path: Path
    text: str | None
    language: str

    def reader(self) -> Reader:
        return Reader(self.folder, {} if self.text is None else {self.path: self.text.encode()})

    def load(self) -> Case:
        return load_with(self.reader(), self.path)

    def outline(self) -> Outline | None:
        try:
            return Outline(Source(self.text or ""), self.language)
        except Uneditable:
            return None

    def basis(self, case: Case) -> Basis:
        files = (it for it in case.origin.files if self.text is None or it.path != self.path)
        return {Path(os.path.relpath(it.path, self.folder)).as_posix(): digest(it.content) for it in files}

    def describe(self, fault: Fault) -> str:
        """As the command line would in this folder."""
        return self.from_here(fault.describe(self.language))

    def from_here(self, text: str) -> str:
        return text.replace(f"{self.folder}{os.sep}", "")
