"""Updates what refers to a node, link or element when that is renamed."""

from collections.abc import Iterator

from reportgen.editing.edits import Put, edited
from reportgen.editing.parts import Outline, Part, names_of
from reportgen.reading.raw import KeyPath, normal_key


def with_references_updated(before: Outline, after: Outline, path: KeyPath) -> Outline:
    """Return `after` with its references updated, if the value that changed at `path` is a name.

    Nothing is updated if the old or the new name is empty, or if another item has it too.
    """
    if path[4:5] not in (("name",), ("equipment",)):
        return after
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
