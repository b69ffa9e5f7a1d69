"""Water hammer by the method of characteristics.

`plan` and `events` decide what is simulated. `conduits`, `mesh` and `builder` turn a solution into a `system`
of reaches and links between nodes, which `solver` steps on a `grid`.
"""
