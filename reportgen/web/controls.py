"""What a form is made of. The template lays these out, and the script sends back what they carry."""

import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from reportgen.reading import limits
from reportgen.reading.raw import KeyPath
from reportgen.report.house_style import DEFAULT_COLOUR
from reportgen.web.changes import Change


class Files(NamedTuple):
    """The files that an upload accepts. `limit` is in bytes."""

    endings: tuple[str, ...]
    limit: int


TABLE_FILES = Files((".csv", ".xlsx", ".xlsm", ".txt", ".tsv", ".dat", ".gpx"), limits.TABLE_BYTES)
LOGO_FILES = Files((".png", ".jpg", ".jpeg", ".svg", ".gif", ".webp", ".bmp"), limits.LOGO_BYTES)
_NOT_IN_ID = re.compile(r"\W", re.ASCII)


def id_of(path: KeyPath) -> str:
    """Return the HTML id for a path. Ids of its buttons and help add two hyphens, which no path gives."""
    steps = (_NOT_IN_ID.sub(lambda match: f"%{ord(match[0]):x}%", str(step)) or "%" for step in path)
    return "-".join(["at", *steps])


@dataclass
class Button:
    """A button that makes `changes`, or `toggles` the part of the form with that id open or shut.

    Afterwards the focus goes to the id in `then`, which is also opened if `opens` is set. `title` says in
    full what a short `label` stands for.
    """

    id: str
    label: str
    title: str = ""
    changes: list[Change] = field(default_factory=list)
    hint: str = ""
    toggles: str = ""
    is_expanded: bool = False
    then: str = ""
    opens: bool = False
    is_disabled: bool = False


class Option(NamedTuple):
    value: str
    label: str


class NewPair(NamedTuple):
    """The labels of two inputs that add a free key and its value. With `options`, the key is one of those."""

    key: str
    value: str
    options: list[Option] | None = None


class Upload(NamedTuple):
    """The buttons that bring in a table or a logo. A table names its `columns`, and may have a `file`."""

    id: str
    path: KeyPath
    files: Files
    columns: str = ""
    file: str = ""


@dataclass
class Field:
    """An input for one value. `unit` is written after a bare number, and is shown as `unit_label`."""

    path: KeyPath
    label: str
    value: str
    control: Literal["text", "lines", "choice", "colour"] = "text"
    help: str = ""
    unit: str = ""
    unit_label: str = ""
    placeholder: str = ""
    options: list[Option] = field(default_factory=list)
    suggestions: str = ""
    is_required: bool = False
    is_wide: bool = False
    is_extra: bool = False
    faults: list[str] = field(default_factory=list)
    buttons: list[Button] = field(default_factory=list)
    upload: Upload | None = None

    @property
    def id(self) -> str:
        return id_of(self.path)

    @property
    def swatch(self) -> str:
        """The colour as `#rrggbb`, the only form that a browser's colour picker takes."""
        colour = self.value or self.placeholder
        return colour if re.fullmatch(r"#[0-9a-fA-F]{6}", colour) else DEFAULT_COLOUR


@dataclass
class Group:
    """A part of the form. `tools` stand by its title, `more` under its fields, `buttons` at its end."""

    path: KeyPath
    title: str
    style: Literal["section", "list", "item", "row"] = "section"
    summary: str = ""
    help: str = ""
    faults: list[str] = field(default_factory=list)
    tools: list[Button] = field(default_factory=list)
    fields: list[Field] = field(default_factory=list)
    more: Button | None = None
    groups: list["Group"] = field(default_factory=list)
    buttons: list[Button] = field(default_factory=list)
    upload: Upload | None = None
    new_pair: NewPair | None = None

    @property
    def id(self) -> str:
        return id_of(self.path)
