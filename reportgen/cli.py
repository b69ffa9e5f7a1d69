"""The command line: arguments and terminal output."""

import atexit
import codecs
import gc
import io
import json
import os
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from reportgen.batch.build import DEFAULT_TIMEOUT, Build, Listener
from reportgen.batch.disk import is_device
from reportgen.batch.job import BuildResult, CaseOutcome
from reportgen.case.starter import KINDS, starter
from reportgen.cli_words import Command, Group, chosen
from reportgen.errors import BuildError, CalculationError, CaseError, ReportgenError
from reportgen.language.catalogues import DEFAULT_LANGUAGE, LANGUAGES, system_language
from reportgen.language.plain_text import spelled_out
from reportgen.language.terms import names_in
from reportgen.language.wording import Wording
from reportgen.messages import Message, printable
from reportgen.report.documents import DOCUMENTS
from reportgen.version import __version__

app = typer.Typer(
    cls=Group,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Language = StrEnum("Language", {name: name for name in LANGUAGES})  # type: ignore[misc]
Languages = StrEnum("Languages", {name: name for name in (*LANGUAGES, "both")})  # type: ignore[misc]
SUBJECTS = ("slurries", "pipes", "fittings", "keys")


def _print_error(text: object) -> None:
    print(printable(str(text)), file=sys.stderr, flush=True)


@contextmanager
def _faults_in(language: Language | None) -> Iterator[None]:
    """Report the faults of a case in the language that was asked for, if any, rather than in its own."""
    try:
        yield
    except (CaseError, CalculationError) as error:
        error.language = language.value if language else error.language
        raise


class _Terminal(Listener):
    """Prints a line for each case. A terminal gets a progress bar, and no lines for unchanged cases."""

    def __init__(self, run: Build, quiet_when_unchanged: bool) -> None:
        self._words = Wording(run.language)
        self._quiet = quiet_when_unchanged or sys.stdout.isatty()
        self._bar: Any = None
        self._has_shown_notice = False

    def notice(self, message: Message) -> None:
        _print_error(self._words.say(message))

    def started(self, cases: int) -> None:
        if sys.stdout.isatty():
            from rich import progress

            parts = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn())
            self._bar = progress.Progress(
                progress.SpinnerColumn(), *parts, transient=True, redirect_stderr=sys.stderr.isatty()
            )
            self._task = self._bar.add_task("", total=cases)
            self._bar.start()

    def finished(self, outcome: CaseOutcome) -> None:
        words = Wording(outcome.language)
        values = {"state": words(f"batch.{outcome.state}"), "case": str(outcome.case)}
        if outcome.error:
            print(printable(words("batch.line-failed", **values)), flush=True)
            _print_error(outcome.error)
        elif outcome.state == "built" or not self._quiet:
            verdict = words(f"label.status.{outcome.verdict}")
            if outcome.previous_verdict:
                previous = words(f"label.status.{outcome.previous_verdict}")
                verdict += "; " + words("batch.was", verdict=previous)
            print(printable(words("batch.line", verdict=verdict, **values)), flush=True)
        if outcome.state == "built" and outcome.record:
            summary = outcome.record.summary[outcome.language]
            for remark in summary["remarks"]:
                _print_error(f"{outcome.case}: {remark}")
            # The notice is about this computer, so it is the same for every case.
            if summary["notice"] and not self._has_shown_notice:
                self._has_shown_notice = True
                _print_error(" ".join(summary["notice"]))
        # A failed case can have new files too: its HTML, if only the PDF could not be made.
        if outcome.state != "unchanged" and set(outcome.files) - set(outcome.stale_files):
            for file in outcome.stale_files:
                _print_error(words("batch.stale-file", file=str(file)))
        if self._bar:
            self._bar.advance(self._task)

    def close(self) -> None:
        if self._bar:
            self._bar.stop()


