"""Selects the remarks on a case's files that the dossier prints. The terminal prints them all."""

from collections.abc import Iterable
from dataclasses import replace

from reportgen.case.model import Case
from reportgen.message_types import client_version
from reportgen.messages import Message


def for_the_client(case: Case, further: Iterable[Message]) -> Case:
    """Return the case without the office's remarks, so that own templates cannot print them either.

    Those tell how to write the case, or name what the office keeps beside the design, such as other sheets.
    """
    remarks = filter(None, map(client_version, case.origin.remarks))
    shown = case.model_copy()
    shown._origin = replace(case.origin, remarks=(*dict.fromkeys(remarks), *further))
    return shown
