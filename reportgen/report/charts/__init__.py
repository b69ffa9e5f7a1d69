"""Defines what the dossier's pictures show, and draws them."""
