"""When a node or an element gets another name, what refers to it follows."""

from collections.abc import Iterator

from reportgen.editing.edits import Put, edited
from reportgen.editing.parts import Outline, Part, names_of
from reportgen.reading.raw import KeyPath, normal_key


def following(before: Outline, after: Outline, path: KeyPath) -> Outline:
    """`after` has a new value at `path`. Nothing follows a name that is empty, or that another has too."""
    if path[4:5] not in (("name",), ("equipment",)):
        return after
    old, new = before.root.find(path), after.root.find(path)
    owner, items = after.root.find(path[:2]), after.root.find(path[:3])
    if not (old and new and owner and items and old.text and new.text):
        return after
    taken = [name for it in items.children.values() for name in set(map(normal_key, names_of(it)))]
    if taken.count(normal_key(new.text)) != 1 or normal_key(old.text) in taken:
        return after
    if path[2] in ("nodes", "links"):
        return edited(after, list(_in_network(owner, old.text, new.text, path[2] == "nodes")))
    for changes in (it for it in owner.walk() if it.shape == "by-name" and path[2] == "route"):
        after = _with_key(after, changes.path, old.text, new.text)
    return after


def _in_network(network: Part, old: str, new: str, is_node: bool) -> Iterator[Put]:
    """A link without a name goes by those of its ends."""
    names = {old.casefold(): new}
    links = network.children.get("links")
    for link in links.children.values() if links and is_node else ():
        ends = {key: link.text_of(key) for key in ("from", "to")}
        renamed = {key: new for key, it in ends.items() if it.casefold() == old.casefold()}
        yield from (Put((*link.path, key), new) for key in renamed)
        if renamed and not link.gives("name"):
            names["-".join(ends.values()).casefold()] = "-".join((ends | renamed).values())
    for part in network.walk():
        if part.path[-2] in ("open", "closed") and part.text.casefold() in names:
            yield Put(part.path, names[part.text.casefold()])


def _with_key(outline: Outline, path: KeyPath, old: str, new: str) -> Outline:
    changes = outline.root.find(path)
    for key, part in changes.children.items() if changes else ():
        if normal_key(str(key)) == normal_key(old) and part.node and part.node.is_written:
            return outline.changed(outline.source.rename(part.node, new))
    return outline
