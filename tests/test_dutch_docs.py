"""The Dutch page of each job is true.

The example on each page is run. From "De uitkomst" on, bold text is quoted from the output of that run. A
paragraph that starts with "Met `this` in plaats van `that`" or "Zonder `that`" quotes the example with that
change. Text in italics is a label on the page of `reportgen serve`.
"""

import re
import shutil

import pytest

import reportgen
from reportgen.case.outline import keys_of, outline
from reportgen.case.starter import KINDS
from reportgen.editing.slots import slots_of
from reportgen.language.catalogues import catalogue
from reportgen.language.wording import Wording
from reportgen.report.terminal import results_text
from reportgen.web.labels import Labels, capital
from tests.language.test_dutch_terms import REJECTED
from tests.support import ROOT, write

WORDS = Wording("nl")
PAGES = {path.stem: path.read_text("utf-8") for path in sorted(ROOT.glob("docs/nl/*.md"))}
JOBS = {name: text for name, text in PAGES.items() if name != "sleutels"}
VERDICTS = {WORDS(f"label.status.{status}"): status for status in ("pass", "warn", "fail")}


def example(name):
    (text,) = re.findall(r"```yaml\n(.*?)```", JOBS[name], re.DOTALL)
    return text


def plain(text):
    return " ".join(text.split()).lower()


def is_quoted_from(text, phrase):
    """Return whether the text has the phrase, other than as part of a longer word or number."""
    return bool(re.search(rf"(?<![\w,]){re.escape(phrase)}(?!\w|,\d)", text))


def prose(text):
    return re.sub(r"```.*?```|`[^`]*`|\]\([^)]*\)", "", text, flags=re.DOTALL)


def claims():
    """Yield for each version of each example the page's name, the change to it, and the quoted phrases."""
    for name, text in JOBS.items():
        quoted = {}
        for paragraph in text.partition("## De uitkomst")[2].split("\n\n"):
            change = re.match(r"(?:Met `(.+?)` in plaats van|Zonder) `(.+?)`", paragraph)
            phrases = re.findall(r"\*\*(.+?)\*\*", paragraph, re.DOTALL)
            quoted.setdefault(change.groups("") if change else ("", ""), []).extend(map(plain, phrases))
        if name != "huisstijl":
            for (new, old), phrases in quoted.items():
                yield pytest.param(name, new, old, phrases, id=f"{name} {new or old}".strip())


@pytest.mark.parametrize(("name", "new", "old", "phrases"), list(claims()))
def test_the_outcome_is_as_the_page_says(name, new, old, phrases, tmp_path):
    assert phrases and old in example(name) and "(verzonnen)" in example(name)
    write(tmp_path / "silo-a.yaml", example("mestleiding"))
    results = reportgen.calculate(
        reportgen.load_case(write(tmp_path / "case.yaml", example(name).replace(old, new)))
    )
    output = plain(results_text(results, WORDS))
    assert [phrase for phrase in phrases if not is_quoted_from(output, phrase)] == []
    verdicts = {VERDICTS[phrase] for phrase in phrases if phrase in VERDICTS}
    assert verdicts == {results.verdict} or (old and not verdicts)


def test_the_house_style_reaches_a_dossier(tmp_path):
    write(tmp_path / "_defaults.yaml", example("huisstijl"))
    shutil.copy(ROOT / "cases" / "farms" / "logo.svg", tmp_path)
    case = reportgen.load_case(write(tmp_path / "below" / "drains.yaml", example("drainage")))
    html = reportgen.render_html(reportgen.calculate(case))
    shown = (
        "Voorbeeld Installatietechniek (verzonnen)",
        "1234 AB Plaats",
        "Tekenkamer",
        "#1f5c46",
        "data:image/svg",
    )
    assert [text for text in shown if text not in html] == []


def test_every_kind_of_job_has_a_page():
    text = "".join(JOBS.values())
    assert [kind for kind in KINDS if f"Kies *{WORDS(f'page.kind.{kind}')}*" not in text] == []


def labels():
    form = Labels(WORDS)
    for domain in ("page", "check", "client"):
        yield from (re.sub(r"…| \(\{count\}\)", "", text) for text in catalogue("nl", domain).values())
    for kinds, path in outline().items():
        for key in keys_of(kinds):
            yield form.label((*path, key))
            for name in (form.item((*path, key)), form.name((*path, key))):
                yield capital(WORDS("page.add", name=name))
        for slot in (slot for kind in kinds for slot in slots_of(kind).values() if slot.choice):
            yield from (form.choice(slot.choice, name) for name in slot.choice.names)


def test_the_labels_are_those_of_the_page():
    text = re.sub(r"\*\*.+?\*\*", "", prose("".join(JOBS.values())), flags=re.DOTALL)
    used = {" ".join(label.split()) for label in re.findall(r"\*(.+?)\*", text, re.DOTALL)}
    assert used and used - set(labels()) == set()


@pytest.mark.parametrize("name", PAGES)
def test_a_page_keeps_to_the_fixed_terms(name):
    rejected = "|".join(f"(?:{synonyms})" for synonyms in REJECTED.values())
    assert re.findall(rejected, prose(PAGES[name]), re.IGNORECASE) == []
