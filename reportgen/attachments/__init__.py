"""Makes the attachments of a PDF: the files of its case, cut down to what the dossier was made from."""
