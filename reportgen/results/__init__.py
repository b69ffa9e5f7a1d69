"""Holds all that is known of a case as plain, frozen data, which `engine` fills.

Values are SI and unrounded, and are for the expected fluid without margin. The fields are those of the JSON
document, except the ones with `repr=False`, which serve the dossier and are not public. A field called
`given` holds that part of the case as it was read.
"""
