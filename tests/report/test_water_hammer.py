"""What the dossier and `calc` tell of the simulated events."""

from functools import cache

import pytest

import reportgen
from reportgen.engine.curves import Tracer
from reportgen.language.wording import Wording
from reportgen.report.charts.lines import surge_charts
from reportgen.report.terminal import results_text
from tests.report.pages import text_of
from tests.support import LOBE, check, line, pipe, results


@cache
def slowly_closed():
    return results(line(LOBE, pipe("420 m"), closing_time="120 s"))


@pytest.mark.parametrize(
    ("language", "texts"),
    [
        (
            "en",
            ["closes evenly in 120 s", "half its speed in 0.5 s", "(Joukowsky) 5.5 bar", "Not simulated:"],
        ),
        (
            "nl",
            [
                "sluit gelijkmatig in 120 s",
                "na 0,5 s is het toerental gehalveerd",
                "(Joukowsky) 5,5 bar",
                "Niet gesimuleerd:",
            ],
        ),
    ],
)
def test_the_dossier_says_what_was_simulated_and_what_was_not(language, texts):
    page = text_of(reportgen.render_html(slowly_closed(), language))
    assert [text for text in texts if text not in page] == []


def test_the_charts_show_the_peak_that_the_check_found():
    whole = results(line(LOBE, pipe("420 m", rise="5 m"), closing_time="10 s"))
    (outcome,) = whole.lines
    envelope, closure, trip = surge_charts(outcome, Tracer(whole.case).peak_histories(outcome))
    peak = check(outcome, "surge").value
    assert max(envelope.series[0].y) == peak and set(envelope.series[-1].y) == {10e5}
    assert max(closure.series[0].y) == pytest.approx(peak, rel=0.01)
    assert trip.series[0].y[0] == pytest.approx(outcome.pipes[0].start_pressure, rel=0.16)


def test_an_interlock_is_a_condition_on_the_summary_and_in_calc():
    outcome = results(line(LOBE, pipe(), interlocked=True))
    page = text_of(reportgen.render_html(outcome, "en"))
    assert "Never close a valve while the line runs" in page.partition("Contents")[0]
    assert "No valve is closed while the line runs" in results_text(outcome, Wording("en"))
    assert "a closing valve, which the interlock rules out" in page
