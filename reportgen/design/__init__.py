"""A case in, results out: solving, checks, sizing and calibration. No files, no prose."""
