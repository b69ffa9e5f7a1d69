"""The dossier's pictures: what each shows, and how it is drawn."""
