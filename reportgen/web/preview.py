"""What a worker shows of a case: the outcome beside the form, its row in the list, or a letterhead."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from reportgen.batch.process import interruptible
from reportgen.case.load import load_with
from reportgen.case.starter import KINDS, starter
from reportgen.engine.calculate import Calculation, calculate
from reportgen.errors import CalculationError, CaseError, Unsolvable
from reportgen.language.catalogues import DEFAULT_LANGUAGE
from reportgen.language.wording import Wording
from reportgen.reading.drawings import SVG, data_url
from reportgen.reading.files import Reader
from reportgen.report import house_style
from reportgen.report.dossier import Dossier
from reportgen.report.summary import in_full
from reportgen.report.terminal import figures_line
from reportgen.results.drain import DrainResult
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import Worked
from reportgen.web.faults import faults_event
from reportgen.web.outcome import Outcome, badge_of
from reportgen.web.unsaved import Unsaved
from reportgen.web.views import render
from reportgen.web.workers import Event

_MOST_PICTURES = 24
# Defaults can only be read as part of a case, so this one stands in.
_ANY_CASE = b"""project: {title: A}
lines: [{name: A, fluid: cattle-slurry, flow: 50 m3/h, route: [{pipe: PVC, length: 1 m}]}]"""


def preview(case: Unsaved) -> Iterator[Event]:
    """Yield the verdict, the same with its advice if that adds anything, and then each picture.

    A case that has faults yields those instead. `static/outcome.js` shows these events.
    """
    shown: Event = {}
    try:
        with interruptible():
            calculation = Calculation(case.load())
        for with_advice in (False, True):
            with interruptible():
                results = calculation.results(with_advice)
                outcome = Outcome(results, case, has_advice=with_advice)
            event = {
                "status": outcome.status,
                "badge": outcome.badge,
                "html": render("outcome.html", case.language, outcome=outcome),
                "inputs": case.input_versions(results.case),
            }
            if event != shown:
                yield event
            shown = event
    except (CaseError, CalculationError) as error:
        yield faults_event(error.faults, case)
        return
    yield from islice(_pictures(results, case.language), _MOST_PICTURES)


def warm_up() -> Iterator[Event]:
    """Work out a first verdict, which loads the catalogues and templates that every later one needs."""
    folder, text = Path(__file__).parent, starter(KINDS[0], DEFAULT_LANGUAGE)
    yield next(preview(Unsaved(folder, folder / "any.yaml", text, DEFAULT_LANGUAGE)))


def _picture_kinds(subject: Worked) -> tuple[str, ...]:
    if isinstance(subject, DrainResult):
        return ("plan", "drain") if subject.checks and subject.parts else ("drain",)
    drawing = "network" if isinstance(subject, LineResult) and subject.links else "schematic"
    return drawing, "results", "surges", "design"


def _pictures(results: Results, language: str) -> Iterator[Event]:
    dossier, subjects = Dossier(results, language), in_full(results)
    say = dossier.words.say
    for subject in subjects:
        owner = say(subject.name) if subjects[1:] else ""
        for kind in _picture_kinds(subject):
            try:
                with interruptible():
                    pictures = dossier.pictures(kind, subject)
            except Unsolvable:
                continue
            for picture in pictures:
                shown = {"caption": say(picture.caption), "source": data_url(SVG, picture.svg.encode())}
                yield {
                    "picture": render("picture.html", language, owner=owner, is_wide=picture.wide, **shown)
                }


def row_in_list(case: Unsaved) -> Iterator[Event]:
    """Yield a case's row. A faulty case has no `inputs`, so its row is not kept: it may lack a file."""
    words = Wording(case.language)
    try:
        with interruptible():
            results = calculate(case.load())
    except (CaseError, CalculationError) as error:
        yield {"status": "fault", "badge": words("page.has-faults"), "about": case.describe(error.faults[0])}
        return
    project = results.case.project
    yield {
        "status": results.verdict,
        "badge": words.say(badge_of(results)),
        "title": " · ".join(words.say(text) for text in (project.title, project.client) if text),
        "about": "".join(figures_line(subject, words) for subject in in_full(results)[:1]),
        "inputs": case.input_versions(results.case),
    }


def letterhead(defaults: Unsaved) -> Iterator[Event]:
    """Yield the preview of a file of defaults: its faults, or else the letterhead that it gives."""
    any_case = defaults.path.with_name("_.yaml")
    reader = Reader(defaults.folder, {**defaults.reader().unsaved, any_case: _ANY_CASE})
    try:
        case = load_with(reader, any_case, with_previous=False)
    except CaseError as error:
        faults = [fault for fault in error.faults if fault.file != str(any_case)]
        yield faults_event(faults or error.faults, defaults)
        return
    firm, say = case.contractor, Wording(defaults.language).say
    html = render(
        "letterhead.html",
        defaults.language,
        colour=(firm and firm.colour) or house_style.DEFAULT_COLOUR,
        logo=house_style.logo_url(firm.logo) if firm and firm.logo else "",
        name=say(firm.name or "") if firm else "",
        details=[say(detail) for detail in (firm.address, firm.phone, firm.email) if detail] if firm else [],
    )
    yield {"status": "", "badge": "", "html": html}
