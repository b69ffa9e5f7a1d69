"""How the verdict, its conditions and the figures of a design are told."""

import dataclasses
import io
import re
from functools import cache

import openpyxl
import pytest

import reportgen
from reportgen.engine.curves import Tracer
from reportgen.language.wording import Wording
from reportgen.report import terminal
from reportgen.report.charts.lines import result_charts
from reportgen.report.notation import rounded
from reportgen.report.summary import deliveries, headline
from reportgen.results.line import Delivery
from tests.report.pages import client_text, laid_out, text_of
from tests.support import (
    CATTLE,
    LOBE,
    centrifugal,
    line,
    link,
    network,
    newtonian,
    node,
    pipe,
    results,
    smooth,
    tank,
)

VALVE = {"fittings": ["gate-valve", "exit"]}
EIGHT_PER_CENT = {"type": "cattle-slurry", "dry_matter": "8 %"}
SLOW = line(LOBE | {"flow": "33 m3/h"}, pipe(spec="PVC 160 PN10"), fluid=CATTLE, interlocked=True)


def worded(message, language="en"):
    return " ".join(Wording(language).say(message).split())


def calc(outcome, language="en"):
    return " ".join(terminal.results_text(outcome, Wording(language)).split())


def parts_of(outcome, language="en"):
    """Return the text of the cover, of the client's part and of the appendix."""
    page = reportgen.render_html(outcome, language)
    return map(text_of, re.split(r'</header>|<div class="appendix">', page[page.index("<body>") :]))


def rows_of(outcome, sheet):
    heads, *rows = openpyxl.load_workbook(io.BytesIO(reportgen.render_xlsx(outcome)))[sheet].values
    return [dict(zip(heads, row, strict=True)) for row in rows]


@cache
def to_the_silo():
    """The program chooses the pump, its relief setting and its motor."""
    route = {"pump": "any"}, pipe("250 m", "PVC 160 PN10", rise="7 m", **VALVE)
    return results(line(*route, fluid="cattle-slurry", flow="60 m3/h", closing_time="15 s"))


def with_line(outcome, **fields):
    return dataclasses.replace(outcome, lines=(dataclasses.replace(outcome.lines[0], **fields),))


@pytest.mark.parametrize(
    ("language", "sentence"),
    [
        ("en", "The design passes, provided that valves take at least 15 s to close."),
        ("nl", "Het ontwerp voldoet, mits het sluiten van een afsluiter ten minste 15 s duurt."),
    ],
)
def test_the_verdict_carries_the_closing_time_and_the_delivery_follows_it(language, sentence):
    cover, client, _ = parts_of(to_the_silo(), language)
    delivery = r"60 m³/h (up to|tot) [\d.,]+ % (dry matter|droge stof); (about|ongeveer) \d+ m³/h"
    for text in (cover, client, calc(to_the_silo(), language)):
        assert re.search(re.escape(sentence) + f".{{0,60}}{delivery}", text)


def test_a_closing_time_that_the_program_specifies_is_said_of_any_later_valve():
    # Stopping 1.6 m/s at once gives 5.5 bar on top of the relief setting of 8, which PN10 does not hold.
    outcome = results(line(LOBE, pipe("420 m")))
    assert re.fullmatch(
        r"The design passes, provided that any valve that is fitted later (takes|closes) .*",
        worded(headline(outcome)),
    )
    *_, appendix = parts_of(outcome)
    assert re.search(
        r"Closing time of valves (\d+ s|no valve can be closed while it runs) calculated", appendix
    )


def test_a_failing_design_and_a_sewer_get_no_proviso_and_promise_nothing():
    failing = results(line(LOBE, pipe(spec="PVC 125 PN6", **VALVE), fluid=CATTLE, closing_time="20 s"))
    assert worded(headline(failing)) == "The design does not pass. Change it before building."
    assert deliveries(failing) == [] and "For the full flow" not in client_text(failing)
    sewer = results(line(pipe(spec="PVC 160 SN8", slope="10 mm/m")))
    assert sewer.lines[0].closing_time is None and worded(headline(sewer)) == "The design passes all checks."


