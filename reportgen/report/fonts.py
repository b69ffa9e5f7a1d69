"""Provides the fonts of the PDF, and a stand-in for each character that they lack."""

import importlib.util
import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import takewhile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from reportgen.messages import Message, some
from reportgen.reading.drawings import SVG, data_in, data_url

# matplotlib ships these, so the PDF does not depend on the fonts of the machine.
_FACES = (
    ("Dossier Sans", "normal", "normal", "DejaVuSans.ttf"),
    ("Dossier Sans", "bold", "normal", "DejaVuSans-Bold.ttf"),
    ("Dossier Serif", "normal", "normal", "STIXGeneral.ttf"),
    ("Dossier Serif", "bold", "normal", "STIXGeneralBol.ttf"),
    ("Dossier Serif", "normal", "italic", "STIXGeneralItalic.ttf"),
)
FONT_FACES = "".join(
    f'@font-face{{font-family:"{family}";font-weight:{weight};font-style:{style};src:url("font:{file}")}}'
    for family, weight, style, file in _FACES
)
# This fontconfig file hides the fonts of the machine.
FONTCONFIG = Path(__file__).with_name("fonts.conf")
# A font is one of ours, or needs none of the machine's, if its name holds one of these words.
_BUILT_IN = ("Dossier", "system-ui", "inherit")
STAND_IN = "\N{WHITE SQUARE}"
_UNUSUAL = re.compile(r"[^\t\n\r -~]")
# Variation selectors and tags only change the look of the character before them.
_UNSEEN = re.compile("[\u180b-\u180f\ufe00-\ufe0f\U000e0000-\U000e01ef]")


def font_files() -> dict[str, Path]:
    spec = importlib.util.find_spec("matplotlib")
    assert spec and spec.origin
    folder = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"
    return {f"font:{face[3]}": folder / face[3] for face in _FACES}


def asks_for_other_fonts(page: Element) -> bool:
    """Tell whether any style in the page names a font of the machine as its first choice."""
    fonts: list[str] = []
    for element in page.iter():
        fonts += _first_fonts((element.text or "") if element.tag == "style" else element.get("style", ""))
        if family := element.get("font-family"):
            fonts += _first_fonts(f"font-family: {family}")
    return not all(any(word in font for word in _BUILT_IN) for font in fonts)


def _first_fonts(css: Any) -> Iterator[str]:
    """Yield the value of each `font` and `font-family` declaration, up to its first comma."""
    import tinycss2

    for node in tinycss2.parse_blocks_contents(css):
        if node.type == "declaration" and node.lower_name in ("font", "font-family"):
            yield tinycss2.serialize(takewhile(lambda token: token != ",", node.value))
        elif node.type.endswith("rule") and node.content:
            yield from _first_fonts(node.content)


@cache
def characters_in(file: Path) -> frozenset[int]:
    from fontTools.ttLib import TTFont

    with TTFont(file, lazy=True) as font:
        return frozenset(font.getBestCmap())


@cache
def is_printable(character: str) -> bool:
    """Tell whether any face has the character. A font's private-use characters are not what a user means."""
    if unicodedata.category(character) in ("Co", "Cc", "Cn", "Zl", "Zp"):
        return False
    return any(ord(character) in characters_in(file) for file in font_files().values())


class StandIns:
    """Replaces the characters that the fonts lack, and collects them in `lacking`.

    PDF/A forbids the empty box that a font would print by itself.
    """

    def __init__(self) -> None:
        self.lacking: set[str] = set()

    def put_in(self, page: Element) -> None:
        """Replace them throughout the page. The title and author in its head are not drawn, and are kept."""
        title = page.find("head/title")
        for element in page.iter():
            if element is title or element.tag == "meta":
                continue
            if isinstance(element.tag, str):
                element.text = element.text and self._in_text(element.text)
            element.tail = element.tail and self._in_text(element.tail)
            for name, value in element.items():
                replaced = self._in_picture(value) if value.startswith("data:") else self._in_text(value)
                element.set(name, replaced)

    def remarks(self, in_print: bool) -> list[Message]:
        """Name the lacking characters. Unless the remark is `in_print`, it shows the characters too."""
        names = [_character_name(character, in_print) for character in sorted(self.lacking)]
        return [Message("pdf.stand-in", sign=STAND_IN, characters=some(names))] if names else []

    def _in_text(self, text: str) -> str:
        return _UNUSUAL.sub(lambda match: self._printed(match[0]), text)

    def _printed(self, character: str) -> str:
        if is_printable(character):
            return character
        if character.isspace():
            return " "
        if unicodedata.category(character) == "Cf" or _UNSEEN.match(character):
            return ""
        self.lacking.add(character)
        return STAND_IN

    def _in_picture(self, url: str) -> str:
        """Return the `data:` URL with stand-ins in the text of an SVG, and of the SVGs that it embeds."""
        try:
            if not url.startswith(f"data:{SVG}") or not (data := data_in(url)):
                return url
            drawing = ElementTree.fromstring(data[1])
        except (ValueError, ElementTree.ParseError):
            return url
        original = ElementTree.tostring(drawing)
        for element in drawing.iter():
            element.text = element.text and self._in_text(element.text)
            element.tail = element.tail and self._in_text(element.tail)
            element.attrib = {name: self._in_picture(value) for name, value in element.items()}
        changed = ElementTree.tostring(drawing)
        return url if changed == original else data_url(SVG, changed)


def _character_name(character: str, in_print: bool) -> str:
    code, name = f"U+{ord(character):04X}", unicodedata.name(character, "")
    if not name:
        return code
    if not in_print:
        return f"{character} ({code})"
    # An ideograph has only its number for a name.
    return code if name.endswith(code[2:]) else f"{code} ({name.lower()})"
