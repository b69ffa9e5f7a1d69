"""Steady flow in a network. `newton` knows only laws between vertices; the rest gives it those of a line."""
