"""Symbols and citations: how a formula names its quantities and its origin."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Literal

from reportgen.messages import Message

# The docstrings of these functions of the library fluids cite these works for the methods that are used.
_BEHIND_FUNCTIONS = {
    "entrance_angled": "Idelchik",
    "entrance_*": "Rennels",
    "bend_*": "Rennels",
    "contraction_*": "Rennels",
    "diffuser_*": "Rennels",
    "*_Crane": "Crane",
    "round_edge_screen": "Blevins",
    "discharge_coefficient_to_K": "ISO 5167",
    "dP_venturi_tube": "ISO 5167",
}


@dataclass(frozen=True)
class Symbol:
    """A quantity in formulas. Code uses its `name`, and a result is repeated in the handier unit `also`."""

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
    def literature(self) -> str:
        """Return the work that a reader can look up. For a library's function, that is the one it follows."""
        names = _BEHIND_FUNCTIONS if self.part == "function" else {}
        return next((names[name] for name in names if fnmatchcase(self.number, name)), self.work)

    @property
    def message(self) -> Message:
        work = Message(f"source.short.{self.literature}")
        if self.part in ("", "function"):
            return work
        return Message(f"source.part.{self.part}", work=work, number=self.number)

    def __str__(self) -> str:
        label = {"eq": "eq.", "function": ""}.get(self.part, self.part)
        return " ".join(filter(None, (self.work, label, self.number)))


DEFINITION = Citation("definition")
ASSUMPTION = Citation("assumption")
CASE = Citation("case")
