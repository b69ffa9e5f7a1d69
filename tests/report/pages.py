"""Helpers that read a dossier's HTML as a person would."""

import dataclasses
import html
import re
from functools import cache

import reportgen
from reportgen.report import fonts, pdf
from reportgen.report.dossier import Dossier
from tests.support import SHIPPED, shipped

FARMS = [path.stem for path in SHIPPED if path.parent.name == "farms"]


@cache
def shipped_html(name, language="en"):
    return reportgen.render_html(shipped(name), language)


def without_appendix(outcome):
    return dataclasses.replace(outcome, case=outcome.case.model_copy(update={"appendix": False}))


def text_of(page):
    bare = re.sub(r"<[^>]*>", " ", re.sub(r"<style>.*?</style>", "", page, flags=re.DOTALL))
    return " ".join(html.unescape(bare).split())


def body_text(page):
    return text_of(page[page.index("<body>") :])


def client_text(outcome, language="en", templates=None):
    return body_text(reportgen.render_html(without_appendix(outcome), language, templates))


def laid_out(outcome, language):
    """Return WeasyPrint's pages, without writing a PDF."""
    return pdf.lay_out(Dossier(outcome, language), [], fonts.StandIns()).pages
