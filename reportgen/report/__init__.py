"""Results in, HTML and PDF out."""
