"""What a build reports."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from reportgen.batch.records import Record


@dataclass(frozen=True, kw_only=True)
class CaseOutcome:
    """What a build did with one case.

    If the case failed, `verdict` and `files` are those of its last good dossier, if it has one.
    `previous_verdict` is set when this run changed the verdict. `stale_files` are out of date.
    """

    case: Path
    state: Literal["built", "unchanged", "failed"]
    verdict: str | None
    previous_verdict: str | None
    files: tuple[Path, ...]
    stale_files: tuple[Path, ...]
    error: str | None
    language: str = field(repr=False)
    record: Record | None = field(repr=False)
    faulty_files: tuple[str, ...] = field(default=(), repr=False)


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
