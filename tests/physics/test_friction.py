import math
from dataclasses import replace
from unittest.mock import Mock

import fluids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from reportgen.formula.formula import Worksheet
from reportgen.messages import Message
from reportgen.physics import laminar
from reportgen.physics.friction import METHODS, critical_velocity, gradients, methods_for, pipe_flow
from reportgen.physics.rheology import Rheology
from reportgen.physics.sections import annulus, circle, rectangle

HEN = Rheology(1050, 0.86, 0.68, 4.78)


def decades(low, high):
    return st.floats(low, high).map(lambda exponent: 10**exponent)


FLUIDS = st.builds(
    Rheology,
    density=st.floats(800, 1300),
    consistency=decades(-3.3, 1.3),
    flow_index=st.just(1.0) | st.floats(0.15, 1.4),
    yield_stress=st.just(0.0) | decades(-1, 2),
    least_viscosity=st.sampled_from([0.0, 1.3e-3]),
)
PIPES = st.builds(circle, decades(-1.7, -0.3), st.sampled_from([0.0, 1.5e-6, 2.5e-4]))


@pytest.mark.parametrize(
    ("method", "gradient", "reynolds"),
    [("imag", 970.0, 384.9), ("imag-direct", 1084.2, 428.3), ("auto", 1143.3, 326.5)],
)
def test_imag_example_3(method, gradient, reynolds):
    flow = pipe_flow(HEN, circle(0.09, 2.5e-4), 1.0, method)
    assert (flow.gradient, flow.reynolds) == pytest.approx((gradient, reynolds), abs=0.05)


@given(FLUIDS.filter(lambda fluid: not fluid.least_viscosity), PIPES, st.floats(0.05, 0.95))
def test_laminar_flow_agrees_with_the_integrated_profile(fluid, pipe, share):
    velocity = share * critical_velocity(fluid, pipe)
    wall = pipe_flow(fluid, pipe, velocity).gradient * pipe.diameter / 4
    rate_at = lambda r: (max(wall * r - fluid.yield_stress, 0) / fluid.consistency) ** (1 / fluid.flow_index)  # noqa: E731
    integral, _ = quad(lambda r: r**2 * rate_at(r), fluid.yield_stress / wall, 1, epsabs=0)
    assert pipe.diameter / 2 * integral == pytest.approx(velocity, rel=1e-5)


@given(PIPES, decades(3.37, 7), st.sampled_from(["auto", "imag", "imag-direct"]))
def test_newtonian_flow_agrees_with_fluids(pipe, reynolds, method):
    flow = pipe_flow(Rheology(1000, 1e-3), pipe, reynolds * 1e-6 / pipe.diameter, method)
    assert flow.friction_factor == pytest.approx(
        fluids.friction_factor(reynolds, pipe.roughness / pipe.diameter), rel=1e-8
    )


@given(FLUIDS, PIPES)
def test_friction_never_falls_with_flow(fluid, pipe):
    for method in methods_for(fluid):
        critical = critical_velocity(fluid, pipe, method)
        velocities = critical * np.sort([*np.geomspace(0.01, 8, 30), 1 - 1e-9, 1 + 1e-9])
        assert (np.diff(gradients(fluid, pipe, velocities, method)) >= 0).all(), method


@given(FLUIDS, PIPES, st.sampled_from(METHODS[:4]))
def test_the_array_path_gives_what_single_values_give(fluid, pipe, method):
    velocities = np.geomspace(0.05, 10, 7)
    singly = [pipe_flow(fluid, pipe, float(velocity), method).gradient for velocity in velocities]
    assert gradients(fluid, pipe, velocities, method) == pytest.approx(singly, rel=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_nearly_newtonian_laminar_flow_is_poiseuille(method):
    flow = pipe_flow(Rheology(1000, 0.1, 1 - 1e-9), circle(0.1, 0), 1.0, method)
    assert flow.gradient == pytest.approx(32 * 0.1 * 1.0 / 0.1**2)


def test_on_the_boundary_the_flow_is_turbulent_and_uncertain():
    flows = [
        pipe_flow(Rheology(1000, 0.1), circle(0.1, 0), velocity) for velocity in (2.2999, 2.3, 5.0, 5.001)
    ]
    assert [(flow.regime, flow.is_uncertain) for flow in flows] == [
        ("laminar", False),
        ("turbulent", True),
        ("turbulent", True),
        ("turbulent", False),
    ]


def test_turbulent_bingham_takes_the_largest_root():
    assert pipe_flow(Rheology(1030, 0.02, 1, 10), circle(0.1, 0), 3.0).gradient * 0.1 / 4 == pytest.approx(
        30.8, abs=0.05
    )


def test_auto_raises_dodge_metzner_by_colebrooks_ratio():
    fluid, pipe = Rheology(1000, 0.05, 0.6), circle(0.1, 5e-4)
    plain, rough = (pipe_flow(fluid, pipe, 2.0, method) for method in ("dodge-metzner", "auto"))
    fanning = plain.friction_factor / 4
    assert fanning**-0.5 == pytest.approx(
        4 / 0.6**0.75 * math.log10(plain.reynolds * fanning**0.7) - 0.4 / 0.6**1.2
    )
    ratio = fluids.friction_factor(plain.reynolds, 5e-3) / fluids.friction_factor(plain.reynolds, 0)
    assert rough.friction_factor == pytest.approx(plain.friction_factor * ratio)


def test_slurry_is_never_thinner_than_water():
    thin = pipe_flow(Rheology(1000, 1.8e-3, 0.78, least_viscosity=1.3e-3), circle(0.1, 0), 2.0)
    assert thin.reynolds == pytest.approx(1000 * 2 * 0.1 / 1.3e-3)


@pytest.mark.parametrize(("side", "shape"), [(0.25, 1.140), (0.5, 0.972), (1, 0.889), (4, 1.140)])
def test_shape_factor_of_a_rectangle(side, shape):
    assert rectangle(1, side, 0).shape == pytest.approx(shape, abs=6e-4)


def test_a_narrow_annulus_flows_like_a_slit():
    gap = 0.002
    flow = pipe_flow(Rheology(1000, 0.1), annulus(0.2, 0.2 - 2 * gap, 0), 0.5)
    assert flow.gradient == pytest.approx(12 * 0.1 * 0.5 / gap**2)


@pytest.mark.parametrize("velocity", [0.2, 6.0], ids=["laminar", "turbulent"])
def test_the_laminar_state_is_solved_once(monkeypatch, velocity):
    monkeypatch.setattr(laminar, "exact", solve := Mock(wraps=laminar.exact))
    pipe_flow(replace(HEN, least_viscosity=1e-3), circle(0.09, 0.0), velocity, sheet=Worksheet(Message("")))
    assert solve.call_count == 1


def test_a_slurry_thinner_than_water_is_worked_as_water_alone():
    sheet = Worksheet(Message(""))
    flow = pipe_flow(Rheology(1000, 1e-3, 0.5, 0, 1e-3), circle(0.01, 0.0), 0.1, sheet=sheet)
    assert flow.gradient == pytest.approx(32 * 1e-3 * 0.1 / 0.01**2)
    assert [step.id for step in sheet.steps] == ["reynolds", "friction-factor", "gradient"]
