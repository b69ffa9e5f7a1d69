"""The fonts of the PDF, and a stand-in for each character that they lack."""

import importlib.util
import re
import unicodedata
from functools import cache
from pathlib import Path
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
_ONLY_OURS = Path(__file__).with_name("fonts.conf")
_FIRST_FONT = re.compile(rb"\bfont(?:-family)?\s*[:=]([^,;}>]*)", re.IGNORECASE)
_NO_OTHER_FONT = re.compile(rb"Dossier|system-ui|inherit")
STAND_IN = "\N{WHITE SQUARE}"
_UNUSUAL = re.compile(r"[^\t\n\r -~]")
# Variation selectors and tags, which only change the look of the character before them.
_UNSEEN = re.compile("[\u180b-\u180f\ufe00-\ufe0f\U000e0000-\U000e01ef]")
_SVG_TEXT_OR_PICTURE = re.compile(rf"(?P<picture>data:{re.escape(SVG)};base64,[^\"']*)|>[^<]+")


def font_files() -> dict[str, Path]:
    spec = importlib.util.find_spec("matplotlib")
    assert spec and spec.origin
    folder = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"
    return {f"font:{face[3]}": folder / face[3] for face in _FACES}


def settings_for(templates: Path | None) -> dict[str, str]:
    """Those that hide the machine's fonts, unless an office's own templates ask for one of them."""
    own = [it for kind in ("css", "html", "svg") for it in templates.rglob(f"*.{kind}")] if templates else []
    asked = (font for it in own if it.is_file() for font in _FIRST_FONT.findall(it.read_bytes()))
    return {"FONTCONFIG_FILE": str(_ONLY_OURS)} if all(map(_NO_OTHER_FONT.search, asked)) else {}


@cache
def printable_characters() -> frozenset[str]:
    """Each face falls back on the others. What a font has for private use is not what the user meant."""
    from fontTools.ttLib import TTFont

    found: set[str] = set()
    for file in font_files().values():
        with TTFont(file, lazy=True) as font:
            found.update(map(chr, font.getBestCmap()))
    return frozenset(it for it in found if unicodedata.category(it) not in ("Co", "Cc", "Cn", "Zl", "Zp"))


class StandIns:
    """PDF/A forbids the empty box that a font prints by itself. `lacking` has what was replaced."""

    def __init__(self) -> None:
        self.lacking: set[str] = set()

    def put_in(self, page: Element) -> None:
        """The title and the author in its head are not drawn, and stay as they are."""
        title = page.find("head/title")
        for element in (it for it in page.iter() if it is not title and it.tag != "meta"):
            if isinstance(element.tag, str):
                element.text = element.text and self._in_text(element.text)
            element.tail = element.tail and self._in_text(element.tail)
            for name, value in element.items():
                element.set(
                    name, self._in_picture(value) if value.startswith("data:") else self._in_text(value)
                )

    def remarks(self, in_print: bool) -> list[Message]:
        """A terminal may well show the characters themselves."""
        names = [character_name(it, in_print) for it in sorted(self.lacking)]
        return [Message("pdf.stand-in", sign=STAND_IN, characters=some(names))] if names else []

    def _in_text(self, text: str) -> str:
        return _UNUSUAL.sub(lambda found: self._printed(found[0]), text)

    def _printed(self, character: str) -> str:
        if character in printable_characters():
            return character
        if character.isspace():
            return " "
        if unicodedata.category(character) == "Cf" or _UNSEEN.match(character):
            return ""
        self.lacking.add(character)
        return STAND_IN

    def _in_picture(self, url: str) -> str:
        try:
            if not url.startswith(f"data:{SVG}") or not (data := data_in(url)):
                return url
            drawing = data[1].decode()
        except ValueError:
            return url
        changed = _SVG_TEXT_OR_PICTURE.sub(
            lambda found: (self._in_picture if found["picture"] else self._in_text)(found[0]), drawing
        )
        return url if changed == drawing else data_url(SVG, changed.encode())


def character_name(character: str, in_print: bool) -> str:
    code, name = f"U+{ord(character):04X}", unicodedata.name(character, "")
    if not name:
        return code
    if not in_print:
        return f"{character} ({code})"
    # An ideograph has only its number for a name.
    return code if name.endswith(code[2:]) else f"{code} ({name.lower()})"
