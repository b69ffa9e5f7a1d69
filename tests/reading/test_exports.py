"""Tables as instruments and pump makers write them."""

from pathlib import Path

import pytest
import yaml

from reportgen import calculate, load_case, render_html
from reportgen.case.load import load_with
from reportgen.reading import limits
from reportgen.reading.files import Reader
from tests.reading.tables import CURVE, case, read, rows, sweep
from tests.support import CATTLE, check, cli, codes, document, line, pipe, refusal, results, write

EXAMPLES = Path(__file__).parent / "examples"
HEAD = "Shear rate [1/s];Shear stress [Pa]\n"


def example(name):
    """Return the example's line, calculated without the advice on sizes, which takes most of the time."""
    path = EXAMPLES / f"{name}.yaml"
    brief = path.read_bytes() + b"\nline_defaults: {brief: true}\n"
    return calculate(load_with(Reader(unsaved={path: brief}), path)).lines[0]


@pytest.mark.parametrize(
    "name",
    [
        "dyne",
        "long-preamble",
        "noise-at-rest",
        "one-sample-shown",
        "row-between-names-and-units",
        "stress",
        "two-temperatures",
        "up-and-down",
    ],
)
def test_the_examples_of_one_power_law(name):
    assert example(name).friction_loss == pytest.approx(2.43e5, abs=500)


def test_the_other_examples():
    assert example("ground-elevation").static_pressure == pytest.approx(0.588e5, abs=50)
    assert example("logger-pump-off").accuracy.count == 2
    assert example("two-speeds").flow * 3600 == pytest.approx(79, abs=0.5)
    assert example("wide-sweep").friction_loss == pytest.approx(4.37e5, rel=0.05)
    westward = example("westward")
    assert westward.static_pressure == pytest.approx(1.176e5, abs=50)
    assert check(westward, "pump-duty").status == "fail"
    assert "Open the workbook in Excel" in str(refusal(EXAMPLES / "uncalculated-formulas.yaml"))


@pytest.mark.parametrize(
    "content",
    [
        "Schergeschwindigkeit;Schubspannung\n[1/s];[Pa]\n" + rows(sweep()),
        ";GP in 1/s;Tau in Pa;t in s;\n" + rows(sweep(), "1|1;{};{};3;"),
        "γ̇ (s⁻¹);σ (Pa)\n" + rows(sweep()),
        "shear_rate_1_s;shear_stress_Pa\n" + rows(sweep()),
        "Shear rate / 1/sec;Avg Shear Stress, Pa\n" + rows(sweep()),
        "Speed;Shear;Shear;Normal\n;Rate;Stress;stress [N]\n(RPM);(1/sec);(Pa);\n"
        + rows(sweep(), "9;{};{};1"),
        "Rate [1/s];SS [D/cm²]\n" + rows((rate, round(10 * stress, 2)) for rate, stress in sweep()),
        "# Shear rate [1/s];Stress [Pa]\n" + rows(sweep()),
        "Shear rate [1/s]   Shear stress [Pa]\n" + rows(sweep(), "  {}   {}"),
        "Shear rate;Shear stress\n1/s;Pa\n" + rows(sweep(), "{:.3f};{:.3f}"),
        "Shear rate;0.1 to 100\nViscosity;Shear rate\nauto;log\nOperator;A\nb;c\nd;e\n"
        + HEAD
        + rows(sweep()),
        "Setting;off\n" * (limits.ROWS_ABOVE_TABLE - 5) + HEAD + rows(sweep()),
        HEAD + rows(sweep()[:3]) + "Page 2\n" + HEAD + rows(sweep()[3:]),
    ],
)
def test_a_rheogram_as_it_comes(tmp_path, content):
    assert read(tmp_path, "rheogram", content)[0] == sweep()


@pytest.mark.parametrize(
    ("before", "after", "reason", "numbers"),
    [
        ("0;0\n-0.001;0.2\n0.01;-0.3\n", "", "noise", ["2–4"]),
        ("1;NaN\n2;\n---;---\n3;#N/A\n", "", "gaps", ["2–5"]),
        ("", "End of test\nMean;16.7\n", "text", ["8–9"]),
        ("", "Frequency [Hz];Modulus [Pa]\n1;500\n2;600\n", "other-table", ["8–10"]),
    ],
)
def test_what_is_no_measurement_is_left_out_and_told(tmp_path, before, after, reason, numbers):
    points, remarks = read(tmp_path, "rheogram", HEAD + before + rows(sweep()) + after)
    assert (points, remarks[reason]["rows"]) == (sweep(), numbers)


