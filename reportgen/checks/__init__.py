"""Judges whether a design is acceptable. Each check is one class, with its test and its remedies."""
