"""Atomic writes, and what differs between disks: which names they allow, and which they take for the same."""

import os
import secrets
import shutil
import time
import unicodedata
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

# These are Windows' error codes for a file that is open elsewhere.
_IN_USE = (5, 32)
_RETRY_SECONDS = (0.01, 0.05, 0.1, 0.3, 0.5)


def folded(name: str) -> str:
    """Return a key that is equal for names that differ only in letter case or in how accents are coded."""
    return unicodedata.normalize("NFD", unicodedata.normalize("NFD", name).casefold())


def is_device(path: Path) -> bool:
    """Return whether Windows takes the path for a device, as some of its versions do with `nul.yaml`."""
    return os.path.abspath(path).startswith("\\\\.\\")  # noqa: PTH100 (this one asks Windows)


def is_one_file(folder: Path, name: str, other: str) -> bool:
    """Return whether two names that fold alike lead to the same file.

    This reads the folders' listings, because network shares make up inode numbers.
    """
    try:
        (folder / name).stat(), (folder / other).stat()
        for part, other_part in zip(PurePosixPath(name).parts, PurePosixPath(other).parts, strict=True):
            if part != other_part and {part, other_part} <= set(os.listdir(folder)):  # noqa: PTH208
                return False
            folder /= part
    except OSError:
        return False
    return True


def write_atomically(
    files: Mapping[Path, bytes],
    staging: Path,
    before_replacing: Callable[[], None] = lambda: None,
    keep_permissions: bool = False,
) -> None:
    """Write each file whole or not at all. An `OSError` names the file that could not be written.

    The contents first go to `*.part` files in the folder `staging`, which must be on the same disk. No file
    is replaced until all are written there, all targets prove writable, and `before_replacing` has returned.
    """
    parts = {target: staging / f".{secrets.token_hex(8)}.part" for target in files}
    try:
        for target, part in parts.items():
            with part.open("xb") as file:
                file.write(files[target])
                file.flush()
                os.fsync(file.fileno())
        before_replacing()
        for target, part in parts.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            if target.exists():
                # Renaming would replace a file that is read-only.
                target.open("r+b").close()
            if keep_permissions:
                with suppress(OSError):
                    shutil.copymode(target, part)
        for target, part in parts.items():
            _replace(target, part)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(target)) from error
    finally:
        for part in parts.values():
            with suppress(OSError):
                part.unlink()


def _replace(target: Path, part: Path) -> None:
    """Retry for a moment: on Windows any reader is in the way, even a virus scanner."""
    for pause in _RETRY_SECONDS:
        try:
            part.replace(target)
            return
        except PermissionError as error:
            if getattr(error, "winerror", None) not in _IN_USE:
                raise
        time.sleep(pause)
    part.replace(target)
