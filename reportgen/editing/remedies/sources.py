"""Copies what a line or network takes from defaults and table files into the case, so that it can change."""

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

# A line takes each of these keys from its defaults as a whole, or not at all.
_INHERITED = ("route", "range", "situations", "alternatives", "accepted")
_TABLES = ("nodes", "links")


def with_borrowed(
    outline: Outline, entry: Part, loaded: Case, case: Path, reader: Reader
) -> tuple[Part, list[Put]]:
    """Return the entry as if it gave the inherited keys and table rows itself, and the edits for that."""
    kind, index = entry.path
    with_defaults: Keys = loaded.origin.raw[str(kind)][index]
    borrowed: dict[str, Any] = {}
    for key in _INHERITED:
        if with_defaults.has(key) and not entry.gives(key):
            borrowed[key] = _as_written(with_defaults[key], case)
    for key in _TABLES:
        if not entry.gives(key) or entry.children[key].shape != "value":
            continue
        # Each table gets a new reader, since a reader adds up the rows and remarks of all that it has read.
        table = table_of(entry, key, entry.text_of(key), case, Reader(reader.within, reader.unsaved))
        if rows := rows_of(table, entry, key):
            borrowed[key] = rows
    if not borrowed or not (node := entry.in_full or entry.node):
        return entry, []
    replaced = [entry.children[key].node for key in borrowed if key in entry.children]
    given = {child.key: child.data() for child in node.children if child not in replaced}
    whole = outline.part(entry.path, entry.slot, Node.of(given | borrowed))
    return whole, [Put((*entry.path, key), value) for key, value in borrowed.items()]


def with_needed(borrowed: list[Put], edits: list[Edit]) -> list[Edit]:
    """Return the edits, preceded by those of the `borrowed` ones that copy in something that they change."""
    return [*(put for put in borrowed if any(edit.path[:3] == put.path for edit in edits)), *edits]


def _as_written(value: Any, case: Path) -> Data:
    """Return a value that was read as data for the file `case`. A table becomes the name of its file."""
    if isinstance(value, Table):
        file, folder = absolute(value.place.file), absolute(case).parent
        if not file.is_relative_to(folder):
            raise Unwritable
        return file.relative_to(folder).as_posix()
    if isinstance(value, dict):
        return {key: _as_written(child, case) for key, child in value.items()}
    return [_as_written(item, case) for item in value] if isinstance(value, list) else str(value)