def several(*closings):
    return results(
        *(
            line(
                LOBE | {"max_pressure": "3 bar"},
                pipe(spec="PVC 125 PN16", **VALVE),
                name=name,
                brief=True,
                **keys,
            )
            for name, keys in zip("ABCDE", closings, strict=False)
        )
    )


def test_the_provisos_of_several_lines_make_one_sentence():
    slow, stopped = {"closing_time": "15 s"}, {"interlocked": True}
    assert worded(headline(several(slow, slow))).endswith("provided that valves take at least 15 s to close.")
    assert worded(headline(several(slow, {}, stopped))) == (
        "The design passes, provided that valves take at least 15 s to close (A) "
        "and the pump is stopped before a valve closes (C)."
    )
    many = several(*({"closing_time": f"{time} s"} for time in (5, 10, 40, 20)))
    assert worded(headline(many)) == "The design passes, provided that valves take at least 40 s to close."


@pytest.mark.parametrize(
    ("thick", "limit", "is_slowed", "sentence"),
    [
        (
            15.3,
            0.077,
            False,
            "60 m³/h up to 7.7 % dry matter; about 15 m³/h on the thickest slurry to be expected",
        ),
        (15.3, 0.077, True, "about 15 m³/h on the thickest slurry to be expected, with the pump slowed"),
        (59.987, 0.077, True, "7.7 % dry matter; just as much on the thickest slurry to be expected"),
        (0, 0.077, True, "the thickest slurry to be expected does not flow until it is diluted"),
        (
            60,
            None,
            False,
            "the slurry that it is designed for; just as much on the thickest slurry to be expected",
        ),
    ],
)
def test_the_delivery_is_worded_for_what_it_is(thick, limit, is_slowed, sentence):
    flows = {"thin": 60 / 3600, "design": 60 / 3600, "thick": thick / 3600 * (1 + 1e-6)}
    delivery = Delivery(**flows, dry_matter_limit=limit, is_slowed=is_slowed)
    (message,) = deliveries(with_line(to_the_silo(), delivery=delivery))
    assert worded(message).endswith(f"{sentence}.")


def test_the_limit_of_a_pump_that_gives_more_than_is_asked_is_that_of_the_flow_asked():
    pump = centrifugal((0, 19), (100, 13.5), (220, 4))
    outcome = results(
        line(pump, pipe("80 m", "PVC 160 PN10", rise="6 m"), fluid=EIGHT_PER_CENT, flow="50 m3/h")
    )
    assert re.match(
        r"The installation delivers \d+ m³/h, and the 50 m³/h that is asked for up to ",
        worded(deliveries(outcome)[0]),
    )


@pytest.mark.pdf
def test_the_cover_of_many_lines_keeps_to_one_page():
    name = "Persleiding van de kelder onder de ligboxenstal naar silo"
    lines = (
        line(
            LOBE,
            pipe(spec="PVC 160 PN16", **VALVE),
            name=f"{name} {number}",
            fluid=CATTLE,
            brief=True,
            **closing,
        )
        for number, closing in enumerate(
            [{"closing_time": "15 s"}, {"closing_time": "30 s"}, {"interlocked": True}] * 4
        )
    )
    project = dict.fromkeys(("title", "client", "location"), name) | {"reference": "1", "revision": "A"}
    contractor = {"name": "Office", "address": "Street 1\nTown", "phone": "1", "email": "a@example.org"}
    outcome = results(*lines, project=project | {"date": "2026-03-01"}, contractor=contractor)
    cover, second, *_ = (
        " ".join(getattr(box, "text", "") for box in page._page_box.children[0].descendants())
        for page in laid_out(outcome, "nl")
    )
    assert "mits" in cover and "droge stof" in cover and second.split()[:3] == ["Voor", "de", "opdrachtgever"]


