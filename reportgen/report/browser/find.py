"""Finds the browsers on this computer that can print."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

VARIABLE = "REPORTGEN_BROWSER"

_ON_WINDOWS = (
    "Microsoft/Edge/Application/msedge.exe",
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
)
_WINDOWS_FOLDERS = ("PROGRAMFILES(X86)", "PROGRAMFILES", "PROGRAMW6432", "LOCALAPPDATA")
_ON_MACOS = ("Google Chrome", "Microsoft Edge", "Chromium")
_COMMANDS = (
    "google-chrome",
    "google-chrome-stable",
    "microsoft-edge",
    "microsoft-edge-stable",
    "chromium",
    "chromium-browser",
)
_FLATPAKS = ("com.google.Chrome", "com.microsoft.Edge", "org.chromium.Chromium")
# The PATH of a scheduled task lacks these folders.
_OFF_THE_PATH = ("/snap/bin", "/var/lib/flatpak/exports/bin", "~/.local/share/flatpak/exports/bin")
_NAMES = {"edge": "Microsoft Edge", "chromium": "Chromium", "chrome": "Google Chrome"}


class Browser(NamedTuple):
    program: Path

    @property
    def name(self) -> str:
        # On Windows only its folder tells Chromium from Chrome.
        parts = self.program.parts[-3:] if self.program.name == "chrome.exe" else [self.program.name]
        place = " ".join(parts).lower()
        return next((name for word, name in _NAMES.items() if word in place), self.program.stem)

    @property
    def own_folder(self) -> Path | None:
        """Return a folder that a snap or a flatpak can see. These have a /tmp of their own."""
        if self.program.parent.parts[-2:] == ("snap", "bin"):
            return Path.home() / "snap" / self.program.name / "common"
        if self.program.parent.parts[-3:] == ("flatpak", "exports", "bin"):
            return Path.home() / ".var" / "app" / self.program.name / "cache"
        return None


def browsers(system: str = sys.platform) -> list[Browser]:
    """Return the browsers in the order to try. One that the user names is listed even if it is missing."""
    named = os.environ.get(VARIABLE, "").strip().strip('"')
    first = [Path(shutil.which(named) or named).absolute()] if named else []
    places = {"win32": _on_windows, "darwin": _on_macos}.get(system, _on_path)()
    # Unlike Path.is_file, this does not raise for a folder that may not be read.
    installed = [place for place in places if os.path.isfile(place)]  # noqa: PTH113
    distinct: dict[str, Path] = {}
    for program in (*first, *installed):
        distinct.setdefault(os.path.realpath(program), program)
    return list(map(Browser, distinct.values()))


def _on_windows() -> Iterator[Path]:
    folders = [os.environ[name] for name in _WINDOWS_FOLDERS if os.environ.get(name)]
    for program in map(Path, _ON_WINDOWS):
        yield from _registered(program.name)
        yield from (folder / program for folder in map(Path, folders))


def _registered(name: str) -> Iterator[Path]:
    # It is imported by name, because the type checker knows this module on Windows only.
    registry = __import__("winreg")
    key = rf"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\{name}"
    for hive in (registry.HKEY_CURRENT_USER, registry.HKEY_LOCAL_MACHINE):
        with suppress(OSError), registry.OpenKey(hive, key) as opened:
            yield Path(os.path.expandvars(str(registry.QueryValueEx(opened, "")[0]).strip('"')))


def _on_macos() -> Iterator[Path]:
    for name in _ON_MACOS:
        for folder in (Path("/Applications"), Path.home() / "Applications"):
            yield folder / f"{name}.app" / "Contents" / "MacOS" / name
    yield from _on_path()


def _on_path() -> Iterator[Path]:
    folders = os.pathsep.join([*os.get_exec_path(), *map(os.path.expanduser, _OFF_THE_PATH)])
    programs = (shutil.which(name, path=folders) for name in (*_COMMANDS, *_FLATPAKS))
    return (Path(program).absolute() for program in programs if program)
