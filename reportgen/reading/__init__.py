"""Bytes into raw values that know their place. It does not know what a case means."""
