"""Tables and logos that are brought in through the page: read by a worker, and then put beside the case."""

from collections.abc import Iterator
from functools import partial
from pathlib import PureWindowsPath
from typing import Any

from reportgen.editing.parts import Part
from reportgen.editing.tables import columns_of, require_units, rows_of, table_of
from reportgen.messages import Message
from reportgen.reading import limits
from reportgen.reading.files import Reader, check_size
from reportgen.reading.logo import read_logo
from reportgen.reading.raw import KeyPath, Place, Refusal, Scalar
from reportgen.reading.series import SeriesRefusal
from reportgen.web.controls import LOGO_FILES, TABLE_FILES
from reportgen.web.folder import Folder, safe_stem
from reportgen.web.refusals import Refused, about_file
from reportgen.web.unsaved import Unsaved
from reportgen.web.workers import Event, Workers


def _owner(case: Unsaved, path: KeyPath) -> Part:
    """Return the section that takes the table or logo, whether or not the file has it yet."""
    outline = case.outline()
    part = outline and outline.reach(path[:-1])
    slot = part.slots.get(str(path[-1])) if part and path else None
    if not (part and slot and (slot.row or slot.control == "logo")):
        raise Refused("page.bad-request")
    return part


def _read(case: Unsaved, path: KeyPath, name: str, content: bytes | None, shown: object) -> Iterator[Event]:
    """Read a file, which a refusal calls `shown`. Without `content`, it is on disk already."""
    owner, key = _owner(case, path), str(path[-1])
    reader = Reader(case.folder, {} if content is None else {case.path.parent / name: content})
    rows, columns = None, []
    try:
        if row := owner.slots[key].row:
            table = table_of(owner, key, name, case.path, reader)
            if content is not None:
                require_units(table, row)
            rows, columns = rows_of(table, owner, key), columns_of(table)
        else:
            read_logo(Scalar(name, Place(case.path)), reader)
    except SeriesRefusal:
        # This is mended by choosing a series in the form, once the file is there.
        pass
    except Refusal as refusal:
        finding = refusal.findings[0]
        _, line, column = finding.place or Place(case.path)
        code = "page.of-row" if line else "page.of-column" if column else "page.of-file"
        raise Refused(code, file=shown, problem=finding.problem, row=line, column=column) from None
    yield {"rows": rows, "columns": columns}


class Uploads:
    """Each method returns the value that puts a table or logo at `path`. `notice` says what was read."""

    def __init__(self, folder: Folder, workers: Workers, case: Unsaved, path: KeyPath) -> None:
        self._folder, self._workers, self._case, self._path = folder, workers, case, path
        self.notice: Message | None = None

    def file(self, name: str, content: bytes) -> str:
        slot = _owner(self._case, self._path).slots[str(self._path[-1])]
        endings, limit = TABLE_FILES if slot.row else LOGO_FILES
        given = PureWindowsPath(name)
        if given.suffix.lower() not in endings:
            raise Refused("page.upload.kind", file=given.name, endings=list(endings))
        with about_file(given.name):
            check_size(len(content), limit)
        wanted = self._case.path.with_name(safe_stem(given.stem) + given.suffix.lower())
        self._rows(self._folder.free_path(wanted, content).name, content, given.name)
        return self._folder.add(wanted, content, may_share=True).name

    def pasted(self, text: str) -> Any:
        """Return the rows of a pasted table, or save it as a file if rows cannot hold all that it says."""
        stem, content = f"{self._case.path.stem}-{self._path[-1] if self._path else ''}", text.encode()
        wanted = self._case.path.with_name(f"{safe_stem(stem)}.csv")
        rows = self._rows(self._folder.free_path(wanted, content).name, content, Message("page.paste.name"))
        return rows or self._folder.add(wanted, content, may_share=True).name

    def as_rows(self, name: str) -> Any:
        """Return the rows that replace the name of a table file. The file itself stays."""
        if not (rows := self._rows(name, None, name)):
            raise Refused("page.table.stays", file=name, limit=limits.FORM_ROWS)
        return rows

    def _rows(self, name: str, content: bytes | None, shown_name: str | Message) -> Any:
        """Return the file's rows, or None if it must stay a file. Raise `Refused` if it cannot be used."""
        (event,) = self._workers.events(partial(_read, self._case, self._path, name, content, shown_name))
        if rows := event["rows"]:
            self.notice = Message("page.table.taken", count=len(rows), columns=event["columns"])
        return rows
