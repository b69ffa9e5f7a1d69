import re
from functools import cache

import pytest

from reportgen.language.wording import Wording
from reportgen.report.terminal import results_text
from tests.support import KNOWN_CATTLE, LOBE, centrifugal, line, pipe, results, smooth


@cache
def shown(language, **keys):
    route = LOBE, pipe("420 m", fittings=[{"type": "bend-90", "count": 4}])
    outcome = results(line(*route, fluid=KNOWN_CATTLE, interlocked=True, **keys))
    return re.sub(" {2,}", " | ", results_text(outcome, Wording(language)))


@pytest.mark.parametrize(
    ("language", "texts"),
    [
        ("en", ["PVC 125 PN10 (recommended) | 60 m³/h | 1.59 m/s", "this one is 420 m", "| 6 % | 170 l |"]),
        (
            "nl",
            ["PVC 125 PN10 (aanbevolen) | 60 m³/h | 1,59 m/s", "leiding is 420 m lang", "| 6 % | 170 l |"],
        ),
        ("en", ["Parts list", "| Pipe | PVC 125 PN10 | 420 m", "| Bend 90° | PVC 125 PN10 | 4"]),
        ("nl", ["Stuklijst", "| Buis | PVC 125 PN10 | 420 m", "| Bocht 90° | PVC 125 PN10 | 4"]),
    ],
)
def test_advice_and_parts(language, texts):
    assert [text for text in texts if text not in shown(language)] == []


def test_a_bare_calculation_has_neither():
    text = shown("en", checks=False)
    assert "1.59 m/s" in text and "Parts list" not in text and "other sizes" not in text


def test_figures_without_a_duty_point_say_so_and_an_unknown_limit_is_not_zero():
    pump = centrifugal((0, 40), (40, 30))
    off_the_curve = results_text(results(line(pump, pipe())), Wording("en"))
    assert "Line: fails" in off_the_curve and "what the line would need at 40 m³/h" in off_the_curve
    unknown = results(line(LOBE, pipe(spec=smooth())))
    assert re.search(r"Working pressure +not checked +[\d.]+ bar +–", results_text(unknown, Wording("en")))
