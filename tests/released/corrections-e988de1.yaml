# Released results that were wrong. A path is as a failing test prints it.
[]
