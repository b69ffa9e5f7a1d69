"""Builds folders of cases: what has changed, worker processes, atomic writes and the index page."""
