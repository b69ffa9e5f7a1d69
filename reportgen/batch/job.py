"""The work on one case in a build, and its sharing out over worker processes."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.batch.pool import Pool
from reportgen.batch.process import WorkerLost
from reportgen.batch.records import Record
from reportgen.messages import Message

# Each PDF leaves about a third of a megabyte behind outside Python's own objects.
JOBS_PER_WORKER = 100


@dataclass(frozen=True)
class JobResult:
    """What a worker made of a case.

    `files` holds the contents by the ending of their name, such as `.nl.pdf`. A result with both files and
    an `error` lacks only the PDF. `faulty_files` are the inputs that must change to mend the error.
    """

    files: dict[str, bytes] = field(default_factory=dict)
    record: Record | None = None
    error: str | None = None
    language: str | None = None
    faulty_files: tuple[str, ...] = ()


@dataclass(frozen=True)
class Job:
    """A case to build, in its own language unless `languages` are given.

    `program` and `options` are copied into its record.
    """

    case: Path
    languages: tuple[str, ...]
    formats: tuple[str, ...]
    templates: Path | None
    program: str
    options: str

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
