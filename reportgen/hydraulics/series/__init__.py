"""The solver's shortcut for a line.

All its components are in series, so one flow decides every pressure, and the duty point is the root of one
function. That also allows a flow to be imposed, which the charts, the gauges and the limits of a pump need.
"""
