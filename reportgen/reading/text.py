"""Turns the bytes of a file into text, and edited text back into bytes of the same kind."""

import re
import statistics
import unicodedata
from collections import defaultdict, deque
from contextlib import suppress
from pathlib import Path

from reportgen.reading.raw import Place, Refusal, refuse

_BOM = "\ufeff"
# UTF-32 comes first, because its byte-order mark starts with that of UTF-16.
_UNICODE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")
# These are accented letters, quotes and the euro sign in UTF-8, which no text in Windows-1252 holds.
_SURELY_UTF8 = re.compile(rb"\xc2[\xa0-\xbf]|\xc3[\x80-\xbf]|\xe2[\x80\x82\x88][\x80-\xbf]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_LINE_END = re.compile(r"(\r+\n|\r|\n)")


def decode(content: bytes, path: Path) -> str:
    """Return the plain text of a file in UTF-8, UTF-16 or Windows-1252."""
    return plain_text(_text_and_encoding(content, path)[0])


def plain_line_ends(text: str) -> str:
    return re.sub(r"\r+\n|\r", "\n", text)


def plain_text(text: str) -> str:
    """Return the text with Unix line ends and composed accents, and without a byte-order mark."""
    # A browser's text may hold half a surrogate pair, which no file can.
    text = re.sub("[\ud800-\udfff]", "\N{REPLACEMENT CHARACTER}", _without_marks(text))
    return unicodedata.normalize("NFC", plain_line_ends(text))


def _without_marks(text: str) -> str:
    # Old Windows tools end a file with Ctrl-Z, and some write the byte-order mark twice.
    return text.lstrip(_BOM).rstrip("\x1a")


def _text_and_encoding(content: bytes, path: Path) -> tuple[str, str]:
    encodings = [name for name in _UNICODE_ENCODINGS if content.startswith(_BOM.encode(name))][:1]
    start = content[:200]
    if not encodings and start.count(0) > len(start) // 4:
        encodings = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ("utf-8", "cp1252"):
        with suppress(UnicodeDecodeError):
            is_mixed = encoding == "cp1252" and _SURELY_UTF8.search(content)
            text = _decode_mixed(content) if is_mixed else content.decode(encoding)
            if "\0" not in text:
                return text, "utf-8" if is_mixed else encoding
    raise refuse("input.encoding", Place(path))


def _decode_mixed(content: bytes) -> str:
    """Return the text of a UTF-8 file to which an older editor has added words in Windows-1252."""
    text = content.decode("utf-8", "surrogateescape")
    return _STRAY_BYTE.sub(lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252"), text)


def encode_like(text: str, original: bytes, path: Path) -> bytes:
    """Return the text in the encoding and line ends of `original`, or in UTF-8 if that would change it."""
    text = plain_text(text)
    with suppress(Refusal):
        old_text, encoding = _text_and_encoding(original, path)
        if text == plain_text(old_text):
            return original
        mark = _BOM if old_text.startswith(_BOM) else ""
        new_text = mark + _with_old_lines(text, _without_marks(old_text))
        for name in (encoding, "utf-8"):
            with suppress(UnicodeError, Refusal):
                if decode(content := new_text.encode(name), path) == text:
                    return content
    return text.encode()


def _with_old_lines(text: str, old_text: str) -> str:
    """Return the text with each unchanged line exactly as it was. New lines get the commonest line end."""
    pieces = _LINE_END.split(old_text)
    usual_end = statistics.mode(pieces[1::2] or ["\n"])
    old_lines: dict[str, deque[str]] = defaultdict(deque)
    for line, end in zip(pieces[::2], pieces[1::2], strict=False):
        old_lines[unicodedata.normalize("NFC", line)].append(line + end)
    *lines, last = text.split("\n")
    ended = (old_lines[line].popleft() if old_lines[line] else line + usual_end for line in lines)
    return "".join(ended) + last
