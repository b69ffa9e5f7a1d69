"""What changed since the revision before, for the dossier and the terminal alike."""

from collections.abc import Sequence

from reportgen.case.model import Case
from reportgen.messages import Message
from reportgen.results.change import Change


def revision_lead(previous: Case) -> Message:
    project = previous.project
    known = [project.revision and Message("text.revision", revision=project.revision), project.date]
    return Message("text.changed-since", revision=list(filter(None, known)) or previous.origin.path.name)


def changes_by_kind(changes: Sequence[Change]) -> list[tuple[Message, list[Change]]]:
    kinds = dict.fromkeys(change.kind for change in changes)
    return [(Message(f"label.changed.{kind}"), [it for it in changes if it.kind == kind]) for kind in kinds]
