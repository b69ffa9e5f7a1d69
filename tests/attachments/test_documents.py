import pytest
import yaml
from hypothesis import example, given, settings
from hypothesis import strategies as st

import reportgen
from reportgen.attachments.formats import yaml_of
from reportgen.reading.raw import Items, Keys, Place, Scalar
from reportgen.reading.text import decode
from reportgen.reading.yaml_reader import read_yaml
from tests.attachments.saved import rebuilt
from tests.support import (
    CATTLE,
    DRAIN,
    JOBS,
    LOBE,
    ROOT,
    SHIPPED,
    document,
    line,
    link,
    network,
    node,
    pipe,
    shipped,
    tank,
    write,
)

PLAIN = line(pipe(), flow="10 l/s", checks=False)
FIGURES = {"energy_price": "0.31 EUR/kWh", "diesel_price": "1.47 EUR/l", "years": "12", "vat": "21 %"}


def pumped(drive="electric", **keys):
    return line(LOBE | {"drive": drive}, pipe(), **{"brief": True, "checks": False} | keys)


def keys_of(text):
    return yaml.load(text, yaml.BaseLoader)


@pytest.mark.slow
@pytest.mark.parametrize("path", [path for path in SHIPPED if path not in JOBS], ids=lambda path: path.stem)
def test_a_shipped_case_is_rebuilt_from_files_of_the_same_names(path):
    """The jobs have a mark-up or hidden prices. Their attachments are tested in test_client_prices.py."""
    results = shipped(path)
    texts = rebuilt(results)
    assert set(texts) == {file.name for file in results.case.origin.files}
    assert not [row for text in texts.values() for row in text.splitlines() if row.lstrip().startswith("#")]


def test_values_stay_as_written_and_comments_go(tmp_path):
    text = """\
# geheim: marge 30 %
format: 1
Language: nl
project:
  title: {nl: "'s-Gravenzande", en: "The Hague: #3"}
  client: no  # geheim
  reference: 0110
  revision: "null"
  location: Kavel #3 geheim
  notes: |
    Eerste regel
      # geen commentaar

    Laatste: 7,5 %
contractor:
  colour: #1f5c46
lines:
  - name: Jan's leiding
    fluid: &geheim {type: cattle-slurry, dry_matter: 7,5 %, dilution: 1:2}
    flow: 60 m3/h
    checks: no
    route: [{pipe: PVC 125 PN10, length: 100 m}]
  - name: Twee
    fluid: {<<: *geheim, dilution: 1:3}
    flow: 9 l/s
    checks: no
    route: [{pipe: PVC 110 PN10, length: 9 m}]
"""
    path = write(tmp_path / "case.yaml", text)
    (written,) = rebuilt(path).values()
    for kept in (
        "Language: nl",
        "client: no\n",
        "reference: 0110\n",
        "7,5 %",
        "dilution: 1:2",
        "Jan's leiding",
    ):
        assert kept in written
    keys = keys_of(written)
    assert keys["project"]["title"] == {"nl": "'s-Gravenzande", "en": "The Hague: #3"}
    assert keys["project"]["notes"] == "Eerste regel\n  # geen commentaar\n\nLaatste: 7,5 %\n"
    assert keys["contractor"] == {"colour": "#1f5c46"}
    assert "geheim" not in reportgen.render_html(reportgen.calculate(reportgen.load_case(path)))


@settings(max_examples=300, deadline=None, derandomize=True)
@given(
    st.text(
        st.sampled_from(" \n\t\r:,#-'\"~|>&*!%[]{}?\\\u00a0\u202f\u0301\u2028\x85\x1a\ufeffe07€🐷"),
        max_size=8,
    )
)
@example("null")
@example("\n---\n")
def test_any_text_reads_back_the_same(text):
    place = Place(ROOT)
    inner = Keys.under("name", Scalar(text, place))
    inner.put("count", Scalar("1", place), place)
    root = Keys.under("notes", Scalar(text, place))
    root.put(
        "route", Items(place, [inner, Items(place, [Scalar(text or "x", place), Scalar("5", place)])]), place
    )
    root.put("last", Scalar(text, place), place)
    assert read_yaml(decode(yaml_of(root), ROOT), ROOT) == (root, [])


