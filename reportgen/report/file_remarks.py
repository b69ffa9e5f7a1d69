"""Selects the remarks on a case's files that the dossier prints. The terminal prints them all."""

from collections.abc import Iterable
from dataclasses import replace

from reportgen.case.model import Case
from reportgen.messages import Message

# These remarks tell how to write the case, or name what the office keeps beside the design: other sheets,
# columns and files, or a comment.
_FOR_THE_OFFICE = (
    "input.sheet-ignored",
    "input.sheets-ignored",
    "input.column-ignored",
    "input.columns-ignored",
    "input.not-defaults",
    "input.cut-at-hash",
    "input.route-replaced",
    "input.lines-as-alternatives",
)


def for_the_client(case: Case, further: Iterable[Message]) -> Case:
    """Return the case without the office's remarks, so that own templates cannot print them either."""
    remarks = (
        _without_others(remark) for remark in case.origin.remarks if remark.code not in _FOR_THE_OFFICE
    )
    shown = case.model_copy()
    shown._origin = replace(case.origin, remarks=(*dict.fromkeys(remarks), *further))
    return shown


def _without_others(remark: Message) -> Message:
    """Reword a remark on the series or sheet that was chosen, so that it does not name the others."""
    values = remark.values
    if remark.code == "input.series-chosen":
        return Message("pdf.series-used", file=values["file"], name=values["name"], label=values["label"])
    if remark.code == "input.sheet-chosen":
        return Message("pdf.sheet-used", file=values["file"], used=values["used"])
    return remark
