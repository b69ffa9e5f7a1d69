"""The errors that reportgen raises."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from reportgen.language.catalogues import DEFAULT_LANGUAGE
from reportgen.language.terms import Spelling
from reportgen.language.wording import Wording
from reportgen.messages import Message, printable, spans

_LONGEST_QUOTE = 80


class ReportgenError(Exception):
    """The base of all errors that a user can mend."""


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong with a case, and its place. In a table, `line` is the row.

    `also` has the other lines with the same fault, if there are many. `field` is the path in the model's
    names, and `written_field` in the file's. `replacement` is text to paste in the place of what is wrong.
    """

    file: str
    line: int | None
    field: str
    value: str | None
    problem: Message
    column: str | None = None
    also: tuple[int, ...] = ()
    written_field: str | None = None
    spelling: Spelling = dataclasses.field(default_factory=Spelling, compare=False, repr=False)
    replacement: str = ""

    def describe(self, language: str) -> str:
        # A cell of a table holds only the value, so an example for it has no key.
        spelling = dataclasses.replace(self.spelling, here="") if self.column else self.spelling
        words = Wording(language, spelling)
        parts = [f"{self.file}:{self.line}" if self.line else self.file]
        if self.column:
            parts.append(words("input.cell", row=self.line, column=self.column))
        field = self.field if self.written_field is None else self.written_field
        if field:
            parts.append(field)
        if self.value is not None:
            parts.append(f'"{self.value[:_LONGEST_QUOTE]}{"…" if self.value[_LONGEST_QUOTE:] else ""}"')
        problem = words.say(self.problem)
        if self.also:
            code = "input.also-in-rows" if self.column else "input.also-on-lines"
            problem += " " + words(code, count=len(self.also), numbers=spans(self.also))
        text = ": ".join([*parts, problem]).replace("\n", " ")
        return printable(f"{text}\n\n{self.replacement}" if self.replacement else text)


class _FaultsError(ReportgenError):
    def __init__(self, faults: Sequence[Fault], language: str = DEFAULT_LANGUAGE) -> None:
        super().__init__(faults, language)
        self.faults = tuple(faults)
        self.language = language

    def __str__(self) -> str:
        return "\n".join(fault.describe(self.language) for fault in self.faults)


class CaseError(_FaultsError):
    """A case file cannot be read. `faults` holds all that is wrong with it."""


class CalculationError(_FaultsError):
    """A valid case has no solution. `faults` says where and why."""


class _MessageError(ReportgenError):
    def __init__(
        self, problem: Message, language: str = DEFAULT_LANGUAGE, spelling: Spelling | None = None
    ) -> None:
        super().__init__(problem, language)
        self.problem = problem
        self.language = language
        self._spelling = spelling

    def __str__(self) -> str:
        return printable(Wording(self.language, self._spelling).say(self.problem))


class RenderError(_MessageError):
    """A dossier cannot be drawn up: a template is wrong, or the PDF libraries are missing."""


class DocumentRefused(RenderError):
    """The case cannot have this quotation or hand-over document, as when its design fails."""


class NoPrinterError(RenderError):
    """Neither WeasyPrint nor a browser can make the PDF. The other formats can still be made."""


class NoBrowserError(NoPrinterError):
    """Pango is missing, and so is any browser that could print in its place."""


class BuildError(_MessageError):
    """A build cannot start: it has no cases, or cannot use its output folder."""


class ServeError(_MessageError):
    """The page cannot start: its folder is not there, or its port is taken."""


class Unsolvable(Exception):
    """A calculation has no solution. It is raised where the place in the case is not known."""

    def __init__(self, code: str, /, **values: Any) -> None:
        super().__init__(code)
        self.problem = Message(code, **values)
