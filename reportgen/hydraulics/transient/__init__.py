"""Pressure waves, by the method of characteristics.

`system` and `solver` know only reaches and links between nodes. `conduits`, `mesh` and `builder` turn a
solution into such a system, and `events` and `screening` decide what is simulated.
"""
