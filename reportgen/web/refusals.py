"""The errors for requests that the page cannot carry out."""

from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any

from reportgen.messages import Message
from reportgen.reading.raw import Refusal


class Refused(Exception):
    """A request cannot be carried out. `problem` tells the user why."""

    status = HTTPStatus.UNPROCESSABLE_ENTITY

    def __init__(self, code: str, /, **values: Any) -> None:
        super().__init__(code)
        self.problem = Message(code, **values)


class Missing(Refused):
    status = HTTPStatus.NOT_FOUND


class Conflict(Refused):
    """The file is no longer as it was read."""

    status = HTTPStatus.CONFLICT


@contextmanager
def about_file(name: str) -> Iterator[None]:
    """Turn what is wrong with a file into a refusal that names it."""
    try:
        yield
    except Refusal as refusal:
        raise Refused("page.of-file", file=name, problem=refusal.findings[0].problem) from None