def _build_once(run: Build, force: bool, again: bool = False) -> BuildResult:
    with closing(_Terminal(run, quiet_when_unchanged=again)) as terminal:
        result = run.once(terminal, force)
    if sys.stdout.isatty():
        counts = Counter(outcome.state for outcome in result.cases)
        totals = {state: counts[state] for state in ("built", "unchanged", "failed")}
        print(printable(Wording(result.cases[0].language)("batch.totals", folder=str(run.output), **totals)))
    return result


def _watch(run: Build, force: bool) -> None:
    from reportgen.batch.watch import snapshot, wait_for_change

    result, again = None, False
    while True:
        before = snapshot(run, result)
        try:
            result = _build_once(run, force and not again, again)
        except ReportgenError as error:
            _print_error(error)
        if not again:
            print(Wording(run.language)("batch.watching"), flush=True)
        again = True
        wait_for_change(run, result, before)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"reportgen {__version__}")
        raise typer.Exit


@app.callback(help="help.command.reportgen")
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="help.option.version")
    ] = False,
) -> None:
    pass


@app.command(cls=Command, help="help.command.serve")
def serve(
    folder: Annotated[
        Path,
        typer.Argument(metavar="[FOLDER]", readable=False, show_default=False, help="help.option.folder"),
    ] = Path(),
    port: Annotated[int | None, typer.Option(metavar="N", min=0, max=65535, help="help.option.port")] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="help.option.no-browser")] = False,
) -> None:
    from reportgen.web.server import serve_until_stopped

    serve_until_stopped(folder, port, system_language(), opens_browser=not no_browser)


@app.command(cls=Command, help="help.command.build")
def build(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", readable=False, help="help.option.paths")],
    output: Annotated[Path, typer.Option("--output", "-o", help="help.option.output")] = Path("output"),
    lang: Annotated[Languages | None, typer.Option(help="help.option.languages")] = None,
    formats: Annotated[str, typer.Option("--format", help="help.option.formats")] = "html,pdf",
    templates: Annotated[Path | None, typer.Option(help="help.option.templates")] = None,
    document: Annotated[list[str] | None, typer.Option(help="help.option.documents")] = None,
    jobs: Annotated[int | None, typer.Option("--jobs", "-j", min=1, help="help.option.jobs")] = None,
    force: Annotated[bool, typer.Option("--force", help="help.option.force")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="help.option.strict")] = False,
    watch: Annotated[bool, typer.Option("--watch", help="help.option.watch")] = False,
    timeout: Annotated[float, typer.Option(help="help.option.timeout")] = DEFAULT_TIMEOUT,
) -> None:
    formats = formats.lower().replace(" ", "")
    documents = [chosen(word, "document", DOCUMENTS) for words in document or () for word in words.split(",")]
    try:
        run = Build(paths, output, lang and lang.value, formats, templates, jobs, timeout, documents)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None
    if watch:
        _watch(run, force)
    raise typer.Exit(_build_once(run, force).exit_status(strict))


@app.command(cls=Command, help="help.command.calc")
def calc(
    case: Annotated[Path, typer.Argument(readable=False, help="help.option.case")],
    as_json: Annotated[bool, typer.Option("--json", help="help.option.json")] = False,
    lang: Annotated[Language | None, typer.Option(help="help.option.language")] = None,
) -> None:
    from reportgen.case.load import load_case
    from reportgen.engine.calculate import calculate
    from reportgen.report.terminal import results_text

    with _faults_in(lang):
        results = calculate(load_case(case))
    words = results.case.wording(lang and lang.value)
    for remark in results.input_remarks:
        _print_error(f"{case}: {words.say(remark)}")
    sys.stdout.write(results.to_json() if as_json else results_text(results, words) + "\n")


@app.command(cls=Command, help="help.command.compare")
def compare(
    before: Annotated[Path, typer.Argument(readable=False, help="help.option.before")],
    after: Annotated[Path, typer.Argument(readable=False, help="help.option.after")],
    as_json: Annotated[bool, typer.Option("--json", help="help.option.changes-json")] = False,
    lang: Annotated[Language | None, typer.Option(help="help.option.later-language")] = None,
) -> None:
    from reportgen.case.load import load_alone
    from reportgen.engine.calculate import calculate
    from reportgen.engine.changes import changes_between
    from reportgen.report.terminal import changes_text
    from reportgen.results.tables import as_document

    with _faults_in(lang):
        old, new = (calculate(load_alone(path)) for path in (before, after))
    changes, words = changes_between(old, new), new.case.wording(lang and lang.value)
    as_text = changes_text(old.case, new, changes, words)
    print(json.dumps({"changes": as_document(changes)}, indent=2) if as_json else as_text)


