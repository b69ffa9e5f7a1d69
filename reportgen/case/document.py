"""Read one case file or defaults file, and give its keys the names that the model has for them."""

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

# Under these keys a file picks names from a list, which shows the language of its choices.
_KEYS_WITH_CHOICES = ("type", "fluid", "pump", "drive", "material", "fittings", "route")
_TOP_LEVEL_LISTS = (("lines",), ("networks",), ("drains",))


def read_document(text: str, path: Path) -> tuple[Keys, list[Finding]]:
    """Return the file's keys under the model's names, and the faults that did not stop the reading."""
    written, findings = read_yaml(text, path)
    translator = _KeyTranslator()
    document: Keys = translator.translate(
        written if is_defaults(path) else nested_case(written), (Case,), (), ""
    )
    document.style = Spelling(keys=translator.keys, choices=translator.choices)
    return document, findings + translator.findings


def _is_variant(path: KeyPath) -> bool:
    return len(path) > 1 and path[-2] in VARIANT_LIMITS


class _KeyTranslator:
    """A copier of a raw tree that renames the keys, and notes how the file spelt its keys and choices."""

    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self.keys: dict[str, str] = {}
        self.choices: set[str] = set()
        # What a YAML alias shares stays shared, so that a table in it is read once. Each original is kept
        # with its copy, or another node could get its id.
        self._copies: dict[tuple[int, Kinds], tuple[Any, Any]] = {}

    def translate(self, node: Any, kinds: Kinds, path: KeyPath, parent: str) -> Any:
        """Return the copy of a node that stands under the key `parent` and may be any of `kinds`."""
        if isinstance(node, Scalar) and parent in _KEYS_WITH_CHOICES:
            self.choices.add(node.strip("0123456789x× "))
        if isinstance(node, Scalar) or not kinds:
            return node
        if (id(node), kinds) not in self._copies:
            self._copies[id(node), kinds] = node, self._copy(node, kinds, path, parent)
        return self._copies[id(node), kinds][1]

    def _copy(self, node: Items | Keys, kinds: Kinds, path: KeyPath, parent: str) -> Items | Keys:
        if isinstance(node, Items):
            items = (self.translate(item, kinds, (*path, index), parent) for index, item in enumerate(node))
            return Items(node.place, items)
        if path[-1:] == ("prices",):
            # These keys are the user's own names of items.
            return node
        is_route = path[-1:] == ("route",)
        if path in _TOP_LEVEL_LISTS or (is_route and not _is_variant(path[:-1])):
            # This is a list of one entry that lacks its dash.
            return Items(node.place, [self._copy(node, kinds, (*path, 0), parent)])
        if not is_route:
            return self._section(node, kinds, path, parent)
        # A situation or an alternative changes the elements of a route by their names.
        by_name = node.without()
        for name, changes in node.items():
            by_name[name] = self.translate(changes, ELEMENTS, (*path, name), parent)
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
            if key in known:
                if keys.written.get(key):
                    self.keys.setdefault(key, keys.written[key])
                keys[key] = self.translate(written[word], known[key], (*path, key), key)
        return keys
