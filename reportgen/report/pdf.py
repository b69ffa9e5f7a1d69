"""Renders the dossier as a PDF: with WeasyPrint if there is Pango, and else with a browser."""

from typing import NamedTuple

from reportgen.messages import Message
from reportgen.report import pdfa
from reportgen.report.dossier import Dossier, Folder
from reportgen.report.pango import how_to_install
from reportgen.results.model import Results


class Pdf(NamedTuple):
    """A PDF, with remarks for whoever builds it. `browser` is set if a browser printed it."""

    content: bytes
    remarks: list[Message]
    browser: str = ""

    @property
    def notice(self) -> list[Message]:
        """Say what a browser's PDF lacks, and how to install Pango."""
        lacks = Message("pdf.by-browser", browser=self.browser)
        return [lacks, Message("pdf.with-pango", how=how_to_install())] if self.browser else []


def print_pdf(dossier: Dossier) -> Pdf:
    if pdfa.has_pango(dossier.words.language):
        return Pdf(*pdfa.print_archival(dossier))
    try:
        # This is imported here, so that a computer with Pango does not wait for it.
        from reportgen.report.browser.printing import print_by_browser
    except ImportError as error:
        raise pdfa.broken_package(error, dossier.words.language) from error
    return Pdf(*print_by_browser(dossier))


def render_pdf(results: Results, language: str | None = None, templates: Folder = None) -> bytes:
    """Return the dossier as an A4 PDF. Without Pango a browser prints it, and it lacks PDF/A and attachments.

    Raises `RenderError` if there is no browser either.
    """
    return print_pdf(Dossier(results, language, templates)).content
