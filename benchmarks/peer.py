"""A valve closure in the simulator rthym-moc, for a line of `seeded.water_main`."""

import numpy as np
import rthym_moc as peer

from reportgen.results.line import LineResult

GRAVITY = 9.80665
# TSNet's gate valve: 1/ζ from shut to open.
GATE_VALVE = np.sqrt([0, 0.0167, 0.0313, 0.0556, 0.1, 0.17, 0.333, 0.625, 1.25, 2.5, 5])
REACHES = 200
WIDE_MM = 1500


def peak_at_valve(line: LineResult, duration: float) -> float:
    """Return the peak in Pa. Each pipe gets the Hazen-Williams factor that gives its steady loss."""
    weight, flow, pipes = line.fluid.density * GRAVITY, line.flow, line.pipes
    step = sum(pipe.length / pipe.wave_speed for pipe in pipes) / REACHES
    solver, top = peer.MOCSolver(), sum(pipe.rise for pipe in pipes)
    heads = [line.inlet_pressure / weight + sum(pump.head for pump in line.pumps)]
    for pipe in pipes:
        heads.append(heads[-1] - pipe.friction_loss / weight)

    def join(name: str, start: str, end: str) -> None:
        """A machine needs a pipe on both sides: this one is too wide and short to matter."""
        keys = {"length_m": 1400 * step, "diameter_mm": WIDE_MM, "roughness": 150, "flow_m3s": flow}
        solver.add_pipe(peer.pipe_si(name, start, end, **keys))

    if line.pumps:
        solver.add_node(peer.node_si("sump", "PressureBoundary", elevation_m=0, head_m=0))
        duty = {"design_head_m": heads[0], "design_flow_m3s": flow, "current_speed": 100}
        solver.add_node(peer.node_si("0", "Pump", elevation_m=0, head_m=heads[0], **duty))
        join("suction", "sump", "0")
    else:
        solver.add_node(peer.node_si("0", "PressureBoundary", elevation_m=0, head_m=heads[0]))
    open_zeta = (heads[-1] - top) * 2 * GRAVITY / pipes[-1].velocity ** 2
    for number, pipe in enumerate(pipes, 1):
        place = {"elevation_m": pipe.level + pipe.rise, "head_m": heads[number]}
        valve = {"diameter_mm": 1000 * pipe.bore, "current_setting": 100 / np.sqrt(open_zeta + 1)}
        kind = ("Valve", valve) if pipe is pipes[-1] else ("Junction", {})
        solver.add_node(peer.node_si(str(number), kind[0], **place, **kind[1]))
        slope = pipe.gradient / weight
        solver.add_pipe(
            peer.pipe_si(
                f"pipe {number}",
                str(number - 1),
                str(number),
                length_m=pipe.length,
                diameter_mm=1000 * pipe.bore,
                roughness=flow * (10.67 / slope / pipe.bore**4.8704) ** (1 / 1.852),
                flow_m3s=flow,
                wall_thickness_mm=1000 * pipe.given.pipe.wall,
                youngs_modulus_pa=pipe.given.pipe.modulus,
                poissons_ratio=0.0,
            )
        )
    last = str(len(pipes))
    solver.add_node(peer.node_si("tank", "PressureBoundary", elevation_m=top, head_m=top))
    join("outlet", last, "tank")

    # Its valve has ζ = (100 / setting)² − 1.
    shares = np.linspace(0, 1, 2001)
    areas = np.maximum(np.interp(1 - shares, np.linspace(0, 1, 11), GATE_VALVE), 1e-9)
    settings = 100 / np.sqrt(open_zeta + 1 / areas**2 - 0.2 + 1)
    times = shares * max(line.given.closing_time, step)
    solver.set_valve_schedule(last, list(zip(times.tolist(), settings.tolist(), strict=True)))
    # Steady friction only. It holds a pressure at vapour, but keeps no cavity that could close.
    run = peer.run_si(solver, duration, step, usf_tau=step, k_bru=0.0)
    return weight * (float(np.max(run["node_head_m"][last])) - top)