def test_a_large_part_that_an_anchor_shares_is_written_once(tmp_path):
    route = [pipe(f"{number} m", name=f"Stretch {number}") for number in range(1, 40)]
    lines = [PLAIN | {"name": name, "route": route} for name in "AB"]
    assert rebuilt(write(tmp_path / "case.yaml", document(*lines)))["case.yaml"].count("Stretch 39") == 1


def test_nested_defaults_become_one_file_of_what_was_taken(tmp_path):
    office = {
        "contractor": {"name": "Office", "phone": "geheim 1"},
        "project": {"title": "geheim", "notes": "geheim", "revision": "A"},
        "line_defaults": {"margin": "33 %", "closing_time": "44 s", "flow": "55 m3/h", "checks": False},
        "drains": [DRAIN | {"name": "geheim"}],
    }
    write(tmp_path / "_defaults.yaml", office)
    near = {"contractor": {"phone": "2"}, "project": {"notes": "Near"}, "line_defaults": {"margin": "20 %"}}
    write(tmp_path / "geheim" / "_defaults.yaml", near)
    case = document(line(pipe(), velocity="1 m/s", closing_time="5 s"), drains=[DRAIN])
    texts = rebuilt(write(tmp_path / "geheim" / "ook-geheim" / "case.yaml", case))
    assert list(texts) == ["case.yaml", "_defaults.yaml"]
    assert keys_of(texts["_defaults.yaml"]) == {
        "contractor": {"phone": "2", "name": "Office"},
        "project": {"notes": "Near", "revision": "A"},
        "line_defaults": {"margin": "20 %", "checks": "false"},
    }


@pytest.mark.parametrize(
    ("keys", "taken"),
    [
        ({"drains": [DRAIN]}, set()),
        ({"lines": [PLAIN | {"fluid": {"type": "gas", "gas": "air"}}]}, {"margin"}),
        (
            {"networks": [network([tank(elevation=9), node("A", demand="1 l/s")], [link("R", "A")])]},
            {"margin", "method"},
        ),
        (
            {"lines": [PLAIN | {"situations": [{"name": name, "margin": "5 %"} for name in "AB"]}]},
            {"method", "volume"},
        ),
        (
            {"lines": [PLAIN | {"situations": [{"name": "A", "margin": "5 %"}, {"name": "B"}]}]},
            {"margin", "method", "volume"},
        ),
    ],
)
@pytest.mark.parametrize("file", ["_defaults.yaml", "case.yaml"])
def test_line_defaults_that_nothing_takes_are_left_out(tmp_path, keys, taken, file):
    defaults = {"line_defaults": {"margin": "33 %", "method": "auto", "volume": "900 m3"}}
    write(tmp_path / file, defaults)
    texts = rebuilt(
        write(tmp_path / "case.yaml", document(**keys) | (defaults if file == "case.yaml" else {}))
    )
    assert set(keys_of(texts.get(file, "{}")).get("line_defaults", ())) == taken


@pytest.mark.parametrize(
    ("pumping", "used"),
    [
        (pumped(), set()),
        (pumped(volume="900 m3"), {"energy_price", "years"}),
        (pumped("tractor", volume="900 m3"), {"diesel_price", "years"}),
        (line(LOBE, pipe(price="12 EUR/m"), brief=True), {"vat", "years"}),
    ],
)
def test_a_price_of_energy_goes_along_only_if_a_drive_takes_it(tmp_path, pumping, used):
    write(tmp_path / "_defaults.yaml", FIGURES)
    path = write(tmp_path / "case.yaml", document(pumping))
    page = reportgen.render_html(reportgen.calculate(reportgen.load_case(path)))
    defaults = rebuilt(path).get("_defaults.yaml", "{}")
    assert set(keys_of(defaults)) == used
    write(tmp_path / "_defaults.yaml", defaults)
    assert reportgen.render_html(reportgen.calculate(reportgen.load_case(path))) == page


