"""The pressure balance of a line."""

from reportgen.formula.symbols import ASSUMPTION, DEFINITION, Citation
from reportgen.physics.glossary import formula

_BALANCE = Citation("DSM", "eq", "1")

STATIC_PRESSURE = formula("static-pressure", "dp_s = rho * g * dz", _BALANCE)
TOTAL_LOSS = formula("total-loss", "dp_loss = dp_f + dp_z + dp_e", _BALANCE)
REQUIRED_PRESSURE = formula("required-pressure", "p_req = dp_loss + dp_s + p_out - p_in", _BALANCE)
DESIGN_PRESSURE = formula(
    "design-pressure", "p_req = (1 + margin) * dp_loss + dp_s + p_out - p_in", ASSUMPTION
)
PRESSURE_AT_POINT = formula(
    "pressure-at-point", "p = p_out + (1 + margin) * dp_loss + rho * g * dz", _BALANCE
)
SUPPLY_NEEDED = formula("supply-needed", "p = (1 + margin) * dp_loss + dp_s + p_out", ASSUMPTION)
DERATED_RATING = formula("derated-rating", "p_max = f_T * PN", DEFINITION)
BLOCKED_PRESSURE = formula("blocked-pressure", "p_block = p_pump - rho * g * dz", DEFINITION)
RESTART_PRESSURE = formula(
    "restart-pressure", "p_start = (1 + margin) * 4 * tau_0 * L_d + rho * g * dz + p_out - p_in", DEFINITION
)
WITH_SLACK = formula("with-slack", "p_req = p_full + dp_slack", DEFINITION)
PRESSURE_FROM_INLET = formula(
    "pressure-at-point", "p = p_in - (1 + margin) * dp_loss - rho * g * dz", _BALANCE
)
VELOCITY_HEAD = formula("velocity-head", "p_dyn = rho * v**2 / 2", DEFINITION)
# Slurry that has stood stiffens. Where its data has no yield stress, its stress at 10 s⁻¹ stands in.
ASSUMED_YIELD_STRESS = formula("assumed-yield-stress", "tau_0 = K * 10**n", ASSUMPTION)
AVAILABLE_PRESSURE = formula("available-pressure", "p_av = p_in - p_out - dp_s", DEFINITION)
PRESSURE_AT_NODE = formula(
    "pressure-at-node", "p = p_in + p_pump - (1 + margin) * dp_loss - rho * g * dz", _BALANCE
)
FLOW_BALANCE = formula("flow-balance", "Q_in = Q_out + Q_d", DEFINITION)
