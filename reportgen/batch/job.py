"""The work on one case in a build, its sharing out over worker processes, and what came of it."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from reportgen.batch.pool import Pool
from reportgen.batch.process import WorkerLost
from reportgen.batch.records import Record
from reportgen.messages import Message

# Each PDF leaves about a third of a megabyte behind outside Python's own objects.
JOBS_PER_WORKER = 100

State = Literal["built", "unchanged", "failed"]


@dataclass(frozen=True)
class CaseOutcome:
    """What a build did with one case.

    If the case failed, the verdicts and `files` are those of its last good dossier, if it has one.
    `previous_verdict` is set from the build that changes the verdict until a build from other inputs.
    `stale_files` are out of date. `faulty_files` are the inputs that must change to mend the `error`.
    """

    case: Path
    state: State
    language: str = field(repr=False)
    verdict: str | None = None
    previous_verdict: str | None = None
    files: tuple[Path, ...] = ()
    stale_files: tuple[Path, ...] = ()
    error: str | None = None
    record: Record | None = field(default=None, repr=False)
    faulty_files: tuple[str, ...] = field(default=(), repr=False)

    def with_dossier(self, record: Record, files: tuple[Path, ...], stale: tuple[Path, ...]) -> "CaseOutcome":
        return replace(
            self,
            verdict=record.verdict,
            previous_verdict=record.previous_verdict,
            files=files,
            stale_files=stale,
            record=record,
        )


@dataclass(frozen=True)
class BuildResult:
    """What `build` returns: an outcome for every case, and the index page if a folder was built."""

    cases: tuple[CaseOutcome, ...]
    index: Path | None

    def exit_status(self, strict: bool = False) -> int:
        """Return the exit code of the command: 1 if a case failed, or with `strict` 3 if a check did."""
        if any(outcome.state == "failed" for outcome in self.cases):
            return 1
        return 3 if strict and any(outcome.verdict == "fail" for outcome in self.cases) else 0


# A worker gives an outcome that has no files yet, and their contents by ending, such as `.nl.pdf`.
JobResult = tuple[CaseOutcome, dict[str, bytes]]


@dataclass(frozen=True)
class Job:
    """A case to build, in its own language unless `languages` are given. `program` is a digest."""

    case: Path
    languages: tuple[str, ...]
    formats: tuple[str, ...]
    templates: Path | None
    program: str
    options: str
    # Without any, the case gets its dossier and the documents that it has a key for.
    documents: tuple[str, ...] = ()

    def run(self) -> Iterator[JobResult]:
        # Only the workers import the solver and the report, so a build with nothing to do ends at once.
        from reportgen.batch.produce import produce

        yield produce(self)


def run_jobs(jobs: Sequence[Job], workers: int, timeout: float) -> Generator[tuple[int, JobResult | Message]]:
    """Yield each job's index as it finishes, with its result or with the reason why there is none."""
    if not jobs:
        return
    pool = Pool(workers, timeout, JOBS_PER_WORKER)
    with closing(pool.run_all([job.run for job in jobs])) as outcomes:
        for index, outcome in outcomes:
            case = str(jobs[index].case)
            if isinstance(outcome, WorkerLost):
                code = "batch.timeout" if outcome.timed_out else "batch.worker-died"
                yield index, Message(code, case=case, seconds=float(timeout), status=outcome.status)
            elif isinstance(outcome, Exception):
                yield index, Message("batch.internal", case=case, reason=repr(outcome))
            else:
                yield index, outcome[0]
