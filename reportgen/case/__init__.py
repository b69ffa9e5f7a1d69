"""What a case means: raw values in; a validated, frozen case in SI out, or all its faults."""
