import pytest

from reportgen.report.charts.drains import nomogram_scales
from tests.support import shipped


def test_the_lines_of_the_nomogram_meet_on_the_pivot():
    scales = nomogram_scales(shipped("wesseling").drains[0])
    first = 0.2 * scales["position"](0.5) + 0.8 * scales["discharge"](3e-4)
    assert 0.6 * scales["slope"](9.2e-4) + 0.4 * scales["factor"](70.54) == pytest.approx(first, abs=1e-3)
