"""Finds where in a case file the reason for accepting a warning is written."""

from pathlib import Path
from typing import NamedTuple

from reportgen.case.fields import CHECK_IDS
from reportgen.checks.registry import safety_checks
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

ACCEPTABLE = tuple(id for id in CHECK_IDS.names if id not in safety_checks())


class Acceptance(NamedTuple):
    """The `path` of the reason, and the edits that must come `before` to copy in what the defaults accept."""

    path: KeyPath
    before: list[Edit]


def acceptance_of(
    outline: Outline, results: Results, subject: Worked, check: CheckResult, case: Path, reader: Reader
) -> Acceptance | None:
    """Return where the check's warning is accepted, or None if it has none that can be.

    The `results` are those of the outline, which is the content of the file `case`.
    """
    if check.status != "warn" or check.id not in ACCEPTABLE or not isinstance(subject, LineResult):
        return None
    entry_path = next(
        (key, index)
        for key in ("lines", "networks")
        for index, result in enumerate(getattr(results, key))
        if result is subject
    )
    if not (entry := outline.root.find(entry_path)):
        return None
    try:
        whole, borrowed = with_borrowed(outline, entry, results.case, case, reader)
        # The list of a situation or an alternative takes the place of its line's.
        holder = Stack(Layers(outline, whole, _way_to(subject, check)).line.holders).holder_for("accepted")
    except (Unwritable, Uneditable, Refusal):
        return None
    accepted = outline.child(holder, "accepted").children
    spellings = (word for word in accepted if CHECK_IDS.find(str(word)) == check.id)
    path = (*holder.path, "accepted", next(spellings, outline.spelling.term("check", check.id)))
    return Acceptance(path, [put for put in borrowed if put.path == path[:3]])


def _way_to(line: LineResult, check: CheckResult) -> Way:
    design = line.worked_alternative or line
    return (
        *(("alternatives", index) for index, other in enumerate(line.alternatives) if other is design),
        *(
            ("situations", index)
            for index, use in enumerate(design.situations)
            if use.name == check.situation
        ),
    )
