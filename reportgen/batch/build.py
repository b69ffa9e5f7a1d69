"""Builds the dossiers of files and folders, redoing only what changed."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path

from reportgen.batch.discovery import Target, find_targets
from reportgen.batch.index import index_files
from reportgen.batch.job import BuildResult, CaseOutcome, Job, JobResult, run_jobs
from reportgen.batch.pool import all_cores
from reportgen.batch.records import Fingerprint, Record, program_digest
from reportgen.batch.store import Store
from reportgen.errors import BuildError
from reportgen.language.catalogues import LANGUAGES, system_language
from reportgen.language.wording import Wording
from reportgen.messages import Message, printable
from reportgen.report.documents import DOCUMENTS

DEFAULT_FORMATS = ("html", "pdf")
FORMATS = (*DEFAULT_FORMATS, "xlsx")
DEFAULT_TIMEOUT = 600.0

AnyPath = str | os.PathLike[str]


class Listener:
    """Receives the progress of a build. This base class ignores it."""

    def notice(self, message: Message) -> None:
        """Hear something about the output folder, such as that another build is using it."""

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
    documents: Iterable[str] = (),
) -> BuildResult:
    """Build case files and folders of them, as `reportgen build` does.

    A case that fails is reported in the result. `BuildError` means that the build as a whole could not run.
    """
    named = [paths] if isinstance(paths, str | os.PathLike) else paths
    own_templates = Path(templates) if templates else None
    run = Build(
        list(map(Path, named)), Path(output), language, formats, own_templates, jobs, timeout, documents
    )
    return run.once(Listener(), force)


def _sorted_names(names: Iterable[str]) -> tuple[str, ...]:
    """Return each name once. They may be given as one text with commas."""
    return tuple(sorted(set(names.split(",") if isinstance(names, str) else names)))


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
        documents: Iterable[str] = (),
    ) -> None:
        self.paths, self.output, self.templates = paths, output, templates
        self._languages = LANGUAGES if language == "both" else (language,) if language else ()
        self._formats, self._documents = _sorted_names(formats), _sorted_names(documents)
        self._jobs, self._timeout = all_cores() if jobs is None else jobs, timeout
        if not set(self._languages) <= set(LANGUAGES):
            raise ValueError(f"language must be {', '.join(LANGUAGES)} or both")
        if not self._formats or not set(self._formats) <= set(FORMATS):
            raise ValueError(f"formats must be among {', '.join(FORMATS)}")
        if not set(self._documents) <= set(DOCUMENTS):
            raise ValueError(f"documents must be among {', '.join(DOCUMENTS)}")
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
        store = Store(self.output, self.language, listener.notice)
        has_folder = any(path.is_dir() for path in self.paths)
        try:
            if has_folder or store.state.is_dir():
                store.lock()
            outcomes = self._build_all(targets, store, listener, force)
            if has_folder:
                return BuildResult(outcomes, self._write_index(outcomes, store))
            if store.has_index and any(outcome.state != "unchanged" for outcome in outcomes):
                listener.notice(Message("batch.index-left", file=str(self.output / "index.html")))
            return BuildResult(outcomes, None)
        finally:
            store.unlock()

    def _build_all(
        self, targets: list[Target], store: Store, listener: Listener, force: bool
    ) -> tuple[CaseOutcome, ...]:
        program = program_digest(self.templates)
        options = repr((self._languages, self._formats, *self._documents))
        outcomes: dict[Path, CaseOutcome] = {}
        pending: list[tuple[Target, Record | None]] = []

        def finish(outcome: CaseOutcome) -> None:
            outcomes[outcome.case] = outcome
            listener.finished(outcome)

        listener.started(len(targets))
        for target in targets:
            case, last = target.case, store.record(target.stem)
            if target.refusal:
                finish(self._refused(case, last, target.refusal))
            elif last and not force and store.freshness.is_up_to_date(last, case, program, options):
                finish(self._with_files(CaseOutcome(case, "unchanged", last.language), last))
            else:
                last = store.last_written(target.stem, last)
                if last and not force and last.is_of_another_case(case):
                    finish(self._refused(case, None, Message("batch.taken", case=str(case), other=last.case)))
                else:
                    pending.append((target, last))
        cases = [target.case for target, _ in pending]
        settings = self._languages, self._formats, self.templates, program, options, self._documents
        jobs = [Job(case, *settings) for case in cases]
        with closing(run_jobs(jobs, self._jobs, self._timeout)) as results:
            for index, result in results:
                finish(self._write_result(*pending[index], result, store))
        return tuple(outcomes[target.case] for target in targets)

    def _write_result(
        self, target: Target, last: Record | None, result: JobResult | Message, store: Store
    ) -> CaseOutcome:
        if isinstance(result, Message):
            return self._refused(target.case, last, result)
        outcome, contents = result
        if not (record := outcome.record):
            return self._with_old_files(outcome, last)
        files = {target.stem + ending: content for ending, content in contents.items()}
        record.previous_verdict = last.verdict_before(record) if last else None
        try:
            store.write(files, record.language)
            for name, content in files.items():
                record.outputs[name] = Fingerprint.of(content, (self.output / name).stat().st_mtime_ns)
            record.origins = (last.origins if last else {}) | dict.fromkeys(files, record.origin)
            store.write_record(target.stem, record)
        except BuildError as error:
            failure = CaseOutcome(target.case, "failed", record.language, error=str(error))
            return self._with_old_files(failure, last)
        return self._with_files(outcome, record)

    def _with_files(self, outcome: CaseOutcome, record: Record) -> CaseOutcome:
        files, origin = tuple(self.output / name for name in record.outputs), record.origin
        others = (self.output / name for name, made_from in record.origins.items() if made_from != origin)
        stale = tuple(path for path in others if path.exists())
        return outcome.with_dossier(record, files, stale)

    def _with_old_files(self, failure: CaseOutcome, last: Record | None) -> CaseOutcome:
        if not last:
            return failure
        kept = tuple(filter(Path.is_file, (self.output / name for name in last.origins)))
        return failure.with_dossier(last, kept, kept)

    def _refused(self, case: Path, last: Record | None, reason: Message) -> CaseOutcome:
        language = last.language if last else self.language
        failure = CaseOutcome(case, "failed", language, error=printable(Wording(language).say(reason)))
        return self._with_old_files(failure, last)

    def _write_index(self, outcomes: tuple[CaseOutcome, ...], store: Store) -> Path:
        commonest = Counter(outcome.language for outcome in outcomes).most_common(1)[0][0]
        words = Wording(self._languages[0] if len(self._languages) == 1 else commonest)
        store.write_index(index_files(outcomes, self.output, words, self.templates), words.language)
        return self.output / "index.html"
