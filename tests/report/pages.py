"""Reading a dossier's HTML as a person would."""

import dataclasses
import html
import re

import reportgen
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
