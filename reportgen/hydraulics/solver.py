"""Solves pipework. This is the one place that chooses between the general solver and its shortcut."""

from collections.abc import Iterator

from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.air_pockets import Hindrance
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.network import air as network_air
from reportgen.hydraulics.network import steady
from reportgen.hydraulics.network.pressures import State, solution_of
from reportgen.hydraulics.network.set_flows import SetFlows
from reportgen.hydraulics.pipework import Pipework
from reportgen.hydraulics.series import air as series_air
from reportgen.hydraulics.series import duty_point
from reportgen.hydraulics.series.flow import SeriesFlow, is_series
from reportgen.hydraulics.solution import Installation, Solution, Stall
from reportgen.hydraulics.terrain import Fall
from reportgen.physics.pressure import AVAILABLE_PRESSURE


def solve(installation: Installation, fluid: Properties, margin: float = 0.0, guess: float = 0.0) -> Solution:
    """Return the steady flow with this margin on the losses. `guess` is the flow of a like design."""
    if is_series(installation.pipework):
        return duty_point.duty_point(installation, fluid, margin, guess).solution()
    return steady.solve_network(installation, fluid, margin)


def solve_at_share(
    installation: Installation, fluid: Properties, margin: float, share: float = 1.0
) -> Solution:
    """Return the solution at this share of the set flow, whatever pressure that takes."""
    if is_series(installation.pipework):
        flow = share * (installation.pipework.fixed_flow or 0.0)
        return SeriesFlow(installation, fluid, flow, margin).solution()
    return steady.solve_network(installation, fluid, margin, share)


def at_rest(installation: Installation, fluid: Properties, margin: float = 0.0) -> Solution:
    """Return the pipework with its pumps running and nothing flowing."""
    pipework = installation.pipework
    if is_series(pipework):
        return SeriesFlow(installation, fluid, 0.0, margin).solution()
    losses = [pipe.losses(fluid.rheology, 0.0, pipework.line.method) for pipe in pipework.pipes]
    flows, draws = [0.0] * len(pipework.components), [0.0] * len(pipework.nodes)
    state = State(flows, installation.heads_at_rest(fluid), draws, losses, frozenset(), {}, frozenset())
    return solution_of(installation, fluid, margin, state)


def loss_with(fluid: Properties, solution: Solution) -> float:
    """Return the loss that another fluid would have at the solution's flows, or at a trial flow if none."""
    pipework = solution.pipework
    if is_series(pipework):
        return SeriesFlow(solution.installation, fluid, solution.reference_flow).loss()
    power = 0.0
    for pipe in pipework.pipes:
        flow = solution.flows[pipe.position] if solution.flow else solution.reference_flow
        power += pipe.losses(fluid.rheology, flow, pipework.line.method).total * abs(flow)
    return power / solution.reference_flow


def stall_of(solution: Solution) -> Stall:
    """Return why this solution is no duty point."""
    return duty_point.stall_of(solution) if is_series(solution.pipework) else steady.stall_of(solution)


def hindrances(solution: Solution, traps: list[Fall]) -> Iterator[Hindrance]:
    """Yield what air in these traps does to the flow, in the stages in which that builds up."""
    by_air = series_air.hindrances if is_series(solution.pipework) else network_air.hindrances
    return by_air(solution, traps)


def has_floating_zone(pipework: Pipework) -> bool:
    """Return whether set flows alone feed some fixed demands, which then get the least pressure needed."""
    return not is_series(pipework) and bool(SetFlows(pipework).floating)


def work_required_pressure(solution: Solution, sheet: Worksheet | None) -> None:
    """Write down the required pressure, where it is the sum of the losses and the rise on a single path."""
    if is_series(solution.pipework):
        SeriesFlow.like(solution).required_pressure(sheet)


def work_balance(solution: Solution, sheet: Worksheet) -> None:
    """Write down the balance of pressure of a single path: what it requires, or what drives it by itself."""
    if not solution.pipework.runs_by_itself or solution.duty != "steady":
        work_required_pressure(solution, sheet)
        return
    line = SeriesFlow.like(solution)
    line.loss(sheet)
    static = line.static_pressure(sheet)
    AVAILABLE_PRESSURE(sheet, dp_s=static, p_in=line.inlet_pressure, p_out=line.outlet_pressure)
    note(sheet, "work.by-itself", flow=solution.flow)
    if solution.slack_loss:
        note(sheet, "remark.slack", pressure=solution.slack_loss)


def capacity(solution: Solution) -> float | None:
    """Return the most flow that the head carries without a pump, if one flow decides all pressures."""
    is_known = is_series(solution.pipework) and not solution.pipework.pumps
    return duty_point.capacity(SeriesFlow.like(solution)) if is_known else None


def pump_needed_at(share: float, solution: Solution) -> float:
    """Return the pressure that a line without a pump lacks at this share of its fixed flow."""
    return SeriesFlow.like(solution, share * solution.flow).pump_needed
