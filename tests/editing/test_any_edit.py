"""What holds for every edit that a form could offer, on every case."""

import random
from difflib import SequenceMatcher
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.editing.edits import Put, Remove, edited
from reportgen.editing.syntax import Uneditable
from tests.editing import support
from tests.editing.support import CASES, after, as_yaml, comments, loaded, meaning, offered, outline, shown
from tests.support import SHIPPED

LARGE = ("canadian-1973", "nakamura", "dsm-viscosity")


@cache
def outline_of(name):
    """Return a case's outline. An edit makes a new one, so the tests can share it."""
    return outline(CASES[name][1])


def reads_back(case, edit):
    changed = edited(case, [edit])
    # Under a key that another kind of pump or fluid does not have, the keys are no longer told apart.
    if not any(not part.slot and part.shape == "list" for part in changed.root.walk()):
        assert support.given(shown(changed.root)) == support.expected(shown(case.root), edit), edit
    if not isinstance(edit, Remove) and edit != Put(("project", "changes"), ""):
        assert comments(changed.source.text) == comments(case.source.text), edit
    return changed


def some_edits(case, count, seed):
    """Return a sample of edits. Half are on what the file has, which few of all edits are."""
    edits, chance = list(offered(case)), random.Random(seed)
    return chance.sample(edits, count) + chance.sample(
        [edit for edit in edits if case.root.find(edit.path)], count
    )


@pytest.mark.parametrize("name", CASES)
def test_the_outline_shows_what_the_case_means(name):
    path, text = CASES[name]
    assert meaning(as_yaml(shown(outline_of(name).root)), path) == meaning(text, path)


@pytest.mark.parametrize("name", CASES)
def test_putting_what_is_there_changes_nothing(name):
    case, text = outline_of(name), CASES[name][1]
    edits = [Put(part.path, part.text) for part in case.root.walk() if part.shape == "value"]
    assert edits and edited(case, edits).source.text == text


@pytest.mark.parametrize("name", CASES)
def test_an_edit_reads_back_and_leaves_the_other_lines(name):
    case, text = outline_of(name), CASES[name][1]
    for edit in some_edits(case, 1 if name in LARGE else 6, name):
        new = reads_back(case, edit).source.text
        if name not in support.WITHOUT_LEVELS:
            changes = SequenceMatcher(None, text.split("\n"), new.split("\n"), autojunk=False).get_opcodes()
            most = 1 if isinstance(edit, Put | Remove) else 4
            assert sum(change[0] != "equal" for change in changes) <= most, edit


@pytest.mark.parametrize("name", ["short", "odd", "flat", "quotation-nl", "network-en", "four-fields"])
def test_edits_build_on_one_another(name):
    case = outline_of(name)
    for step in range(12):
        case = reads_back(case, some_edits(case, 1, step)[step % 2])


@pytest.mark.parametrize(
    "name", ["short", "flat", "dashless", "apart", "2-sleepslang", "5b-drinkwater", "slurry-nl"]
)
def test_what_is_written_out_means_the_same(name):
    path, text = CASES[name]
    case, model, count = outline_of(name), meaning(text, path), 0
    while part := next((part for part in case.root.walk() if part.in_full), None):
        case, count = case.changed(case.source.write_out(part.node, part.in_full)), count + 1
        assert meaning(case.source.text, path) == model, part.path
    assert count and comments(case.source.text) == comments(text)


@pytest.mark.parametrize("name", support.WITH_ANCHORS)
def test_a_file_with_anchors_is_left_to_the_text_editor(name):
    text = next(path for path in SHIPPED if path.stem == name).read_text(encoding="utf-8")
    with pytest.raises(Uneditable) as caught:
        outline(text)
    assert " &" in text.split("\n")[caught.value.problem.values["line"] - 1]


PLACES = """\
project:
  title: Plain  # kept
  client: 'Single'
  location: |
    Block
  reference: {nl: "Double", en: x}
networks:
  - name: N
    fluid: water
    nodes: [{name: A, pressure: 3 bar, part: x}, {name: B, demand: 1 l/s}]
    links: [{from: A, to: B, pipe: PVC 110, length: 1,5 m}]
"""
PATHS = [
    *(("project", key) for key in ("title", "client", "location", "revision")),
    *(("project", "reference", language) for language in ("nl", "en")),
    *(("networks", 0, "nodes", index, "part") for index in (0, 1)),
]
AWKWARD = [
    *(
        "no",
        "null",
        "~",
        "1:30",
        "0110",
        "# x",
        "a #1",
        "a: b",
        "a:",
        "- x",
        "-",
        "? x",
        "*x",
        "&x",
        "!x",
        "|",
        ">",
    ),
    *(
        "{a}",
        "[a]",
        "1,5 m",
        "a, b",
        "it's",
        '"a"',
        "'s Heer",
        "a\\n",
        "%x",
        "@x",
        "`x`",
        "---",
        "...",
        "<<",
        "=",
    ),
    *(
        "a\nb",
        "a\n\n b\n",
        "a\tb",
        "  a",
        "a  ",
        " ",
        "🐄 é",
        "e\u0301",
        "a:\u00a0b",
        "\u00a0a",
        "a\u00a0",
        "a\u2028b",
    ),
    "long " * 80 + "end",
]


def stays_text(text):
    raw = loaded(after(PLACES, *(Put(path, text) for path in PATHS))).origin.raw
    for path in PATHS:
        value = raw
        for step in path:
            value = value[step]
        assert value == text, path


@pytest.mark.parametrize("text", AWKWARD, ids=lambda text: ascii(text[:12]))
def test_awkward_text_stays_text(text):
    stays_text(text)


@settings(max_examples=40)
@given(
    st.text(
        st.sampled_from(" \t\n\u00a0\x85\ufeff:,#-?'\"[{}1a")
        | st.characters(codec="utf-8", exclude_characters="\r"),
        min_size=1,
    )
)
def test_any_text_stays_text(text):
    stays_text(text)


def test_a_browsers_line_ends_are_line_breaks():
    assert loaded(after(PLACES, Put(("project", "notes"), "a\r\nb"))).project.notes == "a\nb"
