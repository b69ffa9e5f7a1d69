"""The dossier as PDF/A-3b, with what it was made from attached so that it can be rebuilt from itself."""

from typing import NamedTuple

from reportgen.attachments.bundle import files_of
from reportgen.case.model import Case
from reportgen.messages import Message
from reportgen.report import press
from reportgen.report.dossier import Dossier, Folder
from reportgen.report.pango import how_to_install
from reportgen.results.model import Results

# The errors that cost the PDF and nothing else.
NO_PRINTER = ("error.no-pango", "error.browser", "error.pdf-package")


class Pdf(NamedTuple):
    """`remarks` are for whoever builds it. `browser` names the one that printed it for want of Pango."""

    content: bytes
    remarks: list[Message]
    browser: str = ""

    @property
    def notice(self) -> list[Message]:
        """What it lacks for that, and the cure."""
        lacks = Message("pdf.by-browser", browser=self.browser)
        return [lacks, Message("pdf.with-pango", how=how_to_install())] if self.browser else []


def attachment_names(case: Case) -> dict[str, bytes]:
    """Names under which the files, saved into one folder, make the same dossier again."""
    return files_of(case) if case.attach else {}


def _by_browser(dossier: Dossier) -> Pdf:
    try:
        # Here, so that a computer with Pango does not pay for the import.
        from reportgen.report.browser.printing import print_by_browser
    except ImportError as error:
        raise press.broken(error, dossier.words.language) from error
    return Pdf(*print_by_browser(dossier))


def print_pdf(dossier: Dossier) -> Pdf:
    if not press.has_pango(dossier.words.language):
        return _by_browser(dossier)
    return Pdf(*press.printed(dossier))


def pdf_of(dossier: Dossier) -> bytes:
    return print_pdf(dossier).content


def render_pdf(results: Results, language: str | None = None, templates: Folder = None) -> bytes:
    """The dossier as an A4 PDF. Without Pango a browser prints it, and it lacks PDF/A and attachments.

    Raises `RenderError` if there is no browser either.
    """
    return pdf_of(Dossier(results, language, templates))
