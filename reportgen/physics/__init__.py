"""The formulas, a module a subject. SI throughout."""
