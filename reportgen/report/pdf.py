"""The dossier as PDF/A-3b, with the case attached so that it can be rebuilt from itself."""

import contextlib
import importlib.util
import io
import logging
import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from reportgen.case.model import Case
from reportgen.errors import RenderError
from reportgen.messages import Message
from reportgen.report.dossier import Dossier, Folder
from reportgen.results.model import Results

# matplotlib ships these, so the PDF does not depend on the fonts of the machine.
_FACES = (
    ("Dossier Sans", "normal", "normal", "DejaVuSans.ttf"),
    ("Dossier Sans", "bold", "normal", "DejaVuSans-Bold.ttf"),
    ("Dossier Serif", "normal", "normal", "STIXGeneral.ttf"),
    ("Dossier Serif", "bold", "normal", "STIXGeneralBol.ttf"),
    ("Dossier Serif", "normal", "italic", "STIXGeneralItalic.ttf"),
)


@cache
def _weasyprint() -> ModuleType | None:
    try:
        # Without Pango the import prints advice of its own.
        with contextlib.redirect_stdout(io.StringIO()):
            return importlib.import_module("weasyprint")
    except (OSError, ImportError):
        return None


def _font_files() -> dict[str, Path]:
    spec = importlib.util.find_spec("matplotlib")
    assert spec and spec.origin
    folder = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"
    return {f"font:{face[3]}": folder / face[3] for face in _FACES}


def _fetcher(weasyprint: ModuleType, refused: list[str]) -> Any:
    fonts = _font_files()

    class OfflineFetcher(weasyprint.urls.URLFetcher):  # type: ignore[misc,name-defined]
        """Gives embedded data and the fonts, and nothing else."""

        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in fonts:
                return weasyprint.urls.URLFetcherResponse(url, fonts[url].read_bytes())
            if not url.startswith("data:"):
                refused.append(url)
                raise ValueError("not embedded")
            return super().fetch(url, headers)

    return OfflineFetcher(allowed_protocols=["data"])


@contextlib.contextmanager
def _contained(errors: list[str]) -> Iterator[None]:
    """WeasyPrint only logs a picture that it cannot draw, and dates font subsets by the clock."""

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            errors.append(record.getMessage()[:300])

    logger, collector = logging.getLogger("weasyprint"), Collector(logging.ERROR)
    had_epoch = "SOURCE_DATE_EPOCH" in os.environ
    os.environ.setdefault("SOURCE_DATE_EPOCH", "946684800")
    logger.addHandler(collector)
    try:
        yield
    finally:
        logger.removeHandler(collector)
        if not had_epoch:
            os.environ.pop("SOURCE_DATE_EPOCH", None)


def attachment_names(case: Case) -> dict[str, bytes]:
    """Names under which the files, saved into one folder, make the same case again."""
    files = case.origin.files
    if len({file.name for file in files}) == len(files):
        return {file.name: file.content for file in files}
    top = os.path.commonpath([file.path.parent for file in files])
    return {file.path.relative_to(top).as_posix(): file.content for file in files}


def lay_out(dossier: Dossier, errors: list[str]) -> Any:
    weasyprint = _weasyprint()
    if weasyprint is None:
        raise RenderError(Message("error.no-pango"), dossier.words.language)
    fetcher, fonts = _fetcher(weasyprint, errors), weasyprint.text.fonts.FontConfiguration()
    faces = "".join(
        f'@font-face{{font-family:"{family}";font-weight:{weight};font-style:{style};src:url("font:{file}")}}'
        for family, weight, style, file in _FACES
    )
    sheet = weasyprint.CSS(string=faces, font_config=fonts, url_fetcher=fetcher)
    page = weasyprint.HTML(string=dossier.html(for_print=True), url_fetcher=fetcher)
    return page.render(font_config=fonts, stylesheets=[sheet])


def pdf_of(dossier: Dossier) -> bytes:
    case = dossier.results.case
    errors: list[str] = []
    with _contained(errors):
        document = lay_out(dossier, errors)
        weasyprint = _weasyprint()
        assert weasyprint
        moment = case.project.file_time
        attachments = [
            weasyprint.Attachment(
                file_obj=io.BytesIO(content),
                name=name,
                description=name,
                created=moment,
                modified=moment,
                relationship="Source",
                url_fetcher=document.url_fetcher,
            )
            for name, content in attachment_names(case).items()
        ]
        pdf: bytes = document.write_pdf(pdf_variant="pdf/a-3b", attachments=attachments)
    if errors:
        raise RenderError(Message("error.pdf", reason=errors[0]), dossier.words.language)
    return pdf


def render_pdf(results: Results, language: str | None = None, templates: Folder = None) -> bytes:
    """The dossier as an A4 PDF. Raises `RenderError` if Pango is not installed."""
    return pdf_of(Dossier(results, language, templates))
