"""Keeps a case as it was sent, in a folder of its own, and makes its file the next revision."""

import datetime
import re
from pathlib import Path
from typing import NamedTuple

from reportgen.attachments.bundle import office_copy
from reportgen.batch.disk import write_atomically
from reportgen.case.load import load_case, load_with
from reportgen.case.model import Case
from reportgen.editing.edits import Put, edited
from reportgen.editing.parts import Outline
from reportgen.editing.splices import Source
from reportgen.editing.syntax import Uneditable
from reportgen.engine.calculate import calculate
from reportgen.errors import BuildError
from reportgen.messages import Message
from reportgen.reading.files import REVISIONS, Reader, absolute, is_kept_revision
from reportgen.reading.text import decode, encode_like
from reportgen.results.model import Results

_FIRST = "A"


class Revised(NamedTuple):
    """The files to keep, the `text` of the next revision, and the `message` that tells of both."""

    kept: dict[Path, bytes]
    text: str
    message: Message


def following(revision: str) -> str:
    """Return the name of the next revision: B after A, 2 after 1, and "draft 2" after "draft"."""
    if number := re.search(r"\d{1,9}$", revision):
        return revision[: number.start()] + str(int(number[0]) + 1).zfill(len(number[0]))
    if re.search(r"(?<![^\W\d])[A-Ya-y]$", revision):
        return revision[:-1] + chr(ord(revision[-1]) + 1)
    return f"{revision} 2"


def revised(case: Case) -> Revised:
    """Return the outcome of revising the case, or raise `BuildError`. This writes nothing."""
    path, revision = absolute(case.origin.path), case.project.revision or _FIRST
    if is_kept_revision(path):
        raise _refusal(case, "batch.is-kept")
    name = f"{path.stem}-" + re.sub(r"\W+", "-", revision)[:30].strip("-")
    copy = path.parent / REVISIONS / name / f"{name}.yaml"
    keys = {
        "revision": following(revision),
        "date": datetime.date.today().isoformat(),
        "previous": copy.relative_to(path.parent).as_posix(),
        "changes": "",
    }
    edits = [Put(("project", key), value) for key, value in keys.items()]
    # What was measured at a hand-over holds for the kept revision only.
    measured = case.handover.model_fields_set - {"line", "test_pressure"} if case.handover else ()
    edits += (Put(("handover", key), "") for key in sorted(measured))
    try:
        outline = Outline(Source(decode(case.origin.files[0].content, path)), case.language)
        text = edited(outline, edits).source.text
    except Uneditable as error:
        raise _refusal(case, "batch.cannot-revise", reason=error.problem) from None
    kept = _files_to_keep(calculate(case), copy)
    # The same files may be there from an attempt that broke off.
    if any(file.exists() and file.read_bytes() != content for file, content in kept.items()):
        raise _refusal(case, "batch.revision-exists", revision=revision, folder=f"{REVISIONS}/{name}")
    message = Message(
        "batch.revised", kept=keys["previous"], old=revision, new=keys["revision"], file=path.name
    )
    return Revised(kept, text, message)


def _files_to_keep(results: Results, copy: Path) -> dict[Path, bytes]:
    """Return the case with all that it reads and with its results, once they prove to give the same parts."""
    files = {copy.with_name(name): content for name, content in office_copy(results, copy.name).items()}
    if calculate(load_with(Reader(unsaved=files), copy, with_previous=False)).parts != results.parts:
        raise _refusal(results.case, "batch.cannot-keep")
    return files | {copy.with_suffix(".json"): results.to_json().encode()}


def _refusal(case: Case, code: str, **values: object) -> BuildError:
    problem = Message(code, file=case.origin.path.name, **values)
    return BuildError(problem, case.language, case.origin.raw.style)


def revise_file(path: Path) -> str:
    """Revise the case on disk, and return the message that says so."""
    case = load_case(path)
    kept, text, message = revised(case)
    # The case goes last, so that it never names a revision that is not there.
    files = kept | {path.resolve(): encode_like(text, case.origin.files[0].content, path)}
    try:
        write_atomically(files, path.resolve().parent, keep_permissions=True)
    except OSError as error:
        problem = Message("batch.unwritable", file=error.filename, reason=error.strerror)
        raise BuildError(problem, case.language) from error
    return case.wording().say(message)
