"""Turns a case into the contents of its files. It writes nothing, so its worker may die at any moment."""

from itertools import product
from typing import Any

from reportgen.batch.job import CaseOutcome, Job, JobResult, State
from reportgen.batch.records import Fingerprint, Record
from reportgen.case.load import load_case
from reportgen.engine.calculate import calculate
from reportgen.errors import CalculationError, CaseError, DocumentRefused, NoPrinterError, RenderError
from reportgen.language.catalogues import DEFAULT_LANGUAGE, LANGUAGES
from reportgen.language.wording import Wording
from reportgen.messages import Message, printable
from reportgen.reading.files import MissingFile, absolute, is_defaults_of
from reportgen.report.client.quotation import remarks_on_quotation
from reportgen.report.documents import DOCUMENTS, file_ending
from reportgen.report.dossier import Dossier
from reportgen.report.pdf import print_pdf
from reportgen.report.summary import in_full
from reportgen.report.terminal import figures_line
from reportgen.report.workbook import render_xlsx
from reportgen.results.model import Results

_MOST_SUBJECTS = 10


def produce(job: Job) -> JobResult:
    language, faulty = DEFAULT_LANGUAGE, set[str]()
    try:
        case = load_case(job.case)
        language = case.language
        return _render(calculate(case), job)
    except (CaseError, CalculationError) as error:
        faulty = {fault.file for fault in error.faults}
        problems = [fault.problem for fault in error.faults]
        faulty.update(problem.values["name"] for problem in problems if isinstance(problem, MissingFile))
        text, language = str(error), error.language
    except RenderError as error:
        text = printable(f"{job.case}: {error}")
    except Exception as error:
        # A fault of ours must cost this case only.
        reason = f"{type(error).__name__}: {error}"
        text = printable(Wording(language)("batch.internal", case=str(job.case), reason=reason))
    return CaseOutcome(job.case, "failed", language, error=text, faulty_files=tuple(faulty)), {}


def _documents(results: Results) -> list[str]:
    """Return the dossier, and the documents that the case has a key for. A calculation has no quotation."""
    case = results.case
    wanted = {"dossier": True, "quotation": case.quotation and results.parts, "handover": case.handover}
    return [document for document in DOCUMENTS if wanted[document]]


def _render(results: Results, job: Job) -> JobResult:
    """Return the files. If one of them cannot be made, the case fails but has the others."""
    case, files = results.case, {}
    remarks = list(results.input_remarks)
    notice: list[Message] = []
    errors: dict[str, str] = {}
    languages, kinds = job.languages or (case.language,), set(job.formats) - {"xlsx"}
    documents = (job.documents or _documents(results)) if kinds else ()
    for language, document in product(languages, documents):
        try:
            dossier = Dossier(results, language, job.templates, document)
        except DocumentRefused as error:
            if job.documents or case.origin.is_own_key(document):
                errors.setdefault(document, printable(f"{job.case}: {error}"))
            else:
                # The house style's terms are for all cases, and not all of those are ready to be offered.
                remarks.append(error.problem)
            continue
        remarks += remarks_on_quotation(results) if document == "quotation" else ()
        try:
            if "pdf" in kinds:
                pdf = print_pdf(dossier)
                files[file_ending(document, language, "pdf")], notice = pdf.content, pdf.notice
                remarks += pdf.remarks
        except NoPrinterError as error:
            errors["pdf"] = printable(f"{job.case}: {error}")
        if "html" in kinds or "pdf" in errors:
            files[file_ending(document, language, "html")] = dossier.html().encode()
    for language in languages if "xlsx" in job.formats else ():
        files[f".{language}.xlsx"] = render_xlsx(results, language)
    remarks = list(dict.fromkeys(remarks))
    files[".json"] = results.to_json().encode()
    record = Record(
        case=str(absolute(job.case)),
        program=job.program,
        options=job.options,
        language=case.language,
        verdict=results.verdict,
        summary={code: _summary(results, remarks, notice, case.wording(code)) for code in LANGUAGES},
        inputs={str(file.path): Fingerprint.of(file.content) for file in case.origin.files},
        defaults=[
            str(file.path) for file in case.origin.files if is_defaults_of(file.path, absolute(job.case))
        ],
        is_complete=not errors,
        by_browser=bool(notice),
    )
    state: State = "failed" if errors else "built"
    reasons = "\n".join(errors.values()) or None
    return CaseOutcome(job.case, state, case.language, error=reasons, record=record), files


def _summary(
    results: Results, remarks: list[Message], notice: list[Message], words: Wording
) -> dict[str, Any]:
    """Return what the index and the terminal show of a case. A `notice` is on a PDF from a browser."""
    project, subjects = results.case.project, in_full(results)[:_MOST_SUBJECTS]
    first = next((line for line in results.pipework[:1] if line.delivers), None)
    return {
        "title": words.say(project.title),
        "client": words.say(project.client or ""),
        "reference": words.say(project.reference or ""),
        "figures": [f"{words.say(subject.name)}: {figures_line(subject, words)}" for subject in subjects],
        "flow": first and first.flow,
        "pressure": first and first.required_pressure,
        "power": first and first.shaft_power,
        "remarks": [words.say(remark) for remark in remarks],
        "notice": [words.say(sentence) for sentence in notice],
    }