@app.command(cls=Command, help="help.command.revise")
def revise(case: Annotated[Path, typer.Argument(readable=False, help="help.option.case")]) -> None:
    from reportgen.editing.revise import revise_file

    print(printable(revise_file(case)))


@app.command(cls=Command, help="help.command.export")
def export(
    case: Annotated[Path, typer.Argument(readable=False, help="help.option.case")],
    epanet: Annotated[Path, typer.Option(metavar="FILE", help="help.option.epanet")],
    name: Annotated[str | None, typer.Option(help="help.option.name")] = None,
    situation: Annotated[str | None, typer.Option(help="help.option.situation")] = None,
) -> None:
    from reportgen.case.load import load_case
    from reportgen.export.command import export_epanet

    loaded = load_case(case)
    for message in export_epanet(loaded, epanet, name, situation):
        print(printable(loaded.wording().say(message)))


@app.command(cls=Command, help="help.command.new")
def new(
    file: Annotated[Path, typer.Argument(help="help.option.file")],
    lang: Annotated[Language, typer.Option(help="help.option.starter-language")] = Language[DEFAULT_LANGUAGE],
    kind: Annotated[str, typer.Option(help="help.option.kind", show_default=False)] = KINDS[0],
) -> None:
    text = starter(chosen(kind, "starter", KINDS), lang.value)
    file = file if file.suffix or not file.name else file.with_suffix(".yaml")
    if is_device(file):
        raise BuildError(Message("batch.device", file=str(file)), lang.value)
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with file.open("x", encoding="utf-8") as case:
            case.write(text)
    except OSError as error:
        code = "batch.exists" if os.path.lexists(file) else "batch.unwritable"
        raise BuildError(Message(code, file=str(file), reason=error.strerror), lang.value) from error
    # Double quotes are the ones that every shell knows.
    argument = f'"{file}"' if " " in str(file) else str(file)
    print(printable(Wording(lang.value)("batch.written", file=str(file), argument=argument)))


@app.command("list", cls=Command, help="help.command.list")
def list_catalogue(
    subject: Annotated[str, typer.Argument(help="help.option.subject")],
    lang: Annotated[Language | None, typer.Option(help="help.option.list-language")] = None,
) -> None:
    from reportgen.report.listings import listing

    name = chosen(subject, "list", SUBJECTS)
    # A subject that is named in another language than English is listed in that language.
    languages = [code for code in LANGUAGES if subject.lower() in names_in(code, "list", name)]
    asked_in = languages[0] if languages and subject != name else system_language()
    print(listing(name, Wording(lang.value if lang else asked_in)))


@app.command(cls=Command, help="help.command.schema")
def schema() -> None:
    from reportgen.case.schema import json_schema

    print(json.dumps(json_schema(), indent=2))


def _set_output_encoding() -> None:
    """Write UTF-8 to files and pipes, to which Windows gives an encoding without Greek letters.

    A terminal keeps its encoding, and so does a user who chose one. Signs that it lacks are spelled out.
    """
    codecs.register_error(spelled_out.__name__, spelled_out)
    is_chosen = bool(os.environ.get("PYTHONIOENCODING", "").partition(":")[0])
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if is_chosen or stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors=spelled_out.__name__)


def main() -> None:
    # A command is short, and a fifth of it would go to collecting garbage among imports and on the way out.
    gc.set_threshold(300_000)
    atexit.register(gc.freeze)
    _set_output_encoding()
    try:
        app(prog_name="reportgen")
    except ReportgenError as error:
        _print_error(error)
        sys.exit(1)
