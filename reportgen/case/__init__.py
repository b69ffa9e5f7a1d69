"""Turn the raw values of a case file into a validated, frozen case in SI, or report all its faults."""
