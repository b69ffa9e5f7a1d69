"""Writes raw values back as YAML that reads as the same text, without comments or the names of anchors."""

import unicodedata
from typing import Any

import yaml

from reportgen.language.terms import Spelling
from reportgen.reading.raw import Keys
from reportgen.reading.yaml_reader import NOTHING, is_fragile

_TEXT, _LIST, _MAPPING = (f"tag:yaml.org,2002:{name}" for name in ("str", "seq", "map"))
# A list or mapping of at most this many characters goes on one line, between brackets.
_SHORT = 90
# A part of this many characters that stands in several places is written once.
_WORTH_AN_ALIAS = 1000


class _Dumper(yaml.SafeDumper):
    def resolve(self, kind: Any, value: Any, implicit: Any) -> str:
        """Tag every scalar as text, as the reader does, so that `no` and `0110` need no quotes."""
        return {yaml.SequenceNode: _LIST, yaml.MappingNode: _MAPPING}.get(kind, _TEXT)

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def write_double_quoted(self, text: str, split: bool = True) -> None:
        # An accent would join the letter of an escape before it.
        self.allow_unicode = not is_fragile(text) and not any(map(unicodedata.combining, text))
        super().write_double_quoted(text, split)
        self.allow_unicode = True


def yaml_of(document: Keys) -> bytes:
    root, _ = _Nodes(document.style).of(document)
    root.flow_style = False
    text: str = yaml.serialize(root, Dumper=_Dumper, allow_unicode=True, width=1_000_000)
    return text.encode()


class _Nodes:
    def __init__(self, style: Spelling) -> None:
        self._style = style
        self._large: dict[int, tuple[Any, int]] = {}

    def _spelling(self, keys: Keys, key: str) -> str:
        """Return the key as it was written. A level that the file left out gets the language of its keys."""
        return keys.written.get(key) or self._style.key(key)

    def of(self, value: Any) -> tuple[Any, int]:
        """Return the YAML node, and about how many characters it takes."""
        if id(value) in self._large:
            return self._large[id(value)]
        node: Any
        if isinstance(value, str):
            style = (
                '"' if is_fragile(value) or (value and value in NOTHING) else "|" if "\n" in value else None
            )
            node, size = yaml.ScalarNode(_TEXT, str(value), style=style), len(value) + _SHORT * (style == "|")
        else:
            is_keys = isinstance(value, Keys)
            parts = value
            if is_keys:
                parts = [part for key in value for part in (self._spelling(value, key), value[key])]
            children = [self.of(part) for part in parts]
            nodes, size = [child for child, _ in children], sum(length + 2 for _, length in children)
            is_short = size <= _SHORT and all(isinstance(part, str) and "," not in part for part in parts)
            if is_keys:
                node = yaml.MappingNode(_MAPPING, list(zip(nodes[::2], nodes[1::2], strict=True)))
            else:
                node = yaml.SequenceNode(_LIST, nodes)
            node.flow_style = is_short
        if size >= _WORTH_AN_ALIAS:
            self._large[id(value)] = node, size
        return node, size
