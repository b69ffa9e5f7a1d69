import numpy as np
import pytest

from reportgen.physics.rheogram import fit_models, simplest_adequate

RATES = np.geomspace(2, 500, 12)


@pytest.mark.parametrize("noise", [0, 0.02])
@pytest.mark.parametrize(
    ("model", "parameters"),
    [
        ("newtonian", (0, 0.03, 1)),
        ("power-law", (0, 2.2, 0.41)),
        ("bingham", (10, 0.05, 1)),
        ("herschel-bulkley", (4.78, 0.86, 0.68)),
    ],
)
def test_the_model_behind_the_points_is_found(model, parameters, noise):
    stresses = (parameters[0] + parameters[1] * RATES ** parameters[2]) * (
        1 + noise * np.resize([1, -1, -1, 1], 12)
    )
    fit = simplest_adequate(fit_models(RATES.tolist(), stresses.tolist(), 1000))
    assert fit.model == model
    fitted = (fit.rheology.yield_stress, fit.rheology.consistency, fit.rheology.flow_index)
    assert fitted == pytest.approx(parameters, rel=0.1 if noise else 1e-5)