@pytest.mark.parametrize(
    ("bar", "limit", "shown"),
    [
        (3.137, None, 3.1),
        (12.64, None, 12.6),
        (0.04372, None, 0.044),
        (4.25, None, 4.25),
        (2.9612, 3, 2.96),
        (10.03, 10, 10.1),
        (2.9991, 3, 2.99),
    ],
)
def test_a_figure_is_rounded_but_never_onto_the_limit_that_it_misses(bar, limit, shown):
    assert rounded(bar * 1e5, "bar", limit and limit * 1e5) == pytest.approx(shown * 1e5)


def test_the_client_gets_one_rounded_figure_with_its_margin():
    # Poiseuille gives 2.037 bar and the rise 2.131: 4.17 bar as expected, and 4.68 with a quarter more loss.
    route = LOBE | {"flow": "36 m3/h"}, pipe(spec=smooth(rating="16 bar"), rise="21.73 m")
    keys = {"fluid": newtonian("500 mPa.s"), "margin": "25 %", "volume": "21 m3", "interlocked": True}
    text = client_text(results(line(*route, **keys)))
    assert set(re.findall(r"([\d.]+) bar", text)) == {"4.7", "8", "16"}
    assert "36 m³/h at 4.7 bar (with margin)" in text and "Pump pressure 4.7 bar with margin" in text
    assert "35 minutes" in text and "lies 22 m above" in text and "21.7" not in text


def test_what_is_assumed_of_a_pump_is_only_in_the_appendix_which_has_all_conditions():
    outcome = to_the_silo()
    _, client, appendix = parts_of(outcome)
    assert not re.search("NPSH|efficiency|IMAG|likely", client)
    assert client.count("relief valve set to") == client.count("keep the slurry at or below") == 1
    assert "was checked for slurry of up to" not in client
    codes = {condition.code for condition in outcome.lines[0].conditions}
    assert {"remark.maker.npsh", "remark.maker.efficiency"} <= codes
    assert all(worded(condition) in appendix for condition in outcome.lines[0].conditions)


def test_the_water_to_add_stays_among_the_conditions():
    text = client_text(results(line(LOBE, pipe(), fluid=CATTLE | {"dilution": "2:1"}, interlocked=True)))
    assert re.search(r"Add \d+ l of water to each m³", text)


def hydrants(least):
    """Poiseuille gives 0.509 bar in each branch; the high hydrant lies 0.981 bar above the low one."""
    nodes = [tank(pressure="5 bar"), node("Low", demand="36 m3/h"), node("High", 10, demand="36 m3/h")]
    links = [link("R", name, pipe(spec=smooth(rating="16 bar"))) for name in ("Low", "High")]
    situations = [{"name": f"Only {name}", "open": [name]} for name in ("Low", "High")]
    keys = {"min_pressure": least, "situations": situations, "interlocked": True, "margin": "25 %"}
    return results(networks=[network(nodes, links, newtonian("125 mPa.s"), **keys)])


def test_the_lowest_outlet_pressure_is_the_expected_one_of_the_worst_situation():
    outcome = hydrants("3 bar")
    figure = '3.5 bar at High, which needs 3 bar, in "Only High"'
    assert figure in client_text(outcome) and "3.4" not in client_text(outcome)
    assert '3.5 bar (at High, which needs 3 bar, in "Only High")' in calc(outcome)
    assert "to spare" not in client_text(outcome)


def test_an_outlet_that_falls_short_with_the_margin_has_only_that_pressure():
    # 5 − 0.981 − 1.25 · 0.509 = 3.383 bar.
    text = client_text(hydrants("3.4 bar"))
    assert "3.38 bar at High, which needs 3.4 bar, with margin" in text and "3.38 bar with margin" in text
    assert "3.5" not in text


