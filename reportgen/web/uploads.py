"""Tables and logos that are brought in through the page: read by a worker, and then put beside the case."""

from collections.abc import Iterator
from functools import partial
from pathlib import PureWindowsPath
from typing import Any

from reportgen.editing.parts import Outline, Part
from reportgen.editing.tables import columns_of, require_units, rows_of, table_of
from reportgen.messages import Message
from reportgen.reading import limits
from reportgen.reading.files import Reader
from reportgen.reading.logo import read_logo
from reportgen.reading.raw import KeyPath, Place, Refusal, Scalar
from reportgen.reading.series import SeriesRefusal
from reportgen.web.changes import Change
from reportgen.web.controls import LOGO_FILES, TABLE_FILES
from reportgen.web.folder import Folder, safe_stem, too_large
from reportgen.web.refusals import Refused
from reportgen.web.unsaved import Unsaved
from reportgen.web.workers import Event, Workers


def _owner(outline: Outline | None, path: KeyPath) -> Part:
    """Return the section that takes a table or logo at the path, whether or not the file has it yet."""
    part = outline and outline.reach(path[:-1])
    slot = part.slots.get(str(path[-1])) if part and path else None
    if not (part and slot and (slot.row or slot.control == "logo")):
        raise Refused("page.bad-request")
    return part


def _read_upload(case: Unsaved, path: KeyPath, name: str, content: bytes | None) -> Iterator[Event]:
    """Yield the file's problem, or else its `rows` if those can stand in the case.

    Without `content`, the file is on disk already.
    """
    owner, key = _owner(case.outline(), path), str(path[-1])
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
        place = finding.place or Place(case.path)
        yield {"problem": finding.problem, "row": place.line, "column": place.column}
        return
    yield {"rows": rows, "columns": columns}


class Uploads:
    """Each method returns the change that puts a table or logo at `path`. `notice` says what was read."""

    def __init__(self, folder: Folder, workers: Workers, case: Unsaved, path: KeyPath) -> None:
        self._folder, self._workers, self._case, self._path = folder, workers, case, path
        self.notice: Message | None = None

    def file(self, name: str, content: bytes) -> Change:
        is_logo = _owner(self._case.outline(), self._path).slots[str(self._path[-1])].control == "logo"
        endings, limit = LOGO_FILES if is_logo else TABLE_FILES
        given = PureWindowsPath(name)
        if given.suffix.lower() not in endings:
            raise Refused("page.upload.kind", file=given.name, endings=list(endings))
        if len(content) > limit:
            raise too_large(given.name, limit)
        wanted = self._case.path.with_name(safe_stem(given.stem) + given.suffix.lower())
        self._rows(self._folder.free_path(wanted, content).name, content, given.name)
        return self._put(self._folder.add(wanted, content, may_share=True).name)

    def pasted(self, text: str) -> Change:
        """Put a pasted table in the case as rows, or as a file if rows cannot hold all that it says."""
        stem, content = f"{self._case.path.stem}-{self._path[-1] if self._path else ''}", text.encode()
        wanted = self._case.path.with_name(f"{safe_stem(stem)}.csv")
        rows = self._rows(self._folder.free_path(wanted, content).name, content, Message("page.paste.name"))
        return self._put(rows or self._folder.add(wanted, content, may_share=True).name)

    def as_rows(self, name: str) -> Change:
        """Replace the name of a table file by its rows. The file itself stays."""
        if not (rows := self._rows(name, None, name)):
            raise Refused("page.table.stays", file=name, limit=limits.FORM_ROWS)
        return self._put(rows)

    def _rows(self, name: str, content: bytes | None, shown_name: str | Message) -> Any:
        """Return the file's rows, or None if it must stay a file. Raise `Refused` if it cannot be used."""
        (event,) = self._workers.events(partial(_read_upload, self._case, self._path, name, content))
        if "problem" in event:
            code = "page.of-row" if event["row"] else "page.of-column" if event["column"] else "page.of-file"
            raise Refused(code, file=shown_name, **event)
        if rows := event["rows"]:
            self.notice = Message("page.table.taken", count=len(rows), columns=event["columns"])
        return rows

    def _put(self, value: Any) -> Change:
        return {"do": "put", "path": self._path, "value": value}
