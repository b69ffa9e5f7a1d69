"""The checks of a design. Each looks for its own worst case, and works that one on a sheet if given one."""
