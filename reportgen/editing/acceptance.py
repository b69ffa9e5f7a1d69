"""Where in a case file a warning is accepted."""

from pathlib import Path
from typing import NamedTuple

from reportgen.case.accepted import CHECK_IDS, ON_STRENGTH
from reportgen.editing.edits import Edit
from reportgen.editing.parts import Outline
from reportgen.editing.remedies.places import Layers, Stack, Unwritable, Way
from reportgen.editing.remedies.sources import with_borrowed
from reportgen.editing.syntax import Uneditable
from reportgen.reading.files import Reader
from reportgen.reading.raw import KeyPath, Refusal
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import CheckResult, Worked

ACCEPTABLE = tuple(id for id in CHECK_IDS.names if id not in ON_STRENGTH)


class Acceptance(NamedTuple):
    """The reason stands at `path`, or comes there. The edits `before` copy in what the defaults accept."""

    path: KeyPath
    before: list[Edit]


def acceptance_of(
    outline: Outline, results: Results, subject: Worked, check: CheckResult, case: Path, reader: Reader
) -> Acceptance | None:
    """None if it is no warning that can be accepted. The `results` are of the outline, the file `case`."""
    if check.status != "warn" or check.id not in ACCEPTABLE or not isinstance(subject, LineResult):
        return None
    key, at = next(
        (key, at)
        for key in ("lines", "networks")
        for at, result in enumerate(getattr(results, key))
        if result is subject
    )
    if not (entry := outline.root.find((key, at))):
        return None
    try:
        whole, borrowed = with_borrowed(outline, entry, results.case, case, reader)
        # The list of a situation or an alternative takes the place of its line's.
        holder = Stack(Layers(outline, whole, _way_to(subject, check)).line.holders).holder_for("accepted")
    except (Unwritable, Uneditable, Refusal):
        return None
    written = (
        word for word in outline.child(holder, "accepted").children if CHECK_IDS.find(str(word)) == check.id
    )
    path = (*holder.path, "accepted", next(written, outline.spelling.term("check", check.id)))
    return Acceptance(path, [put for put in borrowed if put.path == path[:3]])


def _way_to(line: LineResult, check: CheckResult) -> Way:
    design = line.worked_alternative or line
    return (
        *(("alternatives", at) for at, other in enumerate(line.alternatives) if other is design),
        *(("situations", at) for at, use in enumerate(design.situations) if use.name == check.situation),
    )
