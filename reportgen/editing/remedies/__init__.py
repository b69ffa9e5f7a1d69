"""Writes a remedy that was tried on the model into the case file."""
