"""Plain, frozen data: all that is known of a case. Only `fill` imports the solver."""
