"""Defines a row in a list of labels and values."""

from collections.abc import Sequence
from typing import NamedTuple

from reportgen.messages import Message


class Fact(NamedTuple):
    """A label with its value. The `notes` are sentences, printed in smaller type under the value."""

    label: Message | str
    value: object
    notes: Sequence[Message] = ()