def test_each_block_has_its_own_columns_and_units(tmp_path):
    back = rows((round(1e3 * stress), rate) for rate, stress in sweep()[::-1])
    content = f"{HEAD}{rows(sweep())}Stress;Rate\nmPa;1/s\n{back}"
    assert read(tmp_path, "rheogram", content)[0] == sweep() + sweep()[::-1]


def test_stirring_before_the_sweep_is_no_part_of_it(tmp_path):
    content = f"Peak hold - 1\n{HEAD}50;60\n50;41\n50;30\nFlow sweep - 2\n{HEAD}{rows(sweep())}"
    points, remarks = read(tmp_path, "rheogram", content)
    assert (points, remarks["preparation"]["count"]) == (sweep(), 3)


def test_a_few_rows_may_disagree_with_their_viscosity_but_not_all(tmp_path):
    head = "Shear rate [1/s];Shear stress [Pa];Viscosity [{}]\n"
    body = "0.1;0.01;0.5\n" + rows(((x, y, y / x) for x, y in sweep()), "{};{};{}")
    points, remarks = read(tmp_path, "rheogram", head.format("Pa.s") + body)
    assert (points, remarks["mismatch"]["rows"]) == (sweep(), ["2"])
    assert codes(case(tmp_path, "rheogram", head.format("cP") + body)) == ["stress-and-viscosity"]


def test_a_log_keeps_only_its_running_rows(tmp_path):
    content = (
        "Tijd;Doorstroming (m3/h);Persdruk (bar)\n08:00;0,1;0,0\n08:05;41,2;0,29\n08:06;;\n08:07;9999;0,3\n"
        "08:08;40,1;-9999\n08:10;40,6;0,28\n08:15;-0,2;0,01\nGemiddelde;20,4;0,15\nMax;41,2;0,29\n"
    )
    points, remarks = read(tmp_path, "log", content)
    assert points == [(41.2, 0.29), (40.6, 0.28)]
    assert [remarks[reason]["rows"] for reason in ("at-rest", "gaps", "statistics")] == [
        ["2", "8"],
        ["4–6"],
        ["9–10"],
    ]


@pytest.mark.parametrize(
    "content",
    [
        "Capacity (m³/h);Total Head (m);NPSHa (m)\n" + rows(CURVE, "{};{};9"),
        "Q_m3_h;Q_l_s;H_m\n" + rows(((q, round(q / 3.6, 1), h) for q, h in CURVE), "{};{};{}"),
        "Point;Q (m3/h);H (m)\n"
        + rows(((n, *point) for n, point in zip(("", "min", "BEP", "max"), CURVE, strict=True)), "{};{};{}"),
        "Pump 7\nQ (m3/h);0;30;60;90\nH (m);40;37,5;30;17,5\n",
        "Q;m3/h;0;30;60;90\nH;m;40;37,5;30;17,5\n",
        "Q (m3/h);Performance\n;H (m)\n" + rows(CURVE),
        "Q (m3/h);H (m)\n" + rows(CURVE) + "120;-\n",
        "Q (m3/h);H (m)\n" + rows(CURVE) + "Q (m3/h);NPSH (m)\n30;2\n60;3\n",
    ],
)
def test_a_pump_curve_as_it_comes(tmp_path, content):
    assert read(tmp_path, "curve", content)[0] == CURVE


def with_power(powers, unit="kW"):
    return f"Q (m3/h);H (m);P2 ({unit})\n" + rows(
        ((*point, p) for point, p in zip(CURVE, powers, strict=True)), "{};{};{}"
    )


def test_power_stands_for_efficiency(tmp_path):
    path = case(tmp_path, "curve", with_power([4, 5.5, 7, 8.5]))
    assert load_case(path).lines[0].route[0].curve[2].efficiency == pytest.approx(9806.65 * 30 / 60 / 7000)
    (pump,) = calculate(load_case(path)).lines[0].pumps
    # The table's power runs straight, and this water is 0.18 % lighter than that of a metre of water column.
    assert pump.shaft_power == pytest.approx(0.9982 * (4000 + 50 * 3600 * pump.flow), rel=1e-4)


@pytest.mark.parametrize(
    ("content", "reason"),
    [(with_power([7.5] * 4), "constant"), (with_power([4, 5, 7, 8], "W"), "impossible")],
)
def test_a_power_that_is_not_the_shafts_is_not_used(tmp_path, content, reason):
    assert f"power-{reason}" in read(tmp_path, "curve", content)[1]
    assert calculate(load_case(tmp_path / "case.yaml")).lines[0].shaft_power is None


