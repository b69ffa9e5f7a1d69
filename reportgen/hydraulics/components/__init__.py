"""The things that pipework is made of. Each has its head law, its transient element and its parts."""
