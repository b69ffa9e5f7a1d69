"""Formulas that are written once and both compute and print. Knows no hydraulics."""
