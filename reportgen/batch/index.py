"""The index of a folder build: a page, and the same as a table for Dutch Excel."""

import csv
import io
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from reportgen.batch.job import CaseOutcome
from reportgen.language.terms import names_in
from reportgen.language.wording import Wording
from reportgen.report.documents import DOCUMENTS
from reportgen.units import UNITS, significant

# The table's columns, by their key in a row: the label, and for a number also the unit.
_TEXTS = {
    "case": "batch.case",
    "title": "batch.project",
    "client": "label.client",
    "reference": "label.reference",
    "state": "batch.state",
    "verdict": "label.outcome",
    "previous": "batch.previous",
}
_NUMBERS = (
    ("flow", "label.flow", "m3/h"),
    ("pressure", "label.pressure-needed", "bar"),
    ("power", "label.shaft-power", "kW"),
)
# Excel takes a cell that starts with one of these for a formula.
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def _label(name: str, words: Wording) -> str:
    if name.endswith(".json"):
        return "json"
    document, language, kind = name.rsplit(".", 3)[-3:]
    if document == "dossier" or document not in DOCUMENTS:
        return f"{language} {kind}"
    return f"{names_in(words.language, 'document', document)[0]} {language} {kind}"


def _row(outcome: CaseOutcome, output: Path, words: Wording) -> dict[str, Any]:
    def verdict(name: str | None) -> str:
        return words(f"label.status.{name}") if name else ""

    state = "out-of-date" if outcome.state == "failed" and outcome.files else outcome.state
    summary = outcome.record.summary.get(words.language, {}) if outcome.record else {}
    files = []
    for path in dict.fromkeys(outcome.files + outcome.stale_files):
        name, is_stale = path.relative_to(output).as_posix(), path in outcome.stale_files
        label = _label(name, words)
        files.append({"name": name, "link": quote(os.fsencode(name)), "label": label, "stale": is_stale})
    return {
        **dict.fromkeys(("title", "client", "reference"), ""),
        **dict.fromkeys(("figures", "remarks", "notice"), ()),
        **summary,
        "case": str(outcome.case),
        "failed": outcome.state == "failed",
        "state": words(f"batch.{state}"),
        "status": outcome.verdict,
        "verdict": verdict(outcome.verdict),
        "previous": verdict(outcome.previous_verdict),
        "error": outcome.error or "",
        "files": files,
    }


def index_files(
    outcomes: Sequence[CaseOutcome], output: Path, words: Wording, templates: Path | None
) -> dict[str, bytes]:
    # This import is local, so that commands that write no page start without Jinja.
    from reportgen.report.environment import Sandbox

    rows = [_row(outcome, output, words) for outcome in outcomes]
    # Each PDF that a browser printed is marked, and only the first says what to do about it.
    for index, row in enumerate(row for row in rows if row["notice"]):
        row["remarks"] = [*row["remarks"], *(row["notice"][:1] if index else row["notice"])]
    page, table = Sandbox(words, templates).render("index.html", rows=rows), _table(rows, words)
    # A file's name need not be valid text.
    return {"index.html": page.encode(errors="replace"), "index.csv": table.encode("utf-8-sig", "replace")}


def _as_text(text: str) -> str:
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text


def _as_number(value: float | None, unit: str) -> str:
    return "" if value is None else f"{significant(UNITS[unit].from_si(value), 4):.10g}".replace(".", ",")


def _table(rows: list[dict[str, Any]], words: Wording) -> str:
    """Return CSV with semicolons and decimal commas. The numbers are those of each case's first line."""
    text = io.StringIO()
    table = csv.writer(text, delimiter=";")
    number_headings = [f"{words(label)} [{words.unit(unit)}]" for _, label, unit in _NUMBERS]
    list_headings = map(words, ("batch.key-figures", "batch.files", "batch.errors"))
    table.writerow([*map(words, _TEXTS.values()), *number_headings, *list_headings])
    stale = f" ({words('batch.out-of-date')})"
    for row in rows:
        texts = [_as_text(row[key]) for key in _TEXTS]
        numbers = [_as_number(row.get(key), unit) for key, _, unit in _NUMBERS]
        files = [file["name"] + (stale if file["stale"] else "") for file in row["files"]]
        lists = [_as_text(" | ".join(items)) for items in (row["figures"], files, row["error"].split("\n"))]
        table.writerow([*texts, *numbers, *lists])
    return text.getvalue()
