import re

import pytest

from reportgen.language.wording import Wording
from reportgen.report.terminal import results_text
from tests.support import CATTLE, LOBE, line, pipe, results


def shown(language, **keys):
    route = LOBE, pipe("420 m", fittings=[{"type": "bend-90", "count": 4}])
    found = results(line(*route, fluid=CATTLE, closing_time="30 s", **keys))
    return re.sub(" {2,}", " | ", results_text(found, Wording(language)))


@pytest.mark.parametrize(
    ("language", "texts"),
    [
        ("en", ["PVC 125 PN10 (recommended) | 60 m³/h | 1.59 m/s", "this one is 420 m", "| 6 % | 170 l |"]),
        ("nl", ["PVC 125 PN10 (aanbevolen) | 60 m³/h | 1,59 m/s", "deze is 420 m", "| 6 % | 170 l |"]),
        ("en", ["Parts list", "| Pipe | PVC 125 PN10 | 420 m", "| Bend 90° | PVC 125 PN10 | 4"]),
        ("nl", ["Stuklijst", "| Buis | PVC 125 PN10 | 420 m", "| Bocht 90° | PVC 125 PN10 | 4"]),
    ],
)
def test_advice_and_parts(language, texts):
    assert [text for text in texts if text not in shown(language)] == []


def test_a_bare_calculation_has_neither():
    text = shown("en", checks=False)
    assert "1.59 m/s" in text and "Parts list" not in text and "other sizes" not in text
