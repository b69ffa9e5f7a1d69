"""Turns results into words, charts, HTML, PDF and workbooks."""
