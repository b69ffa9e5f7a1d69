"""The first part of a dossier: what the client, who must act on it, is told."""
