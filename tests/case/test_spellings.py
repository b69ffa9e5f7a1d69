import datetime

import pytest

from reportgen import calculate, load_case
from tests.support import codes, document, line, load, pipe, refusal, solve, write

CASE = """\
format: 1
project:
  title: Café Müller – silo
lines:
  - name: A
    flow: 60.5 m3/h
    fluid: {type: cattle-slurry, dry_matter: 7.5 %, density: 1020 kg/m3}
    range: {dry_matter: [6.5 %, 7.75 %]}
    route:
      - {pipe: PVC 125 PN12.5, length: 420 m, rise: -2.5 m,
         fittings: [bend-90, {type: custom, zeta: 1.5, count: 2}]}
"""


def outcome(tmp_path, content):
    (tmp_path / "case.yaml").write_bytes(content)
    case = load_case(tmp_path / "case.yaml")
    return case.project.title, calculate(case).to_json()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.slow
def test_encodings_and_line_ends(tmp_path, encoding, ending):
    assert outcome(tmp_path, CASE.replace("\n", ending).encode(encoding)) == outcome(tmp_path, CASE.encode())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (".", ","),
        ("m3/h", "m³/uur"),
        ("420 m", "420m"),
        ("420 m", "0,42 km"),
        ("-2.5", "−2.5"),
        ("0 ", "0\u00a0"),
        (": ", ":\u00a0"),
        ("    ", "\u00a0\u00a0\u00a0\u00a0"),
        ("length", "Length"),
        ("dry_matter", "Dry matter"),
        ("PVC 125 PN", "pvc 125 pn "),
        ("bend-90", "Bocht 90°"),
        ("cattle-slurry", "Rundveedrijfmest"),
        ("7.5 %", "75 g/kg"),
        ("1020 kg", "1.020 kg"),
        ("1020 kg", "1,020 kg"),
        ("1020 kg", "1 020 kg"),
        ("1020 kg", "1.020,0 kg"),
        ("lines:\n", "lines:\n\t\n"),
    ],
)
@pytest.mark.slow
def test_other_spellings_give_the_same(tmp_path, old, new):
    assert outcome(tmp_path, CASE.replace(old, new).encode()) == outcome(tmp_path, CASE.encode())


def test_two_readings_are_both_named():
    text = str(refusal(document(line(pipe("1,500 m"), flow="60 m3/h"))))
    assert "1.5 m" in text and "1500 m" in text


@pytest.mark.parametrize("text", ["no", "0110", "2:1", "1e-3", "2026-041", "1.10", "true"])
def test_yaml_does_not_guess_types(text):
    assert load(CASE.replace("  title:", f"  reference: {text}\n  title:")).project.reference == text


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-05",
        "5-3-2026",
        "05/03/2026",
        "5.3.26",
        "5 maart 2026",
        "5 mrt. 2026",
        "donderdag 5 Maart 2026",
        "March 5th, 2026",
        "Ede, 5e mrt. '26",
        "do 2026-03-05 14:30",
        "20260305",
    ],
)
def test_dates(text):
    assert load(CASE.replace("  title:", f"  date: {text}\n  title:")).project.date == datetime.date(
        2026, 3, 5
    )


def test_doubtful_dates_are_refused():
    assert codes("language: en\n" + CASE.replace("  title:", "  date: 05/03/2026\n  title:")) == ["two-dates"]
    assert codes(CASE.replace("  title:", "  date: 31-02-2026\n  title:")) == ["not-a-date"]


def test_an_unquoted_colour_is_not_lost_as_a_comment():
    assert load(CASE + "contractor:\n  colour: #AA3300\n").contractor.colour == "#aa3300"


def test_gallons_are_kept_apart():
    flows = [solve(pipe(), flow=f"100 {unit}/min").flow for unit in ("USgal", "impgal")]
    assert flows == pytest.approx([0.3785412 / 60, 0.454609 / 60])


def test_defaults_fill_in_and_the_nearest_wins(tmp_path):
    write(
        tmp_path / "_defaults.yaml",
        {"contractor": {"name": "Far", "phone": "1"}, "line_defaults": {"margin": "30 %"}},
    )
    write(
        tmp_path / "a" / "_defaults.yaml",
        {"contractor": {"name": "Near"}, "line_defaults": {"flow": "10 m3/h"}},
    )
    lines = [line(pipe()), line(pipe(), velocity="1 m/s", margin="5 %")]
    case = load_case(write(tmp_path / "a" / "case.yaml", document(*lines)))
    assert (case.contractor.name, case.contractor.phone) == ("Near", "1")
    assert [(loaded.margin, loaded.flow and round(loaded.flow * 3600)) for loaded in case.lines] == [
        (0.3, 10),
        (0.05, None),
    ]


