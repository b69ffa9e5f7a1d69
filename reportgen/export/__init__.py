"""Writes a line or a network in the format of another program, for a second opinion."""
