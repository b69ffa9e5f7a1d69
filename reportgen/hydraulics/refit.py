"""Finds the shear rates at which a line uses its measured slurry, so that the fit serves those."""

from collections import Counter
from dataclasses import replace

from reportgen.hydraulics.duty_point import settle, telling_flow
from reportgen.hydraulics.liquid import FluidModel
from reportgen.hydraulics.operation import Installation

_MOST_REFITS = 3
# Pipes that lose less than this share of what the main ones do have no say in the fit.
_MINOR = 0.05


def fitted_for(installation: Installation, fluid: FluidModel) -> FluidModel:
    """The fit moves a centrifugal pump's flow, and that the fit. It does not go by a calibration."""
    layout = installation.layout
    trial = FluidModel(fluid.given, may_yield=layout.line.method != "nakamura")
    for _ in range(_MOST_REFITS):
        before = trial.at()
        settled = settle(installation, before)
        running = replace(settled, flow=telling_flow(settled))
        shear = {
            run: 8 * run.section.velocity(flow) / run.section.diameter
            for run in layout.runs
            if (flow := running.flow_through(run))
        }
        # Their share in the loss if the rheogram is nearly flat, where wide pipes count most.
        weights: Counter[float] = Counter()
        for run, rate in shear.items():
            weights[rate] += run.pipe.length / run.section.diameter * rate**0.15
        telling = (rate for rate, weight in weights.items() if weight >= _MINOR * max(weights.values()))
        trial = replace(trial, shear=tuple(sorted(telling)))
        if layout.fixed_flow is not None or trial.at() == before:
            break
    return replace(fluid, shear=trial.shear, may_yield=trial.may_yield)