def test_each_pump_is_told_in_the_situation_in_which_it_runs():
    nodes = [tank("Pit 1"), tank("Pit 2"), node("T"), node("Top", 6, outfall=True)]
    links = [
        {"name": f"Shed {number}", "from": f"Pit {number}", "to": "T", "route": [LOBE, pipe()]}
        for number in (1, 2)
    ] + [link("T", "Top")]
    situations = [{"name": f"From {number}", "closed": [f"Shed {3 - number}"]} for number in (1, 2)]
    outcome = results(networks=[network(nodes, links, situations=situations, interlocked=True)])
    figures = " ".join(terminal.figures_line(outcome.networks[0], Wording("en")).split())
    for number in (1, 2):
        pressure = re.search(
            rf'P{number}: Pump pressure ([\d.]+) bar \(with margin, in "From {number}"\)', figures
        )[1]
        assert float(pressure) > 0.588


def test_behind_a_relief_valve_that_opens_a_pressure_is_only_needed_and_takes_no_power():
    # The yield stress alone takes 4 · 60 Pa · 600 m / 0.148 m = 9.8 bar; at 6 bar the pump takes 8.3 kW.
    paste = {"type": "bingham", "yield_stress": "60 Pa", "viscosity": "100 mPa.s", "density": "1030 kg/m3"}
    pump = LOBE | {"flow": "30 m3/h", "max_pressure": "6 bar"}
    outcome = results(
        line(pump, pipe("600 m", "PVC 160 PN10"), fluid=paste, interlocked=True, volume="900 m3")
    )
    _, client, appendix = parts_of(outcome)
    assert "Pressure needed" in client and not re.search("Pump pressure|kWh|Running time", client)
    results_text = appendix.partition("The relief valve opens before")[2].partition("Water hammer")[0]
    power = outcome.lines[0].required_pressure * 30 / 3600 / 0.6 / 1e3
    assert power > 13 and "Pressure needed" in results_text
    assert not re.search(rf"\b{power:.1f}\b", results_text + calc(outcome))
    assert (
        rows_of(outcome, "Lines")[0]["Shaft power [kW]"]
        is rows_of(outcome, "Pumps")[0]["Shaft power [kW]"]
        is None
    )
    plots = result_charts(outcome.lines[0], Tracer(outcome.case).line_curves(outcome.lines[0]))
    labels = [worded(series.label) for plot in plots for series in plot.series]
    assert "Pressure needed" in labels and "Duty point" not in labels


def test_a_line_that_passes_is_never_longer_than_its_pump_can_handle():
    pump = centrifugal((0, 19), (100, 13.5), (220, 4))
    outcome = results(line(pump, pipe("80 m", "PVC 160 PN10", rise="6 m"), fluid=EIGHT_PER_CENT))
    assert outcome.verdict != "fail" and "through this line of 80 m" in calc(outcome)
    assert "a line of up to" not in calc(outcome)


def test_an_accepted_warning_is_told_with_its_reason_everywhere():
    # 33 m³/h in a bore of 148 mm is 0.54 m/s, and less than 0.6 warns.
    assert 'accepted: {min-velocity: "…"}' in calc(results(SLOW))
    outcome = results(SLOW | {"accepted": {"min-velocity": "flushed weekly"}})
    cover, client, appendix = parts_of(outcome)
    assert "The design passes, with one accepted warning" in cover
    assert "1 with an accepted warning" in client and "with a warning" not in client
    assert all(
        'Accepted by the contractor: "flushed weekly"' in text for text in (client, appendix, calc(outcome))
    )
    assert "accepted: {" not in calc(outcome) and "no effect" not in calc(outcome)
    (row,) = (row for row in rows_of(outcome, "Checks") if row["Check"] == "Settling")
    assert (row["Outcome"], row["Reason for accepting"]) == ("accepted", "flushed weekly")