def test_a_fault_in_the_defaults_names_that_file_once(tmp_path):
    write(tmp_path / "_defaults.yaml", "line_defaults:\n  margin: 30\n")
    (fault,) = refusal(
        write(tmp_path / "case.yaml", document(*(line(pipe(), flow="1 l/s") for _ in "ab")))
    ).faults
    assert (fault.file, fault.line) == (str(tmp_path / "_defaults.yaml"), 2)


def test_anchors_and_merges():
    case = load(CASE.replace("  - name: A", "  - &first\n    name: A") + "  - {<<: *first, name: B}\n")
    assert (case.lines[1].name, case.lines[1].route) == ("B", case.lines[0].route)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
@pytest.mark.parametrize("word", ["Müller", "één € ‘t"])
def test_windows_1252_added_to_a_utf8_file(tmp_path, encoding, word):
    mixed = CASE.encode(encoding).replace("Müller".encode(), word.encode("cp1252"))
    assert outcome(tmp_path, mixed)[0] == f"Café {word} – silo"


@pytest.mark.parametrize(
    "date", ["2026-12", "201226", "maart 2026", "45-3-26", "5-13-2026", "5-3-202", "morgen"]
)
def test_half_a_date_or_a_slip_is_not_completed(date):
    assert codes(CASE.replace("lines:", f"  date: {date}\nlines:")) == ["not-a-date"]


def test_defaults_in_another_letter_case_and_spelling(tmp_path):
    write(tmp_path / "_Defaults.YAML", {"contractor": {"name": "Office", "colour": "red"}})
    case = load_case(write(tmp_path / "case.yaml", CASE + "contractor: {color: blue}"))
    assert (case.contractor.name, case.contractor.colour) == ("Office", "#0000ff")


def test_what_is_passed_over_is_remarked_on(tmp_path):
    write(tmp_path / "_defaults.yaml.txt", "")
    case = load_case(write(tmp_path / "case.yaml", CASE.replace("lines:", "  client: Perceel #3\nlines:")))
    assert [remark.code for remark in case.origin.remarks] == ["input.not-defaults", "input.cut-at-hash"]


@pytest.mark.parametrize(
    ("text", "code", "number"),
    [
        (CASE.replace("Café", "'t Hoge Land"), "input.apostrophe", 3),
        (CASE.replace("- name", "-name"), "input.dash", 5),
    ],
)
def test_common_slips_are_named_on_their_own_line(text, code, number):
    (fault,) = refusal(text).faults
    assert (fault.problem.code, fault.line) == (code, number)


def test_a_weekday_and_a_price_in_words():
    case = load(CASE.replace("lines:", "  date: ma 21-12-2026\nenergy_price: €0,25 per kWh\nlines:"))
    assert (case.project.date, case.energy_price * 3.6e6) == (
        datetime.date(2026, 12, 21),
        pytest.approx(0.25),
    )


def test_two_values_without_brackets_are_not_taken_for_one():
    faulty = line(pipe(), flow="1 l/s", range={"temperature": "5 °C, 20 °C"})
    assert codes(document(faulty)) == ["expected-list"]


NOTES = "  notes: |\n    Pumps:\n    #2 is the spare\n\n    Done\nlines:"


@pytest.mark.parametrize("tab", ["\t# a comment", "\n\t# a comment", "\n  \t"])
def test_a_tab_elsewhere_leaves_a_block_of_text_whole(tab):
    case = load(CASE.replace("lines:", NOTES).replace("name: A", f"name: A{tab}"))
    assert case.project.notes == "Pumps:\n#2 is the spare\n\nDone"


def test_a_tab_before_a_hash_in_a_block_of_text():
    assert "#2 is the spare" in load(CASE.replace("lines:", NOTES.replace("#", "\t#"))).project.notes
    (fault,) = refusal(CASE.replace("lines:", NOTES.replace("    #", "\t#").replace("    Done\n", ""))).faults
    assert (fault.problem.code, fault.line) == ("input.text-or-comment", 6)


def test_the_limit_on_lines_says_that_situations_count():
    situations = [{"name": f"Field {number}"} for number in range(50)]
    lines = [line(pipe(), name=f"Line {number}", flow="1 l/s", situations=situations) for number in range(11)]
    (fault,) = refusal(document(*lines)).faults
    assert (fault.problem.code, fault.problem.values["count"]) == ("input.too-many-variants", 550)
