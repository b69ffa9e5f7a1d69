"""The command line: arguments and terminal output."""

import atexit
import gc
import io
import json
import sys
from collections import Counter
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from reportgen.batch.build import DEFAULT_TIMEOUT, Build, Listener
from reportgen.batch.outcome import BuildResult, CaseOutcome
from reportgen.case.starter import KINDS, starter
from reportgen.errors import BuildError, ReportgenError
from reportgen.language.catalogues import DEFAULT_LANGUAGE, LANGUAGES, system_language
from reportgen.language.wording import Wording
from reportgen.messages import Message, printable
from reportgen.version import __version__

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)

Language = StrEnum("Language", {name: name for name in LANGUAGES})  # type: ignore[misc]
Languages = StrEnum("Languages", {name: name for name in (*LANGUAGES, "both")})  # type: ignore[misc]
Kind = StrEnum("Kind", {name: name for name in KINDS})  # type: ignore[misc]
Subject = StrEnum("Subject", ["slurries", "pipes", "fittings"])


def _complain(text: object) -> None:
    print(printable(str(text)), file=sys.stderr, flush=True)


class _Terminal(Listener):
    """A progress bar on a terminal, and one plain line a case otherwise."""

    def __init__(self, run: Build, quiet_when_unchanged: bool) -> None:
        self._run = run
        self._quiet = quiet_when_unchanged or sys.stdout.isatty()
        self._bar: Any = None

    def waiting(self) -> None:
        _complain(Wording(self._run.language)("batch.waiting", folder=str(self._run.output)))

    def index_left(self) -> None:
        _complain(Wording(self._run.language)("batch.index-left", file=str(self._run.output / "index.html")))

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
            _complain(outcome.error)
        elif outcome.state == "built" or not self._quiet:
            verdict = words(f"label.status.{outcome.verdict}")
            if outcome.previous_verdict:
                verdict += "; " + words(
                    "batch.was", verdict=words(f"label.status.{outcome.previous_verdict}")
                )
            print(printable(words("batch.line", verdict=verdict, **values)), flush=True)
        if outcome.state == "built" and outcome.record:
            for remark in outcome.record.summary[outcome.language]["remarks"]:
                _complain(f"{outcome.case}: {remark}")
            for file in outcome.stale_files:
                _complain(words("batch.stale-file", file=str(file)))
        if self._bar:
            self._bar.advance(self._task)

    def close(self) -> None:
        if self._bar:
            self._bar.stop()


def _build_once(run: Build, force: bool, again: bool = False) -> BuildResult:
    terminal = _Terminal(run, quiet_when_unchanged=again)
    try:
        result = run.once(terminal, force)
    finally:
        terminal.close()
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
            _complain(error)
        if not again:
            print(Wording(run.language)("batch.watching"), flush=True)
        again = True
        wait_for_change(run, result, before)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"reportgen {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Design dossiers for slurry, water and gas lines and field drains, from YAML case files."""


@app.command()
def build(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", readable=False, help="Case files, or folders of them.")
    ],
    output: Annotated[Path, typer.Option("--output", "-o", help="Where the dossiers go.")] = Path("output"),
    lang: Annotated[Languages | None, typer.Option(help="Override each case's language.")] = None,
    formats: Annotated[
        str, typer.Option("--format", help="Any of html, pdf and xlsx, with commas.")
    ] = "html,pdf",
    templates: Annotated[
        Path | None, typer.Option(help="A folder of templates that replace the shipped ones.")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", min=1, help="Worker processes [default: all cores].")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Rebuild what has not changed too.")] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 3 if a check or a published value fails.")
    ] = False,
    watch: Annotated[bool, typer.Option("--watch", help="Keep running, and rebuild on save.")] = False,
    timeout: Annotated[float, typer.Option(help="Seconds after which a case is stopped.")] = DEFAULT_TIMEOUT,
) -> None:
    """Build the dossiers (HTML, PDF) and results (JSON, XLSX) of cases."""
    try:
        run = Build(
            paths, output, lang and lang.value, formats.lower().replace(" ", ""), templates, jobs, timeout
        )
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None
    if watch:
        _watch(run, force)
    raise typer.Exit(_build_once(run, force).exit_status(strict))


