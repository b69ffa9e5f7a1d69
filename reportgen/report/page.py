"""Numbers and collects what the templates print as they run: headings, figures, symbols and sources."""

from dataclasses import dataclass, field
from string import ascii_uppercase
from typing import Any

from markupsafe import Markup

from reportgen.formula.formula import Given, Step
from reportgen.formula.symbols import DEFINITION, Citation, Symbol
from reportgen.language.catalogues import catalogue
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.physics.glossary import SYMBOLS
from reportgen.reading.drawings import SVG, data_url
from reportgen.report import typeset
from reportgen.report.charts.svg import Picture


@dataclass
class Heading:
    number: str
    title: Message | str
    anchor: str
    below: list["Heading"] = field(default_factory=list)


def _letters(count: int) -> str:
    """Return the letters of a chapter: A to Z, then AA, and so on."""
    return _letters((count - 1) // 26) + ascii_uppercase[(count - 1) % 26] if count else ""


class Page:
    """Collects, while the templates run, the headings, symbols and sources that the page turns out to use.

    The client's part has plain headings, and the appendix has lettered chapters. If an own `dossier.html`
    never calls `begin`, all chapters are numbered. `drawn` is the height of the pictures so far, in points.
    """

    def __init__(self, words: Wording, for_print: bool, by_browser: bool = False) -> None:
        self._words, self.for_print, self._by_browser = words, for_print, by_browser
        self._symbols: dict[tuple[str, str], Symbol] = {}
        self._sources = catalogue(words.language, "source")
        self._figures = self._headings = 0
        self._printed: set[tuple[str, int]] = set()
        self.part = ""
        self.drawn = 0.0
        self.chapters: list[Heading] = []
        self.works: list[str] = []

    def begin(self, part: str) -> str:
        """Start the part "client" or "appendix"."""
        self.part = part
        return ""

    def is_first(self, what: str, of: object = None) -> bool:
        """Return True the first time only. What two templates may both print asks this, to appear once."""
        is_new = (what, id(of)) not in self._printed
        self._printed.add((what, id(of)))
        return is_new

    def chapter(self, title: Message | str) -> Heading:
        if self.part == "client":
            return self._heading("", title)
        count = len(self.chapters) + 1
        self.chapters.append(self._heading(_letters(count) if self.part else str(count), title))
        return self.chapters[-1]

    def section(self, title: Message | str) -> Heading:
        if self.part == "client":
            return self._heading("", title)
        chapter = self.chapters[-1]
        chapter.below.append(self._heading(f"{chapter.number}.{len(chapter.below) + 1}", title))
        return chapter.below[-1]

    def _heading(self, number: str, title: Message | str) -> Heading:
        self._headings += 1
        anchor = f"section-{number.replace('.', '-')}" if number else f"client-{self._headings}"
        return Heading(number, title, anchor)

    def figure_number(self) -> int:
        self._figures += 1
        return self._figures

    def picture(self, picture: Picture) -> Markup:
        """Return the picture as inline SVG, which gets the page's fonts, or as an image for WeasyPrint."""
        caption = self._words.say(picture.caption)
        self.drawn += picture.height
        if self.for_print and not self._by_browser:
            # WeasyPrint draws an image faster than inline SVG.
            return Markup('<img src="{}" alt="{}">').format(data_url(SVG, picture.svg.encode()), caption)
        opening = Markup('<svg role="img" aria-label="{}" ').format(caption)
        return opening + Markup(picture.svg.removeprefix("<svg "))

    def cite(self, citation: Citation) -> str:
        """Return the citation, and note its work and any library for the list of sources.

        A definition needs no source, and gives an empty string.
        """
        for work in (citation.literature, citation.work):
            if work not in self.works and f"source.full.{work}" in self._sources:
                self.works.append(work)
        return "" if citation == DEFINITION else self._words.say(citation.message)

    def gaps_in_copy(self, work: str) -> str:
        """Say what is missing from the copy of this work that we used."""
        return self._words(code) if (code := f"source.copy.{work}") in self._sources else ""

    def symbol(self, name: str) -> Markup:
        return self._used(SYMBOLS[name])

    def meaning(self, name: str) -> str:
        """Return what a symbol means, as a label."""
        meaning = self._words(f"symbol.{name}")
        return meaning[0].upper() + meaning[1:]

    def sources(self) -> list[str]:
        """Return the cited works, in the order of their printed names."""
        return sorted(self.works, key=lambda work: self._words(f"source.short.{work}").casefold())

    def entry(self, entry: Any) -> dict[str, Any]:
        words = self._words
        if isinstance(entry, Step):
            formula = entry.formula
            self._used(*formula.symbols.values(), formula.result)
            about = {"kind": "step", "title": words(f"step.{entry.id}"), "source": self.cite(formula.source)}
            return {**about, "implicit": formula.implicit, **typeset.step_html(entry, words)}
        if isinstance(entry, Given):
            return {
                "kind": "given",
                "title": self.meaning(entry.symbol.name),
                "source": self.cite(entry.source),
                "symbol": self._used(entry.symbol),
                "result": typeset.value_html(entry.symbol, entry.value, words),
            }
        return {"kind": "note", "text": entry}

    def _used(self, *symbols: Symbol) -> Markup:
        for symbol in symbols:
            self._symbols.setdefault((symbol.letter, symbol.name), SYMBOLS[symbol.name])
        return typeset.symbol_html(symbols[-1])

    def symbols(self) -> list[tuple[Markup, str, str]]:
        ordered = sorted(
            self._symbols.values(),
            key=lambda symbol: (symbol.letter.casefold(), symbol.letter, symbol.subscript),
        )
        return [
            (typeset.symbol_html(symbol), self._words(f"symbol.{symbol.name}"), self._words.unit(symbol.unit))
            for symbol in ordered
        ]
