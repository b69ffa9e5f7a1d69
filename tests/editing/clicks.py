"""What a click on a remedy does to a case file."""

import json
import re
from dataclasses import asdict
from textwrap import dedent, indent
from typing import NamedTuple

from reportgen.case.load import load_with
from reportgen.editing.edits import edited
from reportgen.editing.parts import Outline
from reportgen.editing.remedies.case_file import CaseFile
from reportgen.editing.remedies.edits import remedy_edits
from reportgen.editing.splices import Source
from reportgen.engine.calculate import Calculation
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

    def calculated(self, text, with_advice=True):
        reader = Reader(self.path.parent, {self.path: text.encode()})
        return Calculation(load_with(reader, self.path)).results(with_advice), reader

    def offered(self, text, id, code, within=lambda entry: entry):
        (results, reader), outline = self.calculated(text), Outline(Source(text), "nl")
        subject = within(results.subjects[-1])
        checked = check(subject, id)
        assert checked.is_flagged
        remedies = {remedy.changes[0].code: remedy for remedy in checked.remedies}
        remedy = remedies[f"remedy.{code}"]
        file = CaseFile(outline, results, self.path, reader)
        return outline, remedy, remedy_edits(file, subject, checked, remedy)

    def applied(self, text, id, code, within=lambda entry: entry):
        outline, remedy, edits = self.offered(text, id, code, within)
        assert edits
        sent = json.loads(json.dumps([asdict(edit) for edit in edits]))
        received = (
            type(edit)(**fields | {"path": tuple(fields["path"])})
            for edit, fields in zip(edits, sent, strict=True)
        )
        new = edited(outline, received).source.text
        result = self.calculated(new, with_advice=False)[0].subjects[-1]
        assert check(within(result), id).status == "pass", new
        old_lines, left = text.splitlines(), iter(new.splitlines())
        assert all(line in left for line in old_lines if not line.endswith("#!")), new
        assert not any(line in new.splitlines() for line in old_lines if line.endswith("#!")), new
        figures = re.findall(r"(?<![\w.,])\d[\d.,]*(?<![.,])", " ".join(remedy.changes))
        return Applied(new, figures, result)
