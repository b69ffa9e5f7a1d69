"""A worker process: turns cases into bytes. It writes no files, so it can die at any moment."""

from typing import Any

from reportgen.batch.job import Job, Product
from reportgen.batch.process import answer_jobs
from reportgen.batch.records import Record, Stamp, digest
from reportgen.case.load import load_case
from reportgen.engine.calculate import calculate
from reportgen.errors import CalculationError, CaseError, RenderError
from reportgen.language.catalogues import DEFAULT_LANGUAGE, LANGUAGES
from reportgen.language.wording import Wording
from reportgen.messages import Message, printable
from reportgen.reading.files import absolute, is_defaults
from reportgen.report.dossier import Dossier
from reportgen.report.pdf import NO_PRINTER, print_pdf
from reportgen.report.summary import in_full
from reportgen.report.terminal import figures_line
from reportgen.report.workbook import render_xlsx
from reportgen.results.model import Results


def produce(job: Job) -> Product:
    language = DEFAULT_LANGUAGE
    try:
        case = load_case(job.case)
        language = case.language
        return _render(calculate(case), job)
    except (CaseError, CalculationError) as error:
        missing = (it.problem.values["name"] for it in error.faults if it.problem.code == "input.no-file")
        faulty = tuple({*(fault.file for fault in error.faults), *missing})
        return Product(error=str(error), language=error.language, faulty_files=faulty)
    except RenderError as error:
        return Product(error=printable(f"{job.case}: {error}"), language=language)
    except Exception as error:
        # A fault of ours must cost this case only.
        text = Wording(language)(
            "batch.internal", case=str(job.case), reason=f"{type(error).__name__}: {error}"
        )
        return Product(error=printable(text), language=language)


def _render(results: Results, job: Job) -> Product:
    case, files, lacking = results.case, {}, None
    remarks = list(case.origin.remarks)
    notice: list[Message] = []
    for language in job.languages or (case.language,):
        dossier = Dossier(results, language, job.templates)
        try:
            if "pdf" in job.formats:
                pdf = print_pdf(dossier)
                files[f".{language}.pdf"], notice = pdf.content, pdf.notice
                remarks += (it for it in pdf.remarks if it not in remarks)
        except RenderError as error:
            if error.problem.code not in NO_PRINTER:
                raise
            lacking = printable(f"{job.case}: {error}")
        if "html" in job.formats or lacking:
            files[f".{language}.html"] = dossier.html().encode()
        if "xlsx" in job.formats:
            files[f".{language}.xlsx"] = render_xlsx(results, language)
    files[".json"] = results.to_json().encode()
    record = Record(
        case=str(absolute(job.case)),
        program=job.program,
        options=job.options,
        language=case.language,
        verdict=results.verdict,
        summary={it: _summary(results, remarks, notice, case.wording(it)) for it in LANGUAGES},
        inputs={str(file.path): Stamp(len(file.content), digest(file.content)) for file in case.origin.files},
        defaults=[str(file.path) for file in case.origin.files if is_defaults(file.path)],
        is_complete=not lacking,
        by_browser=bool(notice),
    )
    return Product(files, record, lacking, case.language)


def _summary(
    results: Results, remarks: list[Message], notice: list[Message], words: Wording
) -> dict[str, Any]:
    project = results.case.project
    first = next((line for line in results.pipework[:1] if line.delivers), None)
    return {
        "title": words.say(project.title),
        "client": words.say(project.client or ""),
        "reference": words.say(project.reference or ""),
        "figures": [f"{words.say(it.name)}: {figures_line(it, words)}" for it in in_full(results)[:10]],
        "flow": first and first.flow,
        "pressure": first and first.required_pressure,
        "power": first and first.shaft_power,
        "remarks": [words.say(remark) for remark in remarks],
        "notice": [words.say(sentence) for sentence in notice],
    }


def serve() -> None:
    answer_jobs(produce)
