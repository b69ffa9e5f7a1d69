"""A disk that takes some names for one, as those of Windows and macOS do, on any system."""

import builtins
import io
import os
import unicodedata
from pathlib import Path


def like_windows(name):
    return name.lower()


def like_macos(name):
    return unicodedata.normalize("NFD", name).lower()


def mount(monkeypatch, root, key):
    """Below `root`, in this process, a name leads to the entry with the same `key`."""
    listdir = os.listdir

    def stored(path):
        if not isinstance(path, str | Path) or not Path(path).is_relative_to(root):
            return path
        actual = root
        for part in Path(path).relative_to(root).parts:
            try:
                actual /= next((entry for entry in listdir(actual) if key(entry) == key(part)), part)
            except OSError:
                actual /= part
        return actual

    def divert(module, name, paths=1):
        real = getattr(module, name)
        monkeypatch.setattr(
            module,
            name,
            lambda *given, **options: real(*map(stored, given[:paths]), *given[paths:], **options),
        )

    for name in ("stat", "lstat", "mkdir", "unlink", "listdir"):
        divert(os, name)
    divert(os, "replace", paths=2)
    divert(io, "open")
    divert(builtins, "open")
