"""A row of a list of labels and values."""

from collections.abc import Sequence
from typing import NamedTuple

from reportgen.messages import Message


class Fact(NamedTuple):
    """The `notes` are sentences, in smaller type under the value."""

    label: Message | str
    value: object
    notes: Sequence[Message] = ()
