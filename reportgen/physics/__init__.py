"""The formulas, with one module for each subject. Units are SI unless a docstring says otherwise."""