@app.command()
def calc(
    case: Annotated[Path, typer.Argument(readable=False, help="A case file.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print all results as JSON, in SI units.")] = False,
    lang: Annotated[Language | None, typer.Option(help="Override the case's language.")] = None,
) -> None:
    """Show a case's results in the terminal. Writes no files."""
    from reportgen.case.load import load_case
    from reportgen.report.terminal import results_text
    from reportgen.results.fill.calculate import calculate

    results = calculate(load_case(case))
    words = Wording(lang.value if lang else results.case.language)
    for remark in results.case.origin.remarks:
        _complain(f"{case}: {words.say(remark)}")
    sys.stdout.write(results.to_json() if as_json else results_text(results, words) + "\n")


@app.command()
def compare(
    before: Annotated[Path, typer.Argument(readable=False, help="The case file of the earlier revision.")],
    after: Annotated[Path, typer.Argument(readable=False, help="That of the later one.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the changes as JSON, in SI units.")] = False,
    lang: Annotated[Language | None, typer.Option(help="Override the later case's language.")] = None,
) -> None:
    """Show what differs between two cases: in inputs, results and verdicts. Writes no files."""
    from reportgen.case.load import load_alone
    from reportgen.report.terminal import changes_text
    from reportgen.results.fill.calculate import calculate
    from reportgen.results.fill.changes import changes_between
    from reportgen.results.json_document import as_document

    old, new = (calculate(load_alone(path)) for path in (before, after))
    changes, words = changes_between(old, new), Wording(lang.value if lang else new.case.language)
    as_text = changes_text(old.case, new, changes, words)
    print(json.dumps({"changes": as_document(changes)}, indent=2) if as_json else as_text)


@app.command()
def export(
    case: Annotated[Path, typer.Argument(readable=False, help="A case file.")],
    epanet: Annotated[Path, typer.Option(metavar="FILE", help="The EPANET input file to write.")],
    name: Annotated[str | None, typer.Option(help="The line or network, if the case has several.")] = None,
    situation: Annotated[str | None, typer.Option(help="The situation [default: the first].")] = None,
) -> None:
    """Write a line or network of water or another Newtonian liquid for a second opinion."""
    from reportgen.case.load import load_case
    from reportgen.export.command import export_epanet

    loaded = load_case(case)
    for said in export_epanet(loaded, epanet, name, situation):
        print(printable(Wording(loaded.language).say(said)))


@app.command()
def new(
    file: Annotated[Path, typer.Argument(help="The case file to write.")],
    lang: Annotated[Language, typer.Option(help="The language of the comments and the dossier.")] = Language[
        DEFAULT_LANGUAGE
    ],
    kind: Annotated[Kind, typer.Option(help="What to start from.")] = Kind[KINDS[0]],
) -> None:
    """Write a commented starter case that builds as it stands."""
    file = file if file.suffix or not file.name else file.with_suffix(".yaml")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with file.open("x", encoding="utf-8") as case:
            case.write(starter(kind.value, lang.value))
    except OSError as error:
        code = "batch.exists" if file.exists() else "batch.unwritable"
        raise BuildError(Message(code, file=str(file), reason=error.strerror), lang.value) from error
    print(printable(Wording(lang.value)("batch.written", file=str(file))))


@app.command("list")
def list_catalogue(
    subject: Annotated[Subject, typer.Argument(help="The catalogue to show.")],
    lang: Annotated[Language | None, typer.Option(help="The language of the descriptions.")] = None,
) -> None:
    """Show the names that a case can use."""
    from reportgen.report.listings import listing

    print(listing(subject.value, Wording(lang.value if lang else system_language())))


@app.command()
def schema() -> None:
    """Print the JSON Schema of a case file, for completion in an editor."""
    from reportgen.case.schema import json_schema

    print(json.dumps(json_schema(), indent=2))


def main() -> None:
    # A command is short, and a fifth of it would go to collecting garbage among imports and on the way out.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        # A scheduler's log file may have an encoding without Greek letters.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="reportgen")
    except ReportgenError as error:
        _complain(error)
        sys.exit(1)
