"""When a node or an element gets another name, what refers to it follows."""

from collections.abc import Iterator

from reportgen.editing.edits import Put, edited
from reportgen.editing.parts import Outline, Part, names_of
from reportgen.reading.raw import KeyPath, normal_key


def following(before: Outline, after: Outline, path: KeyPath) -> Outline:
    """`after` has a new value at `path`. Nothing follows a name that is empty, or that another has too."""
    old, new = before.root.find(path), after.root.find(path)
    named = path[: max((at for at, it in enumerate(path) if isinstance(it, int)), default=0) + 1]
    if not (old and new and old.text and new.text and path[len(named) :][:1] in (("name",), ("equipment",))):
        return after
    siblings = after.root.find(named[:-1])
    taken = (
        [normal_key(it) for each in siblings.children.values() for it in set(names_of(each))]
        if siblings
        else []
    )
    if taken.count(normal_key(new.text)) != 1 or normal_key(old.text) in taken:
        return after
    owner = after.root.find(named[:2])
    if owner and named[0] == "networks" and len(named) == 4 and named[2] != "situations":
        return edited(after, list(_in_network(owner, old.text, new.text, named[2] == "nodes")))
    if owner and named[0] == "lines" and named[2:3] == ("route",) and len(named) == 4:
        for changes in [it.path for it in owner.walk() if it.shape == "by-name"]:
            after = _with_key(after, changes, old.text, new.text)
    return after


def _in_network(network: Part, old: str, new: str, is_node: bool) -> Iterator[Put]:
    """A link without a name goes by those of its ends."""
    names = {old.casefold(): new}
    links = network.children.get("links")
    for link in links.children.values() if links and is_node else ():
        ends = [link.text_of(it) for it in ("from", "to")]
        renamed = [new if it.casefold() == old.casefold() else it for it in ends]
        yield from (
            Put((*link.path, it), new)
            for it, a, b in zip(("from", "to"), ends, renamed, strict=True)
            if a != b
        )
        if renamed != ends and not link.gives("name"):
            names["-".join(ends).casefold()] = "-".join(renamed)
    for part in network.walk():
        if part.path[-2] in ("open", "closed") and part.text.casefold() in names:
            yield Put(part.path, names[part.text.casefold()])


def _with_key(outline: Outline, path: KeyPath, old: str, new: str) -> Outline:
    changes = outline.root.find(path)
    for key, part in changes.children.items() if changes else ():
        if normal_key(str(key)) == normal_key(old) and part.node and part.node.is_written:
            return outline.changed(outline.source.rename(part.node, new))
    return outline
