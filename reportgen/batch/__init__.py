"""Folders of cases: what changed, workers, safe writes and the index page."""
