"""Turns the bytes of a file into text, and edited text back into bytes of the same kind."""

import re
import statistics
import unicodedata
from collections import defaultdict, deque
from contextlib import suppress
from itertools import product
from pathlib import Path

import chardet

from reportgen.reading.raw import Place, Refusal, refuse

_BOM = "\ufeff"
_ENCODINGS = ("utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
# These codecs add no byte-order mark of their own.
_SAVED_AS = ("utf-8", "cp1252", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
# These are accented letters, quotes, the euro sign and the byte-order mark in UTF-8, which no text in
# Windows-1252 holds.
_SURELY_UTF8 = re.compile(rb"\xc2[\xa0-\xbf]|\xc3[\x80-\xbf]|\xe2[\x80\x82\x88][\x80-\xbf]|\xef\xbb\xbf")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_LINE_END = re.compile(r"(\r+\n|\r|\n)")


def decode(content: bytes, path: Path) -> str:
    """Return the plain text of a file in UTF-8, UTF-16 or Windows-1252."""
    return plain_text(_text_of(content, path))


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


def _text_of(content: bytes, path: Path) -> str:
    detected = chardet.detect(content, include_encodings=_ENCODINGS, compat_names=False)
    encoding = detected["encoding"] or "utf-8"
    may_be_mixed = encoding == "utf-8" or (encoding == "cp1252" and _SURELY_UTF8.search(content))
    with suppress(UnicodeDecodeError):
        text = _decode_mixed(content) if may_be_mixed else content.decode(encoding)
        if "\0" not in text:
            return text
    raise refuse("input.encoding", Place(path))


def _decode_mixed(content: bytes) -> str:
    """Return the text of a UTF-8 file to which an older editor may have added words in Windows-1252.

    No library reads all such files: chardet and charset-normalizer pick one encoding for the whole, and
    Beautiful Soup and ftfy garble some accents.
    """
    text = content.decode("utf-8", "surrogateescape")
    return _STRAY_BYTE.sub(lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252"), text)


def encode_like(text: str, original: bytes, path: Path) -> bytes:
    """Return the text in the encoding and line ends of `original`, or in UTF-8 if that would change it."""
    text = plain_text(text)
    with suppress(Refusal):
        old_text = _text_of(original, path)
        if text == plain_text(old_text):
            return original
        text_with_ends = _with_old_lines(text, _without_marks(old_text))
        with suppress(UnicodeError, Refusal):
            mark, encoding = _mark_and_encoding(original, old_text)
            content = (mark + text_with_ends).encode(encoding)
            if decode(content, path) == text:
                return content
        return text_with_ends.encode()
    return text.encode()


def _mark_and_encoding(content: bytes, text: str) -> tuple[str, str]:
    """Return the byte-order mark and the codec that turn the text into these bytes. Mixed text gets UTF-8."""
    for mark, encoding in product(("", _BOM), _SAVED_AS):
        with suppress(UnicodeError):
            if (mark + text).encode(encoding) == content:
                return mark, encoding
    return "", "utf-8"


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
