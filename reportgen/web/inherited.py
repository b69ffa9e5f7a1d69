"""What holds for a key that a case leaves out, because its defaults or the line that it changes give it."""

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

# A file gets each missing key of these from its defaults, and any other section whole or not at all.
_MERGED: tuple[KeyPath, ...] = ((), ("project",), ("contractor",), ("line_defaults",))
_NOT_FOR_NETWORKS = ("flow", "volume", "situations")


@lru_cache(maxsize=8)
def read_only(text: str) -> Part:
    """The root of a file that is not edited here, and so may have anchors or be of any size."""
    empty = Outline(Source(""), DEFAULT_LANGUAGE)
    return empty.part((), empty.root.slot, Node.of(cast(Data, read_yaml(text, Path())[0])))


class Inherited:
    """`defaults` are the roots of the files of defaults, nearest first."""

    def __init__(self, root: Part, defaults: Sequence[Part]) -> None:
        self._root, self._defaults = root, defaults

    def of(self, part: Part) -> Part | None:
        return part.base or next(filter(None, self._candidates(part.path)), None)

    def text_of(self, part: Part) -> str:
        """A situation or an alternative must have a name of its own."""
        is_own = len(part.path) > 2 and part.path[-3] in VARIANT_LIMITS and part.path[-1] == "name"
        return found.text if (found := self.of(part)) and not is_own else ""

    def _candidates(self, path: KeyPath) -> list[Part | None]:
        if len(path) > 4 and path[0] == "lines" and path[2] in VARIANT_LIMITS:
            return self._candidates((*path[:2], *path[4:]))
        of_line = path[:1] in (("lines",), ("networks",)) and len(path) > 2
        merged = path[:2] if of_line else path[:1] if path[:1] in _MERGED and path[1:] else ()
        whole = self._root.find(path[: len(merged) + 1])
        if len(path) > len(merged) + 1 and whole and whole.is_given:
            return []
        if of_line and path[0] == "networks" and path[2] in _NOT_FOR_NETWORKS:
            return []
        roots = [self._root, *self._defaults] if of_line else self._defaults
        found = (it.find(("line_defaults", *path[2:]) if of_line else path) for it in roots)
        return [it for it in found if it and it.is_given]