def test_power_written_in_the_case():
    def pump(unit):
        points = zip(CURVE, (4, 5.5, 7, 8.5), strict=True)
        curve = [{"flow": f"{q} m3/h", "head": f"{h} m", "power": f"{p} {unit}"} for (q, h), p in points]
        return line({"pump": "centrifugal", "curve": curve}, pipe("900 m"))

    assert 7000 < results(pump("kW")).lines[0].shaft_power < 8500
    assert codes(document(pump("W"))) == ["curve-power"]


@pytest.mark.parametrize(
    ("kind", "content", "key", "others"),
    [
        ("profile", "Survey\nAlong (m),Top (m)\n0,1\n9,2\n", "distance", ["Along (m)", "Top (m)"]),
        ("profile", "x [m],y [m]\n0,1\n9,2\n", "elevation", ["x [m]", "y [m]"]),
        (
            "rheogram",
            "Shear rate;Load;Normal stress\n1/s;Pa;Pa\n1;2;3\n",
            "shear_stress",
            ["Load", "Normal stress"],
        ),
        ("log", "Flow [m3/h];Suction pressure [bar]\n40;0.1\n", "pressure", ["Suction pressure [bar]"]),
        ("curve", "Flow [m3/h];Head loss [m]\n0;0\n40;3\n", "head", ["Head loss [m]"]),
    ],
)
def test_a_header_that_is_not_understood_is_named_column_by_column(tmp_path, kind, content, key, others):
    (fault,) = refusal(case(tmp_path, kind, content)).faults
    assert fault.problem.values == {"key": key, "others": others}


def test_a_flood_of_like_faults_is_one(tmp_path):
    (fault,) = refusal(case(tmp_path, "log", "Flow [m3/h];Pressure [bar]\n" + "40;9000\n" * 300)).faults
    assert (fault.line, len(fault.also)) == (2, 299)
    assert fault.describe("en").endswith("The same holds for 299 more rows: 3–301.")
    (fault,) = refusal(document(line(*[pipe(rise="2") for _ in range(40)], flow="1 l/s"))).faults
    assert len(fault.also) == 39


def test_text_under_the_header_has_a_limit(tmp_path):
    assert codes(case(tmp_path, "rheogram", HEAD + "Page\n5;6\n" * (limits.TEXT_ROWS + 1))) == [
        "too-much-text"
    ]


def test_many_unused_columns_are_one_remark(tmp_path):
    others = "".join(f";Channel {number}" for number in range(30))
    _, remarks = read(tmp_path, "log", f"Flow [m3/h];Pressure [bar]{others}\n40;1{';7' * 30}\n")
    assert list(remarks) == ["columns-ignored"]


def test_what_was_left_out_is_told_in_the_terminal_and_the_dossier():
    path, remark = EXAMPLES / "logger-pump-off.yaml", "2 rows were left out (2, 5): nothing was flowing"
    assert remark in cli("calc", path).stderr
    assert remark in render_html(calculate(load_case(path)))


@pytest.mark.parametrize(
    "content",
    [
        "flow [m3/h],head [m],efficiency [%]\n0,24,5\n40,21,25\n80,13,5\n",
        "flow [m3/h],head [m],efficiency [%]\n20,24,75\n40,21,25\n60,17,80\n80,13,40\n",
        "flow [m3/h],head [m],npsh [m]\n0,24,50\n40,21,05\n80,13,20\n",
    ],
)
def test_decimal_commas_do_not_fill_known_columns(tmp_path, content):
    assert codes(case(tmp_path, "curve", content)) == ["split-cells"]


def test_whole_numbers_that_could_be_decimals_are_told(tmp_path):
    assert "whole-numbers" in read(tmp_path, "curve", "flow [m3/h],head [m],npsh [m]\n0,24,2\n80,13,5\n")[1]
    content = "flow [m3/h],head [m],efficiency [%]\n0,24,0\n40,21,52\n80,13,57\n"
    assert read(tmp_path, "curve", content)[1] == {}


def test_numbers_above_the_header_are_no_title(tmp_path):
    head = "Q (m3/h);H (m)\n"
    (fault,) = refusal(case(tmp_path, "curve", "Pump 7\n0;40\n" + head + rows(CURVE[1:]))).faults
    assert (fault.problem.code, fault.line) == ("input.rows-above-header", 2)
    points, remarks = read(tmp_path, "curve", "Stages;Poles\n3;4\n" + head + rows(CURVE))
    assert (points, remarks["above"]["rows"]) == (CURVE, ["2"])
    assert read(tmp_path, "curve", "1;2\n" + head + rows(CURVE)) == (CURVE, {})


