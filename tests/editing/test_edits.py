"""The text that an edit leaves."""

import pytest

from reportgen.editing.edits import Add, Put, Remove, Swap, edited
from reportgen.editing.syntax import Uneditable
from tests.editing.support import CASES, FLAT, ODD_LAYOUT, SHORT, after, loaded, outline, shown

LINE = ("lines", 0)
ROUTE = (*LINE, "route")
FITTINGS = (*ROUTE, 1, "fittings")
CASE = """\
# Head
project:
  title: "Silo"   # aligned
  client: Farm
lines:
  - name: Line
    fluid: {type: cattle-slurry, dry_matter: 7,5 %}
    route:
      # The pump
      - pump: displacement  # lobes
        flow: 60 m3/h

      # The pipe
      - pipe: PVC 125
        length: 100 m
        fittings: [2 bends 45, exit]  # counted
"""
PUMP = "      # The pump\n      - pump: displacement  # lobes\n        flow: 60 m3/h\n"
PIPE = CASE[CASE.index("      # The pipe") :]


@pytest.mark.parametrize(
    ("edit", "old", "new"),
    [
        (Put(("project", "title"), "Pit"), '"Silo"', '"Pit"'),
        (Put(("project", "title"), ""), ' "Silo"', ""),
        (Put(("project", "client"), ""), "  client: Farm\n", ""),
        (Put(("project", "client", "nl"), "Hoeve"), "Farm", "{nl: Hoeve, en: Farm}"),
        (Put((*LINE, "fluid", "dry_matter"), "8 %"), "7,5 %", "8 %"),
        (Put((*LINE, "fluid", "temperature"), "9 °C"), "7,5 %", "7,5 %, temperature: 9 °C"),
        (
            Put((*LINE, "range", "dry_matter", 1), "9 %"),
            "    route:",
            '    range:\n      dry_matter: ["", 9 %]\n    route:',
        ),
        (Put((*ROUTE, 1, "pipe"), ""), "pipe: PVC 125", "pipe:"),
        (Put((*ROUTE, 1, "pipe", "bore"), "9 cm"), "PVC 125", "{bore: 9 cm}"),
        (Put((*FITTINGS, 0, "count"), "3"), "2 bends 45", "{type: bend-45, count: 3}"),
        (Put((*FITTINGS, 1, "type"), "inlet"), "exit", "inlet"),
        (Put((*LINE, "fluid"), {"dry_matter": "7,5 %", "type": "cattle-slurry"}), "", ""),
        (Add(FITTINGS, "inlet", 0), "[2", "[inlet, 2"),
        (Add(ROUTE, {"equipment": ""}, 1), PUMP, PUMP + "      - equipment:\n"),
        (Remove((*ROUTE, 0)), PUMP, ""),
        (Remove((*LINE, "name")), "name: Line\n    ", ""),
        (Swap((*ROUTE, 0)), f"{PUMP}\n{PIPE}", f"{PIPE}\n{PUMP}"),
        (Swap((*ROUTE, 1)), "", ""),
    ],
)
def test_only_that_changes(edit, old, new):
    assert after(CASE, edit) == CASE.replace(old, new)


def test_an_emptied_list_goes_but_its_comment_stays():
    assert after(CASE, *[Remove((*FITTINGS, 0))] * 2) == CASE.replace(" [2 bends 45, exit]", "")
    assert (
        after("lines:\n  - name: A\n    charts: [loss-flow]\n", Remove((*LINE, "charts", 0)))
        == "lines:\n  - name: A\n"
    )


def test_keys_in_comments_outlive_the_last_key():
    text = "contractor:\n  # Who\n  name: A\n  # logo: logo.png\nvat: 9 %\n"
    assert after(text, Put(("contractor", "name"), "")) == text.replace("  name: A\n", "")


def test_a_pair_goes_with_its_last_value():
    text = "lines:\n  - name: A\n    range: {dry_matter: [5 %, 7 %]}\n"
    edits = (Put((*LINE, "range", "dry_matter", index), "") for index in (0, 1))
    assert after(text, *edits) == "lines:\n  - name: A\n"


@pytest.mark.parametrize("text", ["drains:\n  - name: A\n", "drains: [{name: A}]\n", "drains:\n  name: A\n"])
def test_an_item_outlives_its_last_key(text):
    assert shown(edited(outline(text), [Put(("drains", 0, "name"), "")]).root) == {"drains": [{}]}


@pytest.mark.parametrize("start", ["", "# Only a comment", "---\n"])
def test_a_case_is_built_from_nothing_key_by_key(start):
    edits = [
        Put(("project", "title"), "T"),
        Add(("lines",), {}),
        Put((*LINE, "name"), "N"),
        Put((*LINE, "fluid", "type"), "water"),
        Add(ROUTE, {"pump": "centrifugal"}),
        Add(ROUTE, {"pipe": ""}),
        Put((*LINE, "flow"), "2 l/s"),
        Put((*ROUTE, 1, "pipe"), "PVC"),
        Put((*ROUTE, 1, "length"), "7,5 m"),
        Add(FITTINGS, ""),
        Put((*FITTINGS, 0, "type"), "exit"),
    ]
    text = after(start, *edits, language="nl")
    assert text.removeprefix(start).lstrip("\n") == (
        "project:\n  titel: T\nleidingen:\n  - naam: N\n    medium:\n      soort: water\n    debiet: 2 l/s\n"
        "    tracé:\n      - pomp: centrifugal\n      - buis: PVC\n        lengte: 7,5 m\n"
        "        hulpstukken: [exit]\n"
    )
    assert text.startswith(start) and loaded(text).lines[0].pipes[0].length == 7.5


def test_a_first_key_goes_before_the_end_of_the_document():
    assert after("---\n...\n", Put(("years",), "5")) == "---\nyears: 5\n...\n"


