"""All that is known of a case, as plain, frozen data. `engine` fills it.

Values are SI and unrounded, for the expected fluid, without margin. The fields are those of the JSON
document, but for those with `repr=False`, which serve the dossier and are not public. `given` is what the
case said.
"""
