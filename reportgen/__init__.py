"""Checkable design dossiers for farm pipelines."""
