"""Makes the first part of a dossier, which tells the client what he must know to act on it."""
