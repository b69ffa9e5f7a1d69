"""Published data on slurries, pipes, fittings and gases, each row with its source."""
