"""Symbols and citations: how a formula names its quantities and its origin."""

from dataclasses import dataclass
from typing import Literal

from reportgen.messages import Message


@dataclass(frozen=True)
class Symbol:
    """`name` is used in formulas and code; `also` is a handier unit in which a result is repeated."""

    name: str
    letter: str
    subscript: str = ""
    unit: str = ""
    also: str = ""


@dataclass(frozen=True)
class Citation:
    """A work by its short name, and optionally an equation, table, section or function in it."""

    work: str
    part: Literal["", "eq", "table", "section", "appendix", "example", "function"] = ""
    number: str = ""

    @property
    def message(self) -> Message:
        work = Message(f"source.short.{self.work}")
        return Message(f"source.part.{self.part}", work=work, number=self.number) if self.part else work

    def __str__(self) -> str:
        label = {"eq": "eq.", "function": ""}.get(self.part, self.part)
        return " ".join(filter(None, (self.work, label, self.number)))


DEFINITION = Citation("definition")
ASSUMPTION = Citation("assumption")
CASE = Citation("case")
