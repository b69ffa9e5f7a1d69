"""The files of a case's documents, made from what stands on the page, for the browser to save."""

from base64 import b64encode
from collections.abc import Iterator
from typing import Literal

from reportgen import errors
from reportgen.engine.calculate import calculate
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.report.client.quotation import remarks_on_quotation
from reportgen.report.documents import file_ending
from reportgen.report.dossier import Dossier
from reportgen.report.installation import how_to_install
from reportgen.report.pdf import print_pdf
from reportgen.report.workbook import render_xlsx
from reportgen.web.refusals import Refused
from reportgen.web.unsaved import Unsaved
from reportgen.web.workers import Event

Format = Literal["pdf", "html", "xlsx"]

_STEPS = {
    "pdf": ("calculating", "drawing", "printing"),
    "html": ("calculating", "drawing"),
    "xlsx": ("calculating", "writing"),
}


def download(case: Unsaved, kind: Format, document: str = "dossier") -> Iterator[Event]:
    """Yield the progress and then the file, in the case's own language and exactly as a build makes it."""
    words, steps = Wording(case.language), _STEPS[kind]
    progress = (
        {"step": index, "of": len(steps), "text": words(f"page.step.{step}")}
        for index, step in enumerate(steps)
    )
    remarks: list[Message] = []
    try:
        yield next(progress)
        results = calculate(case.load())
        yield next(progress)
        # There is one workbook, whichever document is chosen.
        document = "dossier" if kind == "xlsx" else document
        dossier = Dossier(results, document=document)
        remarks += remarks_on_quotation(results) if document == "quotation" else ()
        content = render_xlsx(results) if kind == "xlsx" else dossier.html().encode()
        if kind == "pdf":
            # The PDF reuses the pictures that were just drawn for the HTML.
            yield next(progress)
            pdf = print_pdf(dossier)
            content, remarks = pdf.content, [*remarks, *pdf.remarks, *pdf.notice]
    except (errors.CaseError, errors.CalculationError):
        raise Refused("page.mend-first") from None
    except errors.NoBrowserError:
        # The message for a build names a flag and every system, so the page has its own.
        raise Refused("page.no-pdf", problem=Message("page.no-pango", how=how_to_install())) from None
    except errors.NoPrinterError as error:
        raise Refused("page.no-pdf", problem=error.problem) from None
    except (errors.RenderError, errors.Unsolvable) as error:
        raise Refused(error.problem.code, **error.problem.values) from None
    name = case.path.stem + file_ending(document, results.case.language, kind)
    text = " ".join([words("page.made", file=name), *map(words.say, remarks)])
    yield {"name": name, "content": b64encode(content).decode(), "text": text}
