"""Results into one self-contained HTML page."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from reportgen.errors import RenderError, Unsolvable
from reportgen.messages import Message
from reportgen.report import house_style
from reportgen.report.charts import drains as drain_charts
from reportgen.report.charts import lines as line_charts
from reportgen.report.charts.design import design_charts
from reportgen.report.charts.drain_plan import drain_plan
from reportgen.report.charts.draw import draw
from reportgen.report.charts.network import network_drawing
from reportgen.report.charts.plot import Plot
from reportgen.report.charts.schematic import schematic
from reportgen.report.charts.surges import surge_charts
from reportgen.report.charts.svg import Drawing
from reportgen.report.client.plain_words import plainly
from reportgen.report.environment import render
from reportgen.report.file_remarks import for_the_client
from reportgen.report.former_names import SandboxWithFormerNames
from reportgen.report.page import Page, Picture
from reportgen.report.sandbox import Sandbox
from reportgen.report.template_names import template_names
from reportgen.results.drain import DrainResult
from reportgen.results.model import Results

Folder = str | os.PathLike[str] | None

# Each stands once: in the client's part, or else in its chapter. A layout is a network with fewer figures.
_DRAWINGS = ("schematic", "network", "layout", "plan")
# Without an appendix these print nothing, whichever `dossier.html` asks for them.
_APPENDIX = tuple(
    f"{name}.html"
    for name in (
        "contents",
        "changes",
        "line",
        "network",
        "drain",
        "overview",
        "published",
        "calculation",
        "limits",
        "sources",
    )
)


class Dossier:
    """One case in one language. Its summary and pictures are made once, for both the screen and the PDF."""

    def __init__(self, results: Results, language: str | None = None, templates: Folder = None) -> None:
        self.results = results
        self.words = results.case.wording(language)
        self._templates = Path(templates) if templates else None
        contractor = results.case.contractor
        accent = (contractor and contractor.colour) or house_style.DEFAULT_COLOUR
        self._colour = house_style.readable(accent)
        self._drawn: dict[tuple[str, int], list[Picture]] = {}
        self._names = template_names(results) | {
            "accent": accent,
            "colour": self._colour,
            "logo": house_style.logo_url(contractor.logo) if contractor and contractor.logo else None,
        }

    @property
    def own_templates(self) -> Path | None:
        return self._templates

    def html(self, for_print: bool = False, remarks: Iterable[Message] = (), by_browser: bool = False) -> str:
        """`remarks` are printed after those on the case's files."""
        page = Page(self.words, for_print, by_browser)

        def pictures(kind: str, subject: Any = None) -> list[Picture]:
            is_repeated = kind in _DRAWINGS and not page.is_first(kind, subject)
            return [] if is_repeated else self.pictures(kind, subject)

        names = self._names | {"page": page, "pictures": pictures}
        case = for_the_client(self.results.case, remarks)
        # Only the PDF that has attachments speaks of them: the HTML cannot know what will print its PDF.
        names["case"] = case if for_print and not by_browser else case.model_copy(update={"attach": False})
        left_out = () if self.results.case.appendix else _APPENDIX
        self._refuse_frame_without_networks()
        sandbox = SandboxWithFormerNames if self._templates else Sandbox
        try:
            return render("dossier.html", self.words, self._templates, sandbox, left_out, **names)
        except Unsolvable as error:
            raise RenderError(error.problem, self.words.language) from error

    def _refuse_frame_without_networks(self) -> None:
        """A copy of the page from before there were networks would leave their chapters out unsaid."""
        frame = self._templates and self._templates / "dossier.html"
        text = frame.read_bytes() if frame and self.results.networks and frame.is_file() else b""
        if b"line.html" in text and b"network" not in text:
            raise RenderError(
                Message("error.template-without-networks", file=str(frame)), self.words.language
            )

    def pictures(self, kind: str, subject: Any = None) -> list[Picture]:
        if (kind, id(subject)) not in self._drawn:
            self._drawn[kind, id(subject)] = [
                Picture(
                    plainly(it.caption) if kind in _DRAWINGS else it.caption,
                    draw(it, self.words, self._colour) if isinstance(it, Plot) else it.svg(),
                    it.wide,
                )
                for it in self._to_draw(kind, subject)
            ]
        return self._drawn[kind, id(subject)]

    def _to_draw(self, kind: str, subject: Any) -> Iterable[Plot | Drawing]:
        if kind == "plan":
            return [drain_plan(subject, self.words, self._colour)]
        if isinstance(subject, DrainResult):
            nomogram = [drain_charts.nomogram(subject, self.words, self._colour)] if subject.readings else []
            return [drain_charts.head_along(subject), *nomogram]
        match kind:
            case "schematic":
                return [schematic(subject.route, self.words, self._colour)]
            case "network" | "layout":
                return [network_drawing(subject, self.words, self._colour, for_client=kind == "layout")]
            case "results":
                return line_charts.result_charts(subject)
            case "surges":
                return surge_charts(subject)
            case "design":
                return design_charts(subject)
        measured = [subject] if subject else [line for line in self.results.lines if line.measurements]
        return [line_charts.measured_against_predicted(measured)]


def render_html(results: Results, language: str | None = None, templates: Folder = None) -> str:
    """The dossier as one HTML page that needs no other file. `language` overrides the case's."""
    return Dossier(results, language, templates).html()
