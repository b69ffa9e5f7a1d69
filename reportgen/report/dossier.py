"""Results into one self-contained HTML page."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from reportgen.catalog import accuracy
from reportgen.catalog.pipes import ROUGHNESS_SOURCE
from reportgen.catalog.slurries import sources_for
from reportgen.checks.check import circumstances
from reportgen.errors import RenderError, Unsolvable
from reportgen.formula.symbols import Citation
from reportgen.hydraulics.layout import designation
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.language.wording import Wording
from reportgen.physics import drains
from reportgen.report import basis, figures, house_style, summary
from reportgen.report.charts import drains as drain_charts
from reportgen.report.charts import lines as line_charts
from reportgen.report.charts.design import design_charts
from reportgen.report.charts.draw import draw
from reportgen.report.charts.plot import Plot
from reportgen.report.charts.schematic import schematic
from reportgen.report.charts.svg import Drawing
from reportgen.report.environment import render
from reportgen.report.page import Page, Picture
from reportgen.report.parts import parts_list
from reportgen.results.fill.advice import advise
from reportgen.results.model import DrainResult, LineResult, Results
from reportgen.version import __version__

Folder = str | os.PathLike[str] | None


class Dossier:
    """One case in one language. It draws its pictures once, for both the screen and the PDF."""

    def __init__(self, results: Results, language: str | None = None, templates: Folder = None) -> None:
        self.results = results
        self.words = Wording(language or results.case.language)
        self._templates = Path(templates) if templates else None
        contractor = results.case.contractor
        self._accent = (contractor and contractor.colour) or house_style.DEFAULT_COLOUR
        self._colour = house_style.readable(self._accent)
        self._logo = house_style.logo_url(contractor.logo) if contractor and contractor.logo else None
        self._made: dict[tuple[str, int], Any] = {}

    def html(self, for_print: bool = False) -> str:
        results, words = self.results, self.words
        try:
            return render(
                "dossier.html",
                words,
                self._templates,
                results=results,
                case=results.case,
                page=Page(words, for_print),
                version=__version__,
                colour=self._colour,
                accent=self._accent,
                logo=self._logo,
                summary={
                    name: getattr(summary, name)(results)
                    for name in ("kind", "headline", "tally", "attentions", "certainty")
                },
                parts_list=parts_list(results, words),
                field_accuracy={name: value for name, value in vars(accuracy).items() if name.isupper()},
                nominal={"visser": drains.NOMINAL_VISSER, "plastic": drains.NOMINAL_PLASTIC},
                slurry_sources=sources_for,
                assumptions=summary.assumptions(results),
                roughness_source=ROUGHNESS_SOURCE,
                citation=lambda work: Citation(work),
                line_basis=lambda line: basis.line_basis(line, results.case),
                pump_basis=basis.pump_basis,
                drain_basis=basis.drain_basis,
                key_figures=figures.key_figures,
                pressure_unit=figures.pressure_unit,
                check_unit=figures.check_unit,
                remedy_text=lambda check: summary.remedy_text(check, words),
                data_quality=summary.data_quality(results),
                designation=designation,
                circumstances=circumstances,
                advice_for=self._advice,
                pictures=self._pictures,
            )
        except Unsolvable as error:
            raise RenderError(error.problem, words.language) from error

    def _advice(self, line: LineResult) -> Any:
        if ("advice", id(line)) not in self._made:
            study = line.study
            self._made["advice", id(line)] = (
                advise(study) if isinstance(study, LiquidStudy) and study.line.checks else None
            )
        return self._made["advice", id(line)]

    def _pictures(self, kind: str, part: Any = None) -> list[Picture]:
        if (kind, id(part)) not in self._made:
            self._made[kind, id(part)] = [
                Picture(
                    it.caption,
                    draw(it, self.words, self._colour) if isinstance(it, Plot) else it.svg(),
                    it.wide,
                )
                for it in self._subjects(kind, part)
            ]
        pictures: list[Picture] = self._made[kind, id(part)]
        return pictures

    def _subjects(self, kind: str, part: Any) -> Iterable[Plot | Drawing]:
        if isinstance(part, DrainResult):
            nomogram = [drain_charts.nomogram(part, self.words, self._colour)] if part.readings else []
            return [drain_charts.head_along(part), *nomogram]
        match kind:
            case "schematic":
                return [schematic(part.study.layout, self.words, self._colour)]
            case "results":
                return line_charts.result_charts(part)
            case "design":
                return design_charts(part)
        measured = [part] if part else [line for line in self.results.lines if line.measurements]
        return [line_charts.measured_against_predicted(measured)]


def render_html(results: Results, language: str | None = None, templates: Folder = None) -> str:
    """The dossier as one HTML page that needs no other file. `language` overrides the case's."""
    return Dossier(results, language, templates).html()
