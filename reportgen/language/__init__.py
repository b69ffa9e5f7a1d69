"""Words, numbers and dates in the reader's language, from gettext catalogues."""
