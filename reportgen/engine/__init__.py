"""Runs the solvers, the checks and the advice on a case, and fills the results."""
