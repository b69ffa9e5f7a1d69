"""Builds the dossiers of files and folders, redoing only what changed."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from reportgen.batch.discovery import Target, find_targets
from reportgen.batch.index import index_files
from reportgen.batch.job import Job, Product
from reportgen.batch.outcome import BuildResult, CaseOutcome
from reportgen.batch.owners import Owners
from reportgen.batch.pool import all_cores, run_jobs
from reportgen.batch.records import Freshness, Record, Stamp, digest, program_digest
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
    """Hears how a build goes. This one keeps quiet."""

    def waiting(self) -> None:
        pass

    def index_left(self) -> None:
        pass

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
    run = Build(
        list(map(Path, named)),
        Path(output),
        language,
        formats,
        Path(templates) if templates else None,
        jobs,
        timeout,
    )
    return run.once(Listener(), force)


class Build:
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
        # For messages that belong to no case.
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
                listener.index_left()
            return BuildResult(outcomes, None)
        finally:
            store.unlock()

    def _build_all(
        self, targets: list[Target], store: Store, listener: Listener, force: bool
    ) -> tuple[CaseOutcome, ...]:
        freshness = Freshness(
            self.output, program_digest(self.templates), repr((self._languages, self._formats))
        )
        owners = Owners(store, freshness)
        outcomes: dict[Target, CaseOutcome] = {}
        pending: list[tuple[Target, Record | None]] = []
        listener.started(len(targets))
        for target in targets:
            last = store.record(target.stem)
            if target.refusal:
                outcomes[target] = self._failed(target, last, target.refusal)
            elif last and not force and freshness.holds(last, target.case):
                outcomes[target] = self._current(target, last)
            elif (
                (last := owners.last_written(target.stem, last))
                and not force
                and last.is_of_another(target.case)
            ):
                taken = Message("batch.taken", case=str(target.case), other=last.case)
                outcomes[target] = self._failed(target, None, taken)
            else:
                pending.append((target, last))
                continue
            listener.finished(outcomes[target])
        jobs = [
            Job(
                target.case,
                self._languages,
                self._formats,
                self.templates,
                freshness.program,
                freshness.options,
            )
            for target, _ in pending
        ]
        with closing(run_jobs(jobs, self._jobs, self._timeout)) as answers:
            for index, answer in answers:
                target, last = pending[index]
                outcomes[target] = self._take(target, last, answer, store)
                listener.finished(outcomes[target])
        return tuple(outcomes[target] for target in targets)

    def _take(
        self, target: Target, last: Record | None, answer: Product | Message, store: Store
    ) -> CaseOutcome:
        if isinstance(answer, Message) or not answer.record:
            return self._failed(target, last, answer)
        record, files = (
            answer.record,
            {target.stem + ending: content for ending, content in answer.files.items()},
        )
        try:
            store.write(files, record.language)
            for name, content in files.items():
                record.outputs[name] = Stamp(
                    len(content), digest(content), (self.output / name).stat().st_mtime_ns
                )
            record.origins = (last.origins if last else {}) | dict.fromkeys(files, record.origin)
            store.remember(target.stem, record)
        except BuildError as error:
            return self._failed(target, last, Product(error=str(error), language=record.language))
        previous = last.verdict if last and last.verdict != record.verdict else None
        return replace(
            self._current(target, record),
            state="failed" if answer.error else "built",
            previous_verdict=previous,
            error=answer.error,
        )

    def _current(self, target: Target, record: Record) -> CaseOutcome:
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

    def _failed(self, target: Target, last: Record | None, answer: Product | Message) -> CaseOutcome:
        language = last.language if last else self.language
        if isinstance(answer, Message):
            answer = Product(error=printable(Wording(language).say(answer)))
        kept = tuple(
            path for name in (last.origins if last else ()) if (path := self.output / name).is_file()
        )
        return CaseOutcome(
            case=target.case,
            state="failed",
            verdict=last.verdict if last else None,
            previous_verdict=None,
            files=kept,
            stale_files=kept,
            error=answer.error,
            language=answer.language or language,
            record=last,
            faulty_files=answer.faulty_files,
        )

    def _write_index(self, outcomes: tuple[CaseOutcome, ...], store: Store) -> Path:
        commonest = Counter(outcome.language for outcome in outcomes).most_common(1)[0][0]
        words = Wording(self._languages[0] if len(self._languages) == 1 else commonest)
        store.write_index(index_files(outcomes, self.output, words, self.templates), words.language)
        return self.output / "index.html"
