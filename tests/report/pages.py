"""Reading a dossier's HTML as a person would."""

import dataclasses
import html
import re

import reportgen
from reportgen.report import fonts, press
from reportgen.report.dossier import Dossier
from tests.support import SHIPPED

FARMS = [path.stem for path in SHIPPED if path.parent.name == "farms"]


def without_appendix(found):
    return dataclasses.replace(found, case=found.case.model_copy(update={"appendix": False}))


def text_of(page):
    bare = re.sub(r"<[^>]*>", " ", re.sub(r"<style>.*?</style>", "", page, flags=re.DOTALL))
    return " ".join(html.unescape(bare).split())


def client_text(found, language="en", templates=None):
    page = reportgen.render_html(without_appendix(found), language, templates)
    return text_of(page[page.index("<body>") :])


def laid_out(found, language):
    """WeasyPrint's pages."""
    assert press.has_pango(language)
    return press.lay_out(Dossier(found, language), [], fonts.StandIns()).pages
