import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from reportgen.errors import Unsolvable
from reportgen.physics.pumps import Curve


@given(st.dictionaries(st.integers(0, 200), st.integers(0, 60), min_size=2, max_size=8))
def test_curves_agree_with_scipy(points):
    flows, heads = zip(*sorted(points.items()), strict=True)
    between = np.linspace(flows[0], flows[-1], 23)
    assert list(map(Curve(flows, heads), between)) == pytest.approx(
        PchipInterpolator(flows, heads)(between), abs=1e-9
    )


def test_a_curve_is_not_extrapolated():
    with pytest.raises(Unsolvable):
        Curve([0, 1], [10, 5])(1.01)