def test_calc_says_when_accepting_has_no_effect():
    pump = {key: value for key, value in LOBE.items() if key != "max_pressure"}
    text = calc(
        results(line(pump, pipe(), flow="90 m3/h", accepted={"blocked-line": "So", "pump-duty": "So"}))
    )
    assert 'Accepting "blocked-line" has no effect: a warning on strength' in text
    assert 'Accepting "pump-duty" has no effect: the check fails' in text


def test_a_named_pump_without_a_relief_valve_is_not_yet_to_be_chosen():
    pump = {key: value for key, value in LOBE.items() if key != "max_pressure"}
    _, client, appendix = parts_of(results(line(pump, pipe())))
    assert "It needs a relief valve, set to 3 bar." in client
    assert "to be chosen" not in client + appendix


def test_the_pump_for_a_larger_flow_is_told_once():
    text = calc(results(line(LOBE, pipe(), flow="70 m3/h", interlocked=True)))
    assert len(re.findall("a displacement pump for", text)) == 1


def test_readings_say_on_which_pipe_they_were_taken_or_that_they_are_not_used():
    readings = [{"flow": "60 m3/h", "pressure": "3 bar"}]
    design = line(LOBE, pipe("400 m", "PVC 160 PN10"), fluid=EIGHT_PER_CENT, measurements=readings)
    assert "the checks do not use them" in calc(results(design))
    _, client, appendix = parts_of(results(design | {"calibrate": True}))
    assert all("on 400 m of PVC 160 PN10" in text for text in (client, appendix))


def test_a_bore_is_checked_in_millimetres_and_a_fitted_factor_is_a_plain_number():
    readings = [{"flow": "3 m3/h", "pressure": "9 bar"}]
    route = LOBE | {"flow": "3 m3/h"}, pipe("50 m", smooth("40 mm", rating="16 bar"))
    text = calc(results(line(*route, fluid=CATTLE, measurements=readings, calibrate=True, interlocked=True)))
    assert "Narrowest bore attention 40 mm 50 mm" in text
    assert re.search(r"Range of the slurry data attention [\d.]+ [\d.]+ !", text)


def test_the_workbook_has_the_closing_time_and_the_delivery():
    (row,) = rows_of(to_the_silo(), "Lines")
    assert (row["Closing time of valves [s]"], row["Design flow [m³/h]"]) == (15, pytest.approx(60))
    assert row["Flow on thick slurry [m³/h]"] < 60 and row["Dry matter up to which that holds [%]"] >= 8.5
    (row,) = rows_of(results(SLOW), "Lines")
    assert row["Closing time of valves [s]"] == "no valve can be closed while it runs"


def test_the_client_is_not_advised_against_a_pipe_that_passes():
    outcome = results(SLOW)
    assert outcome.verdict == "warn" and "Advice:" not in client_text(outcome)


def test_a_pipe_that_warns_of_its_size_is_not_recommended_for_lack_of_a_better_one():
    # 3 m³/h plugs a bore of 40 mm, and runs at under 0.6 m/s in one of 50 mm.
    route = LOBE | {"flow": "3 m3/h"}, pipe("50 m", smooth("40 mm", rating="16 bar"))
    text = calc(results(line(*route, fluid=CATTLE, interlocked=True)))
    assert "No other size does better" in text and "recommended" not in text


def test_diluted_slurry_is_not_thicker_than_its_own_limit():
    pump, fluid = centrifugal((0, 19), (100, 13.5), (220, 4)), CATTLE | {"dilution": "2:1"}
    outcome = results(line(pump, pipe("300 m", "PVC 160 PN10"), fluid=fluid))
    assert outcome.lines[0].delivery.dry_matter_limit >= outcome.lines[0].fluid.dry_matter
    assert "dry matter after dilution;" in worded(deliveries(outcome)[0])
    assert not re.search(r"\d\.\d\d %", client_text(outcome))
