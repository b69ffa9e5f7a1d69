"""Pressure waves, by the method of characteristics.

`system` and `solver` know only pipes that meet at nodes. The other modules turn a line or a network
into such a system.
"""
