"""Reads files into raw values that know their file and line. `reportgen.case` gives them their meaning."""