def test_the_revision_before_keeps_only_what_it_is_compared_by(tmp_path):
    write(
        tmp_path / "_defaults.yaml", FIGURES | {"line_defaults": {"margin": "30 %", "max_velocity": "3 m/s"}}
    )
    defaults = {
        "line_defaults": {"margin": "10 %"},
        "contractor": {"name": "geheim"},
        "energy_price": "0.2 EUR/kWh",
    }
    write(tmp_path / "geheim" / "_defaults.yaml", defaults)
    before = {
        "title": "Test",
        "revision": "A",
        "notes": "geheim",
        "changes": "geheim",
        "previous": "geheim.yaml",
    }
    write(tmp_path / "geheim" / "case.yaml", document(pumped(fluid=CATTLE, volume="900 m3"), project=before))
    after = document(
        pumped(fluid=CATTLE, volume="800 m3"), project={"title": "Test", "previous": "geheim/case.yaml"}
    )
    results = reportgen.calculate(reportgen.load_case(write(tmp_path / "case.yaml", after)))
    assert {"energy_price", "lines[0].margin"} < {change.field for change in results.changes}
    texts = rebuilt(results)
    assert list(texts) == ["case.yaml", "_defaults.yaml", "case-2.yaml"]
    assert "diesel" not in repr(texts)


@pytest.mark.parametrize(
    ("keys", "taken"),
    [
        ("", ["mest", "temperatuur"]),
        ("droge stof: 6 %", ["mest", "temperatuur"]),
        ("temperatuur: 15 graden", ["mest"]),
        ("mest: varkensdrijfmest", []),
    ],
)
def test_a_dutch_case_stays_dutch_and_in_its_own_words(tmp_path, keys, taken):
    write(
        tmp_path / "_defaults.yaml",
        "line_defaults:\n  mest: rundveedrijfmest\n  temperatuur: 8 graden\nprijzen:\n  Bocht 90: € 41,-\n",
    )
    write(tmp_path / "a" / "_defaults.yaml", "prijzen:\n  Schuifafsluiter: € 265\n  geheim: € 1\n")
    text = f"""\
project:
  Titel: Proef
prijzen:
  PVC 125 PN10: € 14,50 per meter
leidingen:
  - naam: Naar de silo
    {keys}
    debiet: 60 m3/h
    tracé:
      - lobbenpomp
      - buis: PVC 125 PN10
        lengte: 200 m
        hulpstukken: 4 bochten, schuifafsluiter
"""
    texts = rebuilt(write(tmp_path / "a" / "case.yaml", text))
    assert keys_of(texts["case.yaml"]) == keys_of(text)
    defaults = keys_of(texts["_defaults.yaml"])
    assert list(defaults.get("line_defaults", ())) == taken
    assert defaults["prijzen"] == [
        {"omschrijving": "Schuifafsluiter", "prijs": "€ 265"},
        {"omschrijving": "Bocht 90", "prijs": "€ 41,-"},
    ]


@pytest.mark.slow
@pytest.mark.parametrize("number", ["1", "3", "4", "5b", "6", "7", "8"])
def test_a_first_attempt_is_rebuilt(number):
    (path,) = ROOT.glob(f"tests/case/first-attempts/{number}-*.yaml")
    assert path.name in rebuilt(path)


def test_the_levels_that_a_case_left_out_are_written_in_its_language(tmp_path):
    write(tmp_path / "_defaults.yaml", "project: {revisie: A, klant: geheim}\nline_defaults: {marge: 30 %}\n")
    text = "titel: Proef\nklant: Jansen\nmest: water\ndebiet: 9 l/s\n"
    text += "buis: PVC 110 PN10\nlengte: 90 m\nbochten: 4\n"
    written = keys_of(rebuilt(write(tmp_path / "case.yaml", text))["case.yaml"])
    (only,) = written["leidingen"]
    assert written["project"] == {"titel": "Proef", "klant": "Jansen"} and only["naam"] == "Proef"
    assert only["tracé"] == [{"buis": "PVC 110 PN10", "lengte": "90 m", "hulpstukken": {"bochten": "4"}}]


def test_a_case_that_takes_everything_from_its_defaults_is_still_attached(tmp_path):
    write(tmp_path / "_defaults.yaml", document(PLAIN))
    assert list(rebuilt(write(tmp_path / "case.yaml", "# geheim\n"))) == ["case.yaml", "_defaults.yaml"]
