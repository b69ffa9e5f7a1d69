"""The slurry at the two ends of its likely range, which the results call the band."""

from collections.abc import Iterator, Sequence

from reportgen.hydraulics import solver
from reportgen.hydraulics.liquid import End, FluidModel, Properties
from reportgen.hydraulics.losses import PipeLosses, nominal_shear_rate
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.spread import ends_of

_SHORT_OF_THE_END = (0.75, 0.5, 0.25, 0.0)


def trial_losses(solution: Solution) -> Sequence[PipeLosses]:
    """Return the losses of the solution's pipes, at a trial flow if nothing flows."""
    if solution.flow:
        return solution.losses
    fluid, method = solution.fluid.rheology, solution.pipework.line.method
    return [pipe.losses(fluid, solution.trial_flow, method) for pipe in solution.pipework.pipes]


def fluids_at_ends(expected: Solution, fluid: FluidModel) -> Iterator[Properties]:
    return extremes(expected, ends_of(fluid, nominal_shear_rate(trial_losses(expected))))


def extremes(expected: Solution, ends: Sequence[Sequence[End]]) -> Iterator[Properties]:
    """Yield the fluid that loses least of the thin ends, and the one that loses most of the thick ends.

    Near Re 2300 a thicker slurry loses less, so the extreme may lie short of an end.
    """
    for pick, side in zip((min, max), ends, strict=True):
        whole = [expected.fluid.scaled(end) for end in side]
        short = [expected.fluid.scaled(end.partly(share)) for end in side for share in _SHORT_OF_THE_END]
        extreme = pick([*whole, *short], key=lambda fluid: solver.loss_with(fluid, expected))
        if expected.pipework.fixed_flow is None and extreme not in whole:
            # At its own duty point the whole end may be laminar after all. Rounding must not decide a tie.
            flows = {fluid: solver.solve(expected.installation, fluid).flow for fluid in (extreme, *whole)}
            extreme = pick(flows, key=lambda fluid: -round(flows[fluid], 9))
        yield extreme
