"""Formulas that are written once and both compute and print. This package knows no hydraulics."""
