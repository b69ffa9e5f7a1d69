"""What a given installation does: its flows, losses and pressures. No verdicts."""
