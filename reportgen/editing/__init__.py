"""Changes a case file as its author would: in place, in its own words, and with its comments kept."""
