"""Builds the dossiers of files and folders, redoing only what changed."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from reportgen.batch.discovery import Target, find_targets
from reportgen.batch.index import index_files
from reportgen.batch.job import Job, JobResult, run_jobs
from reportgen.batch.outcome import BuildResult, CaseOutcome
from reportgen.batch.owners import Owners
from reportgen.batch.pool import all_cores
from reportgen.batch.records import Fingerprint, Freshness, Record, program_digest
from reportgen.batch.store import Store
from reportgen.errors import BuildError
from reportgen.language.catalogues import LANGUAGES, system_language
from reportgen.language.wording import Wording
from reportgen.messages import Message, printable

DEFAULT_FORMATS = ("html", "pdf")
FORMATS = (*DEFAULT_FORMATS, "xlsx")
DEFAULT_TIMEOUT = 600.0

AnyPath = str | os.PathLike[str]


class Listener:
    """Receives the progress of a build. This base class ignores it."""

    def waiting(self) -> None:
        """Another build is using the output folder."""

    def index_outdated(self) -> None:
        """Single files were built into a folder whose index does not show that."""

    def started(self, cases: int) -> None:
        pass

    def finished(self, outcome: CaseOutcome) -> None:
        pass


def build(
    paths: AnyPath | Iterable[AnyPath],
    output: AnyPath = "output",
    *,
    language: str | None = None,
    formats: Iterable[str] = DEFAULT_FORMATS,
    templates: AnyPath | None = None,
    jobs: int | None = None,
    force: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
) -> BuildResult:
    """Build case files and folders of them, as `reportgen build` does.

    A case that fails is reported in the result. `BuildError` means that the build as a whole could not run.
    """
    named = [paths] if isinstance(paths, str | os.PathLike) else paths
    own_templates = Path(templates) if templates else None
    run = Build(list(map(Path, named)), Path(output), language, formats, own_templates, jobs, timeout)
    return run.once(Listener(), force)


class Build:
    """The paths and options of a build, which `--watch` runs many times. Wrong options raise `ValueError`."""

    def __init__(
        self,
        paths: Sequence[Path],
        output: Path,
        language: str | None,
        formats: Iterable[str],
        templates: Path | None,
        jobs: int | None,
        timeout: float,
    ) -> None:
        self.paths, self.output, self.templates = paths, output, templates
        self._languages = LANGUAGES if language == "both" else (language,) if language else ()
        self._formats = tuple(sorted(set(formats.split(",") if isinstance(formats, str) else formats)))
        self._jobs, self._timeout = all_cores() if jobs is None else jobs, timeout
        if not set(self._languages) <= set(LANGUAGES):
            raise ValueError(f"language must be {', '.join(LANGUAGES)} or both")
        if not self._formats or not set(self._formats) <= set(FORMATS):
            raise ValueError(f"formats must be among {', '.join(FORMATS)}")
        if self._jobs < 1 or not 0 < timeout <= 1e6:
            raise ValueError("jobs must be at least 1, and timeout from 0 to a million seconds")
        # This is the language of messages that belong to no case.
        self.language = self._languages[0] if len(self._languages) == 1 else system_language()

    def once(self, listener: Listener, force: bool = False) -> BuildResult:
        targets = find_targets(self.paths, self.output, self.language)
        if not targets:
            raise BuildError(Message("batch.no-cases", paths=list(map(str, self.paths))), self.language)
        if self.templates and not self.templates.is_dir():
            raise BuildError(Message("error.no-templates", folder=str(self.templates)), self.language)
        store = Store(self.output, self.language, listener.waiting)
        has_folder = any(path.is_dir() for path in self.paths)
        try:
            if has_folder or store.exists:
                store.lock()
            outcomes = self._build_all(targets, store, listener, force)
            if has_folder:
                return BuildResult(outcomes, self._write_index(outcomes, store))
            if store.has_index and any(outcome.state != "unchanged" for outcome in outcomes):
                listener.index_outdated()
            return BuildResult(outcomes, None)
        finally:
            store.unlock()

    def _build_all(
        self, targets: list[Target], store: Store, listener: Listener, force: bool
    ) -> tuple[CaseOutcome, ...]:
        program, options = program_digest(self.templates), repr((self._languages, self._formats))
        freshness = Freshness(self.output, program, options)
        owners = Owners(store, freshness)
        outcomes: dict[Target, CaseOutcome] = {}
        pending: list[tuple[Target, Record | None]] = []

        def finish(target: Target, outcome: CaseOutcome) -> None:
            outcomes[target] = outcome
            listener.finished(outcome)

        listener.started(len(targets))
        for target in targets:
            last = store.record(target.stem)
            if target.refusal:
                finish(target, self._failed(target, last, target.refusal))
            elif last and not force and freshness.is_up_to_date(last, target.case):
                finish(target, self._unchanged(target, last))
            else:
                last = owners.last_written(target.stem, last)
                if last and not force and last.is_of_another_case(target.case):
                    taken = Message("batch.taken", case=str(target.case), other=last.case)
                    finish(target, self._failed(target, None, taken))
                else:
                    pending.append((target, last))
        cases = [target.case for target, _ in pending]
        jobs = [Job(case, self._languages, self._formats, self.templates, program, options) for case in cases]
        with closing(run_jobs(jobs, self._jobs, self._timeout)) as results:
            for index, result in results:
                target, last = pending[index]
                finish(target, self._write_result(target, last, result, store))
        return tuple(outcomes[target] for target in targets)

    def _write_result(
        self, target: Target, last: Record | None, result: JobResult | Message, store: Store
    ) -> CaseOutcome:
        if isinstance(result, Message) or not result.record:
            return self._failed(target, last, result)
        record = result.record
        files = {target.stem + ending: content for ending, content in result.files.items()}
        try:
            store.write(files, record.language)
            for name, content in files.items():
                record.outputs[name] = Fingerprint.of(content, (self.output / name).stat().st_mtime_ns)
            record.origins = (last.origins if last else {}) | dict.fromkeys(files, record.origin)
            store.write_record(target.stem, record)
        except BuildError as error:
            return self._failed(target, last, JobResult(error=str(error), language=record.language))
        return replace(
            self._unchanged(target, record),
            state="failed" if result.error else "built",
            previous_verdict=last.verdict if last and last.verdict != record.verdict else None,
            error=result.error,
        )

    def _unchanged(self, target: Target, record: Record) -> CaseOutcome:
        origin = record.origin
        stale = (self.output / name for name, made_from in record.origins.items() if made_from != origin)
        return CaseOutcome(
            case=target.case,
            state="unchanged",
            verdict=record.verdict,
            previous_verdict=None,
            files=tuple(self.output / name for name in record.outputs),
            stale_files=tuple(path for path in stale if path.exists()),
            error=None,
            language=record.language,
            record=record,
        )

    def _failed(self, target: Target, last: Record | None, result: JobResult | Message) -> CaseOutcome:
        language = last.language if last else self.language
        if isinstance(result, Message):
            result = JobResult(error=printable(Wording(language).say(result)))
        last_files = [self.output / name for name in last.origins] if last else []
        kept = tuple(filter(Path.is_file, last_files))
        return CaseOutcome(
            case=target.case,
            state="failed",
            verdict=last.verdict if last else None,
            previous_verdict=None,
            files=kept,
            stale_files=kept,
            error=result.error,
            language=result.language or language,
            record=last,
            faulty_files=result.faulty_files,
        )

    def _write_index(self, outcomes: tuple[CaseOutcome, ...], store: Store) -> Path:
        commonest = Counter(outcome.language for outcome in outcomes).most_common(1)[0][0]
        words = Wording(self._languages[0] if len(self._languages) == 1 else commonest)
        store.write_index(index_files(outcomes, self.output, words, self.templates), words.language)
        return self.output / "index.html"
