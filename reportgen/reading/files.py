"""Opens the files of a case: within its folder, within the limits, and in whatever encoding."""

import codecs
import os
import re
import statistics
import unicodedata
from collections import defaultdict, deque
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.messages import Message
from reportgen.reading import limits
from reportgen.reading.raw import Place, Refusal, Scalar, refuse

if TYPE_CHECKING:
    from reportgen.reading.excerpts import Excerpt

_DEFAULTS_NAMES = ("_defaults.yaml", "_defaults.yml")
_LIKE_DEFAULTS = re.compile(r"_defaults?(\.ya?ml){0,2}(\.txt)?", re.IGNORECASE)
# Accented letters, quotes and the euro sign in UTF-8, which no text in Windows-1252 holds.
_SURELY_UTF8 = re.compile(rb"\xc2[\xa0-\xbf]|\xc3[\x80-\xbf]|\xe2[\x80\x82\x88][\x80-\xbf]")
_URL = re.compile(r"[a-z][a-z0-9+.-]+:", re.IGNORECASE)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_LINE_END = re.compile(r"(\r+\n|\r|\n)")


@dataclass(frozen=True)
class SourceFile:
    """A file as it was when the case was read. `name` is how the case or its defaults call it.

    Of a table, `excerpts` has what each reading took from it.
    """

    path: Path
    name: str
    content: bytes = field(repr=False)
    excerpts: list["Excerpt"] = field(default_factory=list, repr=False, compare=False)


class Reader:
    """Keeps every file that one case reads, and remarks on what was passed over in them.

    It opens nothing outside the folder `within`, and takes the contents of `unsaved` for those files.
    """

    def __init__(self, within: Path | None = None, unsaved: Mapping[Path, bytes] | None = None) -> None:
        self.within = within
        self.unsaved = {absolute(path): content for path, content in (unsaved or {}).items()}
        self.files: dict[Path, SourceFile] = {}
        self.remarks: list[Message] = []
        self.table_rows = 0

    def read(self, path: Path, limit: int, name: str = "") -> bytes:
        key = absolute(path)
        if key not in self.files:
            if self.within and not is_inside(path, self.within):
                raise refuse("input.outside-served", folder=str(self.within))
            content = _limited(self.unsaved[key], limit) if key in self.unsaved else read_bytes(path, limit)
            self.files[key] = SourceFile(key, name or path.name, content)
        return self.files[key].content

    def like_defaults(self, case: Path) -> list[Path]:
        """Those of `named_like_defaults` that it may read, with any that are not saved yet."""
        found = named_like_defaults(case, self.within)
        new = (it for it in self.unsaved if is_defaults_of(it, absolute(case)))
        return sorted({*found, *new}, key=lambda it: (-len(it.parts), it.name))

    def follow(self, reference: Scalar, limit: int) -> tuple[Path, bytes]:
        """A file may refer only to files in or below its own folder."""
        name = reference.strip().replace("\\", "/")
        if _URL.match(name):
            raise refuse("input.url")
        folder = reference.place.file.parent
        if name.startswith("//") or name[1:2] == ":" or not is_inside(folder / name, folder):
            raise refuse("input.outside-folder")
        return folder / name, self.read(folder / name, limit, Path(os.path.normpath(name)).as_posix())

    def remark(self, code: str, /, **values: object) -> None:
        if (remark := Message(code, **values)) not in self.remarks:
            self.remarks.append(remark)


def absolute(path: Path) -> Path:
    """Without `..`, but with symbolic links as they are: a linked case belongs to the link's folder."""
    return Path(os.path.normpath(path.absolute()))


def is_inside(path: Path, folder: Path) -> bool:
    """Wherever symbolic links lead."""
    try:
        return path.resolve().is_relative_to(folder.resolve())
    except (OSError, RuntimeError, ValueError):
        return False


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        # A pipe or a device would block or never end.
        if not path.is_file():
            raise refuse("input.no-file", name=str(path))
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise refuse("input.unreadable", reason=error.strerror) from error
    return _limited(content, limit)


def _limited(content: bytes, limit: int) -> bytes:
    if len(content) > limit:
        raise refuse("input.file-too-large", limit=limit / limits.MEGABYTE)
    return content


