"""Finds the shear rates at which pipework uses its measured slurry, so that the fit serves those."""

from collections import defaultdict
from dataclasses import replace

from reportgen.hydraulics.band import trial_losses
from reportgen.hydraulics.liquid import FluidModel
from reportgen.hydraulics.solution import Installation
from reportgen.hydraulics.solver import solve

_MOST_REFITS = 3
# Pipes that lose less than this share of what the main ones do have no say in the fit.
_MINOR = 0.05


def fitted_for(installation: Installation, fluid: FluidModel) -> FluidModel:
    """Return the fluid fitted for the shear rates in these pipes. A calibration plays no part in that."""
    pipework = installation.pipework
    trial = FluidModel(fluid.given, may_yield=pipework.line.method != "nakamura")
    # The fit moves the flow of a centrifugal pump, and that flow moves the fit.
    for _ in range(_MOST_REFITS):
        before = trial.at()
        # Each shear rate is weighted by its loss on a nearly flat rheogram, on which wide pipes count most.
        weights: defaultdict[float, float] = defaultdict(float)
        for losses in trial_losses(solve(installation, before)):
            bore = losses.pipe.section.diameter
            if rate := 8 * losses.flow.velocity / bore:
                weights[rate] += losses.pipe.length / bore * rate**0.15
        rates = (rate for rate, weight in weights.items() if weight >= _MINOR * max(weights.values()))
        trial = replace(trial, shear=tuple(sorted(rates)))
        if pipework.fixed_flow is not None or trial.at() == before:
            break
    return replace(fluid, shear=trial.shear, may_yield=trial.may_yield)
