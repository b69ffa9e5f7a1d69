"""The gradient method: Newton's method on the flows and heads together.

It takes few evaluations of the laws, but needs them to be smooth and rising. It gives up at a check valve
that shuts, a yield stress that holds a pipe, or a jump in a loss, and leaves those to `newton.py`.
"""

import numpy as np

from reportgen.formula.formula import Array
from reportgen.hydraulics.components.component import CREEP
from reportgen.hydraulics.network.graph import Balance, Graph
from reportgen.hydraulics.network.tables import LEAST_ERROR, PRECISION

_MOST_STEPS, _DECIMALS = 16, 12
# A step is a setback if its largest error stays above this share of the least one so far.
_SETBACK_SHARE = 0.9
# Each step evaluates every law, so after more setbacks than this the tabulated solver takes over.
_MOST_SETBACKS = 1
# As a share of the usual flow.
_TRICKLE = 1e-4
# Each law is taken as a power of the flow, with an exponent between these. The last steps show which.
_FLATTEST, _FIRST_EXPONENT, _STEEPEST = 0.1, 1.5, 6.0


def balance_smooth(graph: Graph, guess: Array | None) -> Balance | None:
    """Return the balance, or None if the laws are not smooth enough where it lies."""
    laws, usual = graph.laws, graph.usual_flows
    low, high = np.array([law.at_rest for law in laws]).T
    forward, backward = np.array([(law.allows_forward, law.allows_backward) for law in laws]).T
    flows = np.where(forward, usual, -usual) / 2
    if guess is not None:
        flows = np.where(guess == 0, flows, guess)
    heads, exponents = np.where(np.isnan(graph.held), 0.0, graph.held), np.full(len(laws), _FIRST_EXPONENT)
    slopes, last_flows, last_losses = np.ones(len(laws)), np.zeros(len(laws)), np.ones(len(laws))
    least_error, setbacks = np.inf, 0
    for step in range(_MOST_STEPS):
        is_moving = np.abs(flows) > CREEP * usual
        # Only a pipe that is open both ways may stand still, as the branch to a shut outlet does.
        if not np.where(is_moving, np.where(flows > 0, forward, backward), forward & backward).all():
            return None
        moving = zip(laws, np.where(is_moving, flows, 0.0).tolist(), strict=True)
        drops = np.array([law.drop(flow) if flow else sum(law.at_rest) / 2 for law, flow in moving])
        errors = graph.drops(heads) - drops
        if step and (np.abs(errors) <= LEAST_ERROR + PRECISION / 10 * np.abs(drops)).all():
            # A trickle that loses next to nothing may be a remnant of the guess, in a loop that stands still.
            is_trickle = is_moving & (np.abs(flows) < _TRICKLE * usual) & (np.abs(drops) < 10 * LEAST_ERROR)
            return None if is_trickle.any() else Balance(heads, flows)
        # The heads are not yet known in the first step, so its errors do not count.
        if step:
            largest_error = np.abs(errors).max()
            setbacks += largest_error > _SETBACK_SHARE * least_error
            least_error = min(least_error, largest_error)
        losses = drops - np.where(flows > 0, high, low)
        if setbacks > _MOST_SETBACKS or (losses * flows <= 0)[is_moving].any():
            return None
        with np.errstate(all="ignore"):
            growth = np.log(flows / last_flows)
            seen = np.log(losses / last_losses) / growth
            is_seen = is_moving & np.isfinite(seen) & np.isfinite(growth) & (np.abs(growth) > 1e-9)
            exponents = np.where(is_seen, np.clip(seen, _FLATTEST, _STEEPEST), exponents)
            # A flow that has turned would overshoot zero again on a law that is flatter than a straight line.
            powers = np.where(flows * last_flows < 0, np.maximum(exponents, 1.0), exponents)
            slopes = np.where(is_moving, flows / (powers * losses), slopes)
        last_flows, last_losses = flows, losses
        linear = flows + slopes * errors
        change = graph.correction(slopes, graph.excess(linear))
        heads, flows = heads + change, linear + slopes * graph.drops(change)
        # Pipes in series then have the very same flow, and share the work on their losses.
        flows = usual * (flows / usual).round(_DECIMALS)
    return None
