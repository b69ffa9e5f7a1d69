"""Runs the hydraulics, the checks and the advice, and writes what they find into the results."""
