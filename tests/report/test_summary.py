import pytest

from reportgen.report.key_figures import key_figures
from tests.support import (
    LOBE,
    MOUNTAIN,
    G,
    newtonian,
    pipe,
    solve,
)


def test_the_summary_gives_the_pressure_to_fill_a_crest():
    outcome = solve(LOBE, pipe(profile=MOUNTAIN), fluid=newtonian(), margin="0 %")
    figure = key_figures(outcome)[1]
    assert figure.note.code == "summary.to-fill"
    assert figure.value == pytest.approx(20 * 1000 * G + outcome.friction_loss / 2, abs=0.05e5)
