"""Works out the flows, losses and pressures of an installation. Judging them is left to `checks`."""