def defaults_files(case: Path) -> list[Path]:
    """The defaults that hold for a case, nearest first."""
    return [path for path in named_like_defaults(case) if is_defaults(path)]


def is_defaults(path: Path) -> bool:
    """In any letter case, as on the shared drive where it may have been named."""
    return path.name.lower() in _DEFAULTS_NAMES


def is_defaults_of(path: Path, case: Path) -> bool:
    """It stands in the case's folder or in one above."""
    return is_defaults(path) and path.parent in case.parents


def named_like_defaults(case: Path, within: Path | None = None) -> list[Path]:
    """The defaults, and near misses such as the `_defaults.yaml.txt` that Notepad saves."""
    found = []
    for folder in (it for it in absolute(case).parents if not within or is_inside(it, within)):
        try:
            names = sorted(filter(_LIKE_DEFAULTS.fullmatch, os.listdir(folder)))  # noqa: PTH208
        except OSError:
            names = [name for name in _DEFAULTS_NAMES if os.path.lexists(folder / name)]
        found += [folder / name for name in names]
    return found


def defaults_above(folder: Path) -> list[Path]:
    """Found without opening or listing anything."""
    paths = (it / name for it in absolute(folder).parents for name in _DEFAULTS_NAMES)
    return list(filter(os.path.lexists, paths))


def _decode_mixed(content: bytes) -> str:
    """A UTF-8 file to which an older editor has added text in Windows-1252."""
    text = content.decode("utf-8", "surrogateescape")
    return re.sub(
        "[\udc80-\udcff]+", lambda run: run[0].encode("utf-8", "surrogateescape").decode("cp1252"), text
    )


def decode(content: bytes, path: Path) -> str:
    """Text with plain line ends, from UTF-8, UTF-16 or Windows-1252."""
    return plain_text(_decoded(content, path)[0])


def plain_line_ends(text: str) -> str:
    return re.sub(r"\r+\n|\r", "\n", text)


def plain_text(text: str) -> str:
    """As it would be read from a file. A browser's text may hold half a character, which no file can."""
    text = re.sub("[\ud800-\udfff]", "\N{REPLACEMENT CHARACTER}", _without_marks(text))
    return unicodedata.normalize("NFC", plain_line_ends(text))


def _without_marks(text: str) -> str:
    # Old Windows tools end a file with Ctrl-Z, and some write the byte-order mark twice.
    return text.lstrip("\ufeff").rstrip("\x1a")


def encode_like(text: str, original: bytes, path: Path) -> bytes:
    """With the encoding and line ends of `original`; in UTF-8 if that would not read back the same."""
    text = plain_text(text)
    try:
        before, encoding = _decoded(original, path)
    except Refusal:
        return text.encode()
    if text == plain_text(before):
        return original
    written = "\ufeff" * before.startswith("\ufeff") + _with_lines_of(_without_marks(before), text)
    for name in (encoding, "utf-8"):
        with suppress(UnicodeError, Refusal):
            if decode(content := written.encode(name), path) == text:
                return content
    return text.encode()


def _with_lines_of(before: str, text: str) -> str:
    """A line that `before` has too keeps its end and its way of writing accents. Others get the usual end."""
    pieces = _LINE_END.split(before)
    usual = statistics.mode(pieces[1::2] or ["\n"])
    old: dict[str, deque[str]] = defaultdict(deque)
    for line, end in zip(pieces[::2], pieces[1::2], strict=False):
        old[unicodedata.normalize("NFC", line)].append(line + end)
    *lines, last = text.split("\n")
    return "".join(old[it].popleft() if old.get(it) else it + usual for it in lines) + last


def _decoded(content: bytes, path: Path) -> tuple[str, str]:
    """The text as it stands, and its encoding."""
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not encodings and content[:200].count(0) > len(content[:200]) // 4:
        encodings = ["utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"]
    for encoding in encodings or ("utf-8", "cp1252"):
        try:
            is_mixed = encoding == "cp1252" and _SURELY_UTF8.search(content)
            text = _decode_mixed(content) if is_mixed else content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text, "utf-8" if is_mixed else encoding
    raise refuse("input.encoding", Place(path))
