"""A case as it stands on the page, for a worker to read."""

import os
from dataclasses import dataclass
from pathlib import Path

from reportgen.batch.records import digest
from reportgen.case.load import load_with
from reportgen.case.model import Case
from reportgen.editing.parts import Outline
from reportgen.errors import Fault
from reportgen.reading.files import Reader
from reportgen.web.changes import outline_of
from reportgen.web.folder import Versions


@dataclass(frozen=True)
class Unsaved:
    """The case at `path` with the page's `text`, or as it is on disk if that is None.

    No file outside `folder` is read for it. `language` is that of the page.
    """

    folder: Path
    path: Path
    text: str | None
    language: str

    def reader(self) -> Reader:
        return Reader(self.folder, {} if self.text is None else {self.path: self.text.encode()})

    def load(self) -> Case:
        return load_with(self.reader(), self.path)

    def outline(self) -> Outline | None:
        outline = outline_of(self.text or "", self.language)
        return outline if isinstance(outline, Outline) else None

    def input_versions(self, case: Case) -> Versions:
        """Return the version of each file that the loaded case read from disk."""
        return {
            Path(os.path.relpath(file.path, self.folder)).as_posix(): digest(file.content)
            for file in case.origin.files
            if self.text is None or file.path != self.path
        }

    def describe(self, fault: Fault) -> str:
        """Return the fault as the command line would print it in the served folder."""
        return self.from_here(fault.describe(self.language))

    def from_here(self, text: str) -> str:
        """Return the text with its paths made relative to the served folder."""
        return text.replace(f"{self.folder}{os.sep}", "")
