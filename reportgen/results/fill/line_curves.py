"""The curves behind the charts that every line gets."""

import numpy as np

from reportgen.advice.trial_lines import with_flow
from reportgen.errors import Unsolvable
from reportgen.hydraulics.gas_study import GasStudy


def gas_losses(study: GasStudy, points: int) -> tuple[list[float], list[float]]:
    """Inlet flows and their losses, as far as the line carries them."""
    flows, losses = [], []
    for factor in np.linspace(0.02, 1.6, points).tolist():
        trial = study.with_line(with_flow(study.line, factor))
        try:
            losses.append(trial.loss)
        except Unsolvable:
            break
        flows.append(trial.inlet_flow(trial.inlet))
    return flows, losses
