"""One case file or defaults file, with its keys under the names that the model has for them."""

from pathlib import Path
from typing import Any

from reportgen.case.line import Line
from reportgen.case.model import Case
from reportgen.case.nesting import nested_case, nested_element, nested_line
from reportgen.case.outline import ELEMENTS, Kinds, keys_of
from reportgen.case.variants import VARIANT_LIMITS
from reportgen.language.terms import Spelling, name_for
from reportgen.messages import Message
from reportgen.reading.files import is_defaults
from reportgen.reading.raw import Finding, Items, KeyPath, Keys, Scalar
from reportgen.reading.yaml_reader import read_yaml

# Under these a file names things from a list, which shows the language in which it chooses.
_CHOSEN = ("type", "fluid", "pump", "drive", "material", "fittings", "route")
_LISTS = (("lines",), ("networks",), ("drains",))


def read_document(text: str, path: Path) -> tuple[Keys, list[Finding]]:
    """With the faults that did not stop the reading."""
    written, findings = read_yaml(text, path)
    respeller = _Respeller()
    document: Keys = respeller.node(written if is_defaults(path) else nested_case(written), (Case,), (), "")
    document.style = Spelling(keys=respeller.keys, choices=respeller.choices)
    return document, findings + respeller.findings


def _is_variant(path: KeyPath) -> bool:
    return len(path) > 1 and path[-2] in VARIANT_LIMITS


class _Respeller:
    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self.keys: dict[str, str] = {}
        self.choices: set[str] = set()
        # What an alias shares stays shared, so that a table in it is read once. Each original is kept
        # with its copy, or another node could get its id.
        self._done: dict[tuple[int, Kinds], tuple[Any, Any]] = {}

    def node(self, node: Any, kinds: Kinds, path: KeyPath, parent: str) -> Any:
        if isinstance(node, Scalar) and parent in _CHOSEN:
            self.choices.add(node.strip("0123456789x× "))
        if isinstance(node, Scalar) or not kinds:
            return node
        if (id(node), kinds) not in self._done:
            self._done[id(node), kinds] = node, self._copy(node, kinds, path, parent)
        return self._done[id(node), kinds][1]

    def _copy(self, node: Items | Keys, kinds: Kinds, path: KeyPath, parent: str) -> Items | Keys:
        if isinstance(node, Items):
            return Items(
                node.place, (self.node(it, kinds, (*path, at), parent) for at, it in enumerate(node))
            )
        if path[-1:] == ("prices",):
            return node
        is_route = path[-1:] == ("route",)
        if path in _LISTS or (is_route and not _is_variant(path[:-1])):
            # Its one entry lacks the dash.
            return Items(node.place, [self._copy(node, kinds, (*path, 0), parent)])
        if not is_route:
            return self._section(node, kinds, path, parent)
        # A situation or an alternative changes the elements of a route by their names.
        by_name = node.without()
        by_name.update({name: self.node(it, ELEMENTS, (*path, name), parent) for name, it in node.items()})
        return by_name

    def _section(self, written: Keys, kinds: Kinds, path: KeyPath, parent: str) -> Keys:
        if kinds == ELEMENTS:
            written = nested_element(written)
        elif kinds == (Line,) and path != ("line_defaults",):
            written = nested_line(written, _is_variant(path))
        known, keys = keys_of(kinds), Keys(written.place)
        for word in written:
            key = name_for(word, "key", known, parent) or word
            if key in keys and (word in written.merged or not written.has(word)):
                continue
            if keys.has(key):
                problem = Message("input.same-key", first=keys.spelling(key), line=keys.places[key].line)
                seen = str(written[word]) if isinstance(written[word], Scalar) else None
                self.findings.append(Finding((*path, word), problem, written.places[word], seen))
                continue
            keys.take(written, word, key)
            if key in known and keys.written.get(key):
                self.keys.setdefault(key, keys.written[key])
            if key in known:
                keys[key] = self.node(written[word], known[key], (*path, key), key)
        return keys
