"""What a line or network takes from defaults and table files, to be copied in before it is changed."""

from pathlib import Path
from typing import Any

from reportgen.case.model import Case
from reportgen.editing.edits import Edit, Put
from reportgen.editing.parts import Outline, Part
from reportgen.editing.remedies.places import Unwritable
from reportgen.editing.syntax import Data, Node
from reportgen.editing.tables import rows_of, table_of
from reportgen.reading.files import Reader, absolute
from reportgen.reading.raw import Keys
from reportgen.reading.tables import Table

# A line has these from its defaults as a whole, or not at all.
_INHERITED = ("route", "range", "situations", "alternatives", "accepted")
_TABLES = ("nodes", "links")


def with_borrowed(
    outline: Outline, entry: Part, loaded: Case, case: Path, reader: Reader
) -> tuple[Part, list[Put]]:
    """The entry as if it had those keys itself, and the edits that would make it so."""
    kind, at = entry.path
    read: Keys = loaded.origin.raw[str(kind)][at]
    borrowed: dict[str, Any] = {}
    for key in _INHERITED:
        if read.has(key) and not entry.gives(key):
            borrowed[key] = _as_written(read[key], case)
    for key in (it for it in _TABLES if entry.gives(it) and entry.children[it].shape == "value"):
        # A reader of its own, since one counts the rows and keeps the remarks of all that it has read.
        table = table_of(entry, key, entry.text_of(key), case, Reader(reader.within, reader.unsaved))
        if rows := rows_of(table, entry, key):
            borrowed[key] = rows
    if not borrowed or not (node := entry.in_full or entry.node):
        return entry, []
    replaced = [entry.children[key].node for key in borrowed if key in entry.children]
    own = {it.key: it.data() for it in node.children if it not in replaced}
    whole = outline.part(entry.path, entry.slot, Node.of(own | borrowed))
    return whole, [Put((*entry.path, key), it) for key, it in borrowed.items()]


def with_needed(borrowed: list[Put], edits: list[Edit]) -> list[Edit]:
    """The edits, after those that copy in what they change."""
    return [*(put for put in borrowed if any(edit.path[:3] == put.path for edit in edits)), *edits]


def _as_written(value: Any, case: Path) -> Data:
    if isinstance(value, Table):
        file, folder = absolute(value.place.file), absolute(case).parent
        if not file.is_relative_to(folder):
            raise Unwritable
        return file.relative_to(folder).as_posix()
    if isinstance(value, dict):
        return {key: _as_written(it, case) for key, it in value.items()}
    return [_as_written(it, case) for it in value] if isinstance(value, list) else str(value)
