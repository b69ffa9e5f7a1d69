"""What a click on a remedy does to a case file."""

import json
import re
from dataclasses import asdict
from textwrap import dedent, indent
from typing import NamedTuple

import reportgen
from reportgen.case.load import load_with
from reportgen.editing.edits import edited
from reportgen.editing.parts import Outline
from reportgen.editing.remedies.edits import remedy_edits
from reportgen.editing.splices import Source
from reportgen.reading.files import Reader
from tests.support import check, write


def case(body, key="lines", top=""):
    """The body is that of one entry. A line is brief, since advice on sizes takes most of the time."""
    entry = indent(dedent(body).strip() + "\nbrief: true" * (key == "lines"), "    ")
    return f"# Kept\nlanguage: en\nproject: {{title: Test}}\n{top}\n{key}:\n  - name: A  # kept\n{entry}\n"


class Applied(NamedTuple):
    text: str
    figures: list[str]
    result: object


class Page:
    """A case in a folder, with what a click on one of its remedies does."""

    def __init__(self, folder):
        self.path = folder / "case.yaml"

    def beside(self, name, text):
        write(self.path.parent / name, dedent(text).lstrip())

    def calculated(self, text):
        reader = Reader(self.path.parent, {self.path: text.encode()})
        return reportgen.calculate(load_with(reader, self.path)), reader

    def offered(self, text, id, code, within=lambda it: it):
        (results, reader), outline = self.calculated(text), Outline(Source(text), "nl")
        subject = within(results.subjects[-1])
        found = check(subject, id)
        assert found.is_flagged
        remedies = {it.changes[0].code: it for it in found.remedies}
        remedy = remedies[f"remedy.{code}"]
        return outline, remedy, remedy_edits(outline, results, subject, found, remedy, self.path, reader)

    def applied(self, text, id, code, within=lambda it: it):
        outline, remedy, edits = self.offered(text, id, code, within)
        sent = json.loads(json.dumps([asdict(it) for it in edits]))
        received = (
            type(it)(**own | {"path": tuple(own["path"])}) for it, own in zip(edits, sent, strict=True)
        )
        new = edited(outline, received).source.text
        result = self.calculated(new)[0].subjects[-1]
        assert check(within(result), id).status == "pass", new
        old_lines, left = text.splitlines(), iter(new.splitlines())
        assert all(it in left for it in old_lines if not it.endswith("#!")), new
        assert not any(it in new.splitlines() for it in old_lines if it.endswith("#!")), new
        figures = re.findall(r"(?<![\w.,])\d[\d.,]*(?<![.,])", " ".join(remedy.changes))
        return Applied(new, figures, result)
