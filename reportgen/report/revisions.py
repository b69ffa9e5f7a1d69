"""Words what changed since the previous revision, for both the dossier and the terminal."""

from collections.abc import Sequence

from reportgen.case.model import Case
from reportgen.messages import Message
from reportgen.report.grouping import grouped
from reportgen.results.change import Change


def revision_lead(previous: Case) -> Message:
    project = previous.project
    known = [project.revision and Message("text.revision", revision=project.revision), project.date]
    return Message("text.changed-since", revision=list(filter(None, known)) or previous.origin.path.name)


def changes_by_kind(changes: Sequence[Change]) -> list[tuple[Message, list[Change]]]:
    by_kind = grouped(changes, lambda change: change.kind)
    return [(Message(f"label.changed.{kind}"), rows) for kind, rows in by_kind.items()]
