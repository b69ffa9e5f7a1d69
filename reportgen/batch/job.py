"""What a worker is asked, and what it answers."""

from dataclasses import dataclass, field
from pathlib import Path

from reportgen.batch.records import Record


@dataclass(frozen=True)
class Job:
    """No `languages` means the case's own."""

    case: Path
    languages: tuple[str, ...]
    formats: tuple[str, ...]
    templates: Path | None
    program: str
    options: str


@dataclass(frozen=True)
class Product:
    """`files` holds the contents by their ending. With both files and an error, the PDF alone is lacking."""

    files: dict[str, bytes] = field(default_factory=dict)
    record: Record | None = None
    error: str | None = None
    language: str | None = None
    faulty_files: tuple[str, ...] = ()