def with_chart(folder, keys):
    text = yaml.safe_dump(document(line(pipe(), flow="1 l/s", fluid=CATTLE, charts="CHARTS")))
    return write(folder / "case.yaml", text.replace("CHARTS", f"[{{type: loss-flow, {keys}}}]"))


@pytest.mark.parametrize("keys", ["bores: [110,125 mm]", "bores: [63,75 mm]", "bores: [90,110 mm, 160 mm]"])
def test_two_values_that_share_a_unit_are_not_one(tmp_path, keys):
    assert codes(with_chart(tmp_path, keys)) == ["one-or-two"]


def test_a_decimal_comma_in_a_list_stays_one(tmp_path):
    loaded = load_case(
        with_chart(tmp_path, "bores: [115,4 mm], dry_matters: [4,8 %], velocities: [1,25 m/s]")
    )
    chart = loaded.lines[0].charts[0]
    assert (chart.bores, chart.dry_matters, chart.velocities) == ((0.1154,), (0.048,), (1.25,))
    assert [remark.values["text"] for remark in loaded.origin.remarks] == ["4,8 %"]


def test_an_empty_cell_between_spaces_is_refused(tmp_path):
    content = "Flow [m3/h]   Pressure [bar]   Battery [V]\n  20   0.80   12.6\n  30          12.6\n"
    assert codes(case(tmp_path, "log", content)) == ["short-row"]


@pytest.mark.parametrize("tail", ["\nWerkpunt:\n50;18\n", "50;18;requested duty\n"])
def test_a_duty_point_is_no_point_of_the_curve(tmp_path, tail):
    points, remarks = read(tmp_path, "curve", "Q (m3/h);H (m);Note\n" + rows(CURVE) + tail)
    assert (points, remarks["lone"]["count"]) == (CURVE, 1)


LOG = "Tijd;Debiet [m3/h];Druk [kPa]\n10:00;20;80\n10:05;40;160\n10:10;30;120\n"


@pytest.mark.parametrize(
    "tail",
    ["Gem.;30;120", "Grand Total;90;360", "Std. dev;10;40", "\n;90;360", "10:15;35;9999", "10:15;3276,7;90"],
)
def test_rows_of_a_log_that_are_no_readings(tmp_path, tail):
    assert read(tmp_path, "log", LOG + tail)[0] == [(20, 0.8), (40, 1.6), (30, 1.2)]


def test_a_spike_puts_no_reading_at_rest(tmp_path):
    assert len(read(tmp_path, "log", LOG + "10:15;2500;90")[0]) == 4


def test_readings_may_be_called_average_or_maximum(tmp_path):
    content = (
        "Stand;Debiet [m3/h];v [m/s];Druk [bar]\nhalf open;20;1;0,8\ngemiddeld;30;1,5;1,2\nmax;50;2,5;2\n"
    )
    assert read(tmp_path, "log", content)[0] == [(20, 0.8), (30, 1.2), (50, 2)]


def test_a_step_at_one_rate_before_the_sweep_is_stirring(tmp_path):
    content = f"Interval;{HEAD}1;100;30\n1;100;26\n1;100;24\n" + rows(sweep(), "2;{};{}")
    assert read(tmp_path, "rheogram", content)[0] == sweep()


def test_an_efficiency_as_a_fraction(tmp_path):
    path = case(tmp_path, "curve", "Q (m3/h);H (m);eta [-]\n0;40;0\n60;30;0,62\n")
    assert load_case(path).lines[0].route[0].curve[1].efficiency == 0.62


def test_a_sum_without_a_name_is_no_reading(tmp_path):
    content = "Debiet [m3/h];Druk [bar]\n40;1,2\n42;1,3\n41;1,25\n123;3,75\n"
    assert read(tmp_path, "log", content)[0] == [(40, 1.2), (42, 1.3), (41, 1.25)]


def test_a_flow_that_happens_to_be_the_sum_of_the_others_stays(tmp_path):
    assert len(read(tmp_path, "log", "Debiet [m3/h];Druk [bar]\n10;0,5\n20;0,7\n30;0,9\n60;1,5")[0]) == 4


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        ("1-mei", "date-for-number"),
        ("2026-05-01 00:00:00", "date-for-number"),
        ("1/5/2026", "date-for-number"),
        ("1,5-", "not-a-number"),
    ],
)
def test_what_a_spreadsheet_made_of_a_number_is_named(tmp_path, cell, code):
    assert codes(case(tmp_path, "profile", f"afstand [m];hoogte [m]\n0;0\n100;{cell}\n200;3\n")) == [code]
