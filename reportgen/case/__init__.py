"""YAML, CSV and XLSX in; a validated, frozen case in SI out, or all its faults."""
