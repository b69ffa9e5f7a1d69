"""Finds the value of a key that a case leaves out: in its defaults, or in the line that a variant changes."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import cast

from reportgen.case.variants import VARIANT_LIMITS
from reportgen.editing.parts import Outline, Part
from reportgen.editing.splices import Source
from reportgen.editing.syntax import Data, Node
from reportgen.language.catalogues import DEFAULT_LANGUAGE
from reportgen.reading.raw import KeyPath
from reportgen.reading.yaml_reader import read_yaml

# In these sections each missing key comes from the defaults. Any other is inherited whole or not at all.
_MERGED: tuple[KeyPath, ...] = (("project",), ("contractor",), ("line_defaults",))
_NOT_FOR_NETWORKS = ("flow", "volume", "situations")


@lru_cache(maxsize=8)
def read_only(text: str) -> Part:
    """Return the root of a file that is not edited here, and so may have anchors or be of any size."""
    empty = Outline(Source(""), DEFAULT_LANGUAGE)
    return empty.part((), empty.root.slot, Node.of(cast(Data, read_yaml(text, Path())[0])))


class Inherited:
    """What the case at `root` inherits. `defaults` are the roots of the files of defaults, nearest first."""

    def __init__(self, root: Part, defaults: Sequence[Part]) -> None:
        self._root, self._defaults = root, defaults

    def of(self, part: Part) -> Part | None:
        return part.base or self._from_defaults(part.path)

    def text_of(self, part: Part) -> str:
        # A situation or an alternative must have a name of its own.
        if len(part.path) > 2 and part.path[-3] in VARIANT_LIMITS and part.path[-1] == "name":
            return ""
        inherited = self.of(part)
        return inherited.text if inherited else ""

    def _from_defaults(self, path: KeyPath) -> Part | None:
        if len(path) > 4 and path[0] == "lines" and path[2] in VARIANT_LIMITS:
            return self._from_defaults((*path[:2], *path[4:]))
        is_in_line = len(path) > 2 and path[0] in ("lines", "networks")
        if is_in_line and path[0] == "networks" and path[2] in _NOT_FOR_NETWORKS:
            return None
        # At this depth a part is inherited whole, so a case that gives that part inherits nothing in it.
        depth = 3 if is_in_line else 2 if path[:1] in _MERGED else 1
        whole = self._root.find(path[:depth])
        if len(path) > depth and whole and whole.is_given:
            return None
        if is_in_line:
            parts = (root.find(("line_defaults", *path[2:])) for root in (self._root, *self._defaults))
        else:
            parts = (root.find(path) for root in self._defaults)
        return next((part for part in parts if part and part.is_given), None)