def test_a_word_that_holds_in_one_place_is_not_used_in_another():
    text = after("aannemer:\n  bedrijf: A\n", Add(("drains",), {"name": "D"}))
    assert text.endswith("  - naam: D\n")


def test_a_users_own_keys_are_not_translated():
    edits = Put(("prices", "pump"), "9"), Put((*LINE, "series"), {"flow": "2"})
    text = after("leidingen:\n  - naam: A\n", *edits)
    assert "  pump: 9\n" in text and " flow: 2\n" in text


def test_a_change_by_name_is_found_in_any_letter_case():
    text = CASES["four-fields"][1]
    edit = Put((*LINE, "situations", 0, "route", "supply", "length"), "250 m")
    assert after(text, edit) == text.replace("length: 200 m", "length: 250 m")


def test_what_another_edit_leaves_without_a_place_can_still_be_removed():
    case = edited(outline(CASES["drag-hose"][1]), [Put((*ROUTE, 1, "pump"), "displacement")])
    curve = case.root.find((*ROUTE, 1, "curve"))
    assert not curve.slot and curve.children[0].text == "{flow: 0 m3/h, head: 80 m}"
    assert "head: 80 m" not in edited(case, [Remove(curve.path)]).source.text
    case = edited(outline(CASES["four-fields"][1]), [Remove(ROUTE)])
    assert case.root.find((*LINE, "situations", 0, "route", "Supply", "length")).text == "200 m"


def test_a_fluid_takes_the_keys_beside_it_along():
    assert (
        after("lines:\n  - name: A\n    mest: varkensmest\n    ds: 6 %\n", Remove((*LINE, "fluid")))
        == "lines:\n  - name: A\n"
    )


def test_a_flat_file_stays_flat_while_only_values_change():
    edits = Put((*ROUTE, 1, "length"), "9 m"), Put((*LINE, "fluid", "dry_matter"), "8 %")
    assert after(FLAT, *edits) == FLAT.replace("350 meter", "9 m").replace("7 %", "8 %")


def test_keys_take_their_comments_to_their_level():
    text = "lines:\n  - name: A\n    # Buried\n    pipe: PVC  # grey\n    length: 5 m\n    flow: 1 l/s\n"
    assert after(text, Put((*ROUTE, 0, "rise"), "1 m")) == (
        "lines:\n  - name: A\n    route:\n      # Buried\n      - pipe: PVC  # grey\n        length: 5 m\n"
        "        rise: 1 m\n    flow: 1 l/s\n"
    )


def test_equipment_among_the_fittings_has_the_place_that_faults_give_it():
    route = outline(SHORT).root.find(("lines", 1, "route"))
    assert [part.kind for part in route.children.values()] == [
        type(element) for element in loaded(SHORT).lines[1].route
    ]


def test_a_link_gets_a_route_for_a_second_element():
    text = "networks:\n  - links:\n      - {from: A, to: B, pipe: PVC, length: 1,5 m}\n"
    assert after(text, Add(("networks", 0, "links", 0, "route"), {"pump": "any"})) == text.replace(
        "pipe: PVC, length: 1,5 m", "route: [{pipe: PVC, length: 1,5 m}, {pump: any}]"
    )


def test_price_pairs_become_rows_when_a_row_is_added():
    text = after("prices:\n  PVC 110: 12  # dear\n", Add(("prices",), {"item": "Bend", "price": "3"}))
    assert text == "prices:\n  - {item: PVC 110, price: 12}  # dear\n  - {item: Bend, price: 3}\n"


def test_points_stay_a_list():
    text = "project:\n  changes:\n    - One  # first\n    - Two\n"
    assert after(text, Put(("project", "changes"), "One\nThree")) == text.replace("Two", "Three")


def test_new_levels_are_indented_as_the_file_is():
    text = after(ODD_LAYOUT, Add(("drains",), {"name": "D"}), Put(("drains", 0, "soil", "radius"), "3 cm"))
    assert text == ODD_LAYOUT.replace("...", "drains:\n-   name: D\n    soil:\n        radius: 3 cm\n...")


def test_comments_between_brackets_move_with_their_item():
    old = "            # the bends\n            bend-90: 2,\n            exit  # last\n"
    new = "            exit,  # last\n            # the bends\n            bend-90: 2\n"
    assert after(ODD_LAYOUT, Swap((*ROUTE, 0, "fittings", 1))) == ODD_LAYOUT.replace(old, new)


def test_a_file_without_a_last_line_end_stays_so():
    assert after("vat: 9 %\nyears: 5", Remove(("years",))) == "vat: 9 %"
    assert after("vat: 9 %", Put(("years",), "5")) == "vat: 9 %\nyears: 5"


@pytest.mark.parametrize(
    "edit",
    [
        Add(("prices",), {}),
        Put(("prices", "Bend"), "3"),
        Add((*LINE, "alternatives", 0, "route"), {"pipe": ""}),
        Add(("project", "title"), "x"),
        Put(("lines", 5, "name"), "x"),
        Remove(()),
    ],
)
def test_an_edit_that_would_lose_something_or_has_no_place_is_refused(edit):
    with pytest.raises(Uneditable):
        after(CASES["quotation"][1], edit)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("a: [", "faulty"),
        ("vat: 1\nvat: 2\n", "faulty"),
        ("vat: 1\nbtw: 2\n", "faulty"),
        ("vat: [1, 2]\n", "misfit"),
        (f"extras: [{'a, ' * 2000}]\n", "large"),
    ],
    ids=lambda text: text[:12],
)
def test_a_file_that_the_form_cannot_show(text, code):
    with pytest.raises(Uneditable) as caught:
        outline(text)
    assert caught.value.problem.code == f"page.text.{code}"
