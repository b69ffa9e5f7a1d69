"""What the templates number and collect as they go: headings, figures, symbols and sources."""

import re
from dataclasses import dataclass, field
from typing import Any

from markupsafe import Markup

from reportgen.formula.formula import Given, Step
from reportgen.formula.symbols import DEFINITION, Citation, Symbol
from reportgen.language.catalogues import catalogue
from reportgen.language.wording import Wording
from reportgen.physics.glossary import SYMBOLS
from reportgen.report import house_style, typeset
from reportgen.report.charts.plot import Label


@dataclass(frozen=True)
class Picture:
    caption: Label
    svg: str
    wide: bool


@dataclass
class Heading:
    number: str
    title: Label
    below: list["Heading"] = field(default_factory=list)

    @property
    def anchor(self) -> str:
        return "section-" + self.number.replace(".", "-")


class Page:
    """Collects, while the templates run, the headings, symbols and sources that the page turns out to use."""

    def __init__(self, words: Wording, for_print: bool) -> None:
        self._words = words
        self._symbols: dict[tuple[str, str], Symbol] = {}
        self._sources = catalogue(words.language, "source")
        self._figures = 0
        self.for_print = for_print
        self.chapters: list[Heading] = []
        self.works: list[str] = []

    def chapter(self, title: Label) -> Heading:
        self.chapters.append(Heading(str(len(self.chapters) + 1), title))
        return self.chapters[-1]

    def section(self, title: Label) -> Heading:
        chapter = self.chapters[-1]
        chapter.below.append(Heading(f"{chapter.number}.{len(chapter.below) + 1}", title))
        return chapter.below[-1]

    def figure_number(self) -> int:
        self._figures += 1
        return self._figures

    def picture(self, picture: Picture) -> Markup:
        """Browsers give the page's fonts to inline SVG only; in the PDF an image is faster."""
        caption = self._words.say(picture.caption)
        if self.for_print:
            return Markup('<img src="{}" alt="{}">').format(
                house_style.data_url("image/svg+xml", picture.svg.encode()), caption
            )
        # Ids must be unique in the page; users' text, which lies between tags, is left alone.
        prefixed = re.sub(
            r"<[^>]*>",
            lambda tag: re.sub(r'( id="|href="#|url\(#)', rf"\1f{self._figures}", tag[0]),
            picture.svg,
        )
        return Markup('<svg role="img" aria-label="{}" ').format(caption) + Markup(
            prefixed.removeprefix("<svg ")
        )

    def cite(self, citation: Citation) -> str:
        """A definition needs no source. A library is credited in the list, beside the work it follows."""
        for work in (citation.literature, citation.work):
            if work not in self.works and f"source.full.{work}" in self._sources:
                self.works.append(work)
        return "" if citation == DEFINITION else self._words.say(citation.message)

    def gaps_in_copy(self, work: str) -> str:
        """What the copy of a work that we used lacks."""
        return self._words(code) if (code := f"source.copy.{work}") in self._sources else ""

    def symbol(self, name: str) -> Markup:
        return self._used([SYMBOLS[name]])

    def entry(self, entry: Any) -> dict[str, Any]:
        """A worksheet's entry, ready to print."""
        words = self._words
        if isinstance(entry, Step):
            self._used([*entry.formula.symbols.values(), entry.formula.result])
            title, source = words(f"step.{entry.id}"), self.cite(entry.formula.source)
            return {
                "kind": "step",
                "title": title,
                "source": source,
                "implicit": entry.formula.implicit,
                **typeset.step_html(entry, words),
            }
        if isinstance(entry, Given):
            meaning, result = (
                words(f"symbol.{entry.symbol.name}"),
                typeset.value_html(entry.symbol, entry.value, words),
            )
            title = meaning[0].upper() + meaning[1:]
            return {
                "kind": "given",
                "title": title,
                "source": self.cite(entry.source),
                "symbol": self._used([entry.symbol]),
                "result": result,
            }
        return {"kind": "note", "text": entry}

    def _used(self, symbols: list[Symbol]) -> Markup:
        for symbol in symbols:
            self._symbols.setdefault((symbol.letter, symbol.name), SYMBOLS[symbol.name])
        return typeset.symbol_html(symbols[-1])

    def symbols(self) -> list[tuple[Markup, str, str]]:
        ordered = sorted(
            self._symbols.values(), key=lambda it: (it.letter.casefold(), it.letter, it.subscript)
        )
        return [
            (typeset.symbol_html(it), self._words(f"symbol.{it.name}"), self._words.unit(it.unit))
            for it in ordered
        ]
