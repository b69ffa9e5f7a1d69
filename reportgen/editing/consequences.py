"""Makes an edit that the user asks for, with all that must change along with it."""

from collections.abc import Iterator

from reportgen.editing.edits import Edit, Put, Remove, edited
from reportgen.editing.parts import Outline, Part, names_of
from reportgen.messages import Message
from reportgen.reading.raw import KeyPath, normal_key

# These keys decide which other keys their section has.
_TYPE_KEYS = ("type", "pump")


def with_consequences(before: Outline, edit: Edit, notices: list[Message]) -> Outline:
    """Return the case after the edit and all that follows from it. A key that is lost adds a notice."""
    after = edited(before, [edit])
    if isinstance(edit, Put) and edit.path[4:5] in (("name",), ("equipment",)):
        after = _with_references_updated(before, after, edit.path)
    if edit.path[0] == "lines" and edit.path[2:3] == ("measurements",):
        after = _with_calibration(before, after, edit.path)
    if edit.path[-1] in _TYPE_KEYS:
        after = _without_unfit_keys(before, after, edit.path, notices)
    return after


def _with_references_updated(before: Outline, after: Outline, path: KeyPath) -> Outline:
    """Update what refers to the node, link or element whose name is at `path`.

    Nothing is updated if the old or the new name is empty, or if another item has it too.
    """
    old, new = before.root.find(path), after.root.find(path)
    owner, items = after.root.find(path[:2]), after.root.find(path[:3])
    if not (old and new and owner and items and old.text and new.text):
        return after
    taken = [name for item in items.children.values() for name in set(map(normal_key, names_of(item)))]
    if taken.count(normal_key(new.text)) != 1 or normal_key(old.text) in taken:
        return after
    if path[2] in ("nodes", "links"):
        return edited(after, list(_edits_in_network(owner, old.text, new.text, path[2] == "nodes")))
    for part in owner.walk():
        if path[2] == "route" and part.shape == "by-name":
            after = _with_key_renamed(after, part.path, old.text, new.text)
    return after


def _edits_in_network(network: Part, old: str, new: str, is_node: bool) -> Iterator[Put]:
    new_names = {old.casefold(): new}
    links = network.children.get("links")
    for link in links.children.values() if links and is_node else ():
        ends = {key: link.text_of(key) for key in ("from", "to")}
        renamed = {key: new for key, node in ends.items() if node.casefold() == old.casefold()}
        yield from (Put((*link.path, key), new) for key in renamed)
        # A link without a name goes by the names of its ends.
        if renamed and not link.gives("name"):
            new_names["-".join(ends.values()).casefold()] = "-".join((ends | renamed).values())
    for part in network.walk():
        if part.path[-2] in ("open", "closed") and part.text.casefold() in new_names:
            yield Put(part.path, new_names[part.text.casefold()])


def _with_key_renamed(outline: Outline, path: KeyPath, old: str, new: str) -> Outline:
    changes = outline.root.find(path)
    for key, part in changes.children.items() if changes else ():
        if normal_key(str(key)) == normal_key(old) and part.node and part.node.is_written:
            return outline.changed(outline.source.rename(part.node, new))
    return outline


def _with_calibration(before: Outline, after: Outline, path: KeyPath) -> Outline:
    """Switch `calibrate` on with a line's first reading, and remove it with its last.

    A line that already says how it is calibrated keeps that.
    """
    old, line = before.root.find(path[:2]), after.root.find(path[:2])
    if not (old and line) or old.gives("measurements") == line.gives("measurements"):
        return after
    switch = (*line.path, "calibrate")
    if not line.gives("measurements"):
        return edited(after, [Remove(switch)])
    fluid = line.children.get("fluid") or after.root.find(("line_defaults", "fluid"))
    if line.gives("calibrate") or (fluid and fluid.gives("calibrated_by")):
        return after
    return edited(after, [Put(switch, after.spelling.term("switch", "true"))])


def _without_unfit_keys(before: Outline, after: Outline, path: KeyPath, notices: list[Message]) -> Outline:
    """Drop the keys that a section's new type lacks, such as the dry matter when slurry becomes water."""
    old, new = before.root.find(path[:-1]), after.root.find(path[:-1])
    if not (old and new and new.text_of(str(path[-1]))):
        return after
    keys = [key for key in old.children if key in old.slots and key not in new.slots]
    if not keys:
        return after
    notices.append(Message("page.keys-dropped", keys=[after.key(str(key), "") for key in keys]))
    dropped = edited(before, [Remove((*old.path, key)) for key in keys])
    return edited(dropped, [Put(path, new.text_of(str(path[-1])))])
