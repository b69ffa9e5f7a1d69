"""What a PDF carries: the files of its case, cut down to what the dossier was made from."""
