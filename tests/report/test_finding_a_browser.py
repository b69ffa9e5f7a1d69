import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest

from reportgen.report.browser import find
from tests.report.no_pango import fake_browser


@pytest.fixture(autouse=True)
def _bare_computer(tmp_path, monkeypatch):
    monkeypatch.delenv(find.VARIABLE, raising=False)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(find, "_OFF_THE_PATH", ("~/snap/bin", "~/flatpak/exports/bin"))


def browsers_on(system):
    return [(browser.name, browser.program) for browser in find.browsers(system)]


def test_on_windows_edge_comes_first_from_the_registry_or_its_folder(tmp_path, monkeypatch):
    edge = fake_browser(tmp_path / "x86/Microsoft/Edge/Application/msedge.exe")
    moved = fake_browser(tmp_path / "D/Apps/Browser/chrome.exe")
    chrome = fake_browser(tmp_path / "local/Google/Chrome/Application/chrome.exe")
    chromium = fake_browser(tmp_path / "files/Chromium/Application/chrome.exe")
    keys = {("machine", "msedge.exe"): edge, ("user", "chrome.exe"): f'"{moved}"'}
    keys["machine", "chrome.exe"] = tmp_path / "removed.exe"

    def open_key(hive, key):
        place, _, name = key.rpartition("\\")
        if (hive, name) not in keys or not place.endswith(r"Windows\CurrentVersion\App Paths"):
            raise FileNotFoundError
        return nullcontext(keys[hive, name])

    registry = SimpleNamespace(
        HKEY_CURRENT_USER="user",
        HKEY_LOCAL_MACHINE="machine",
        OpenKey=open_key,
        QueryValueEx=lambda key, _: (str(key), 1),
    )
    monkeypatch.setitem(sys.modules, "winreg", registry)
    for name, folder in (("PROGRAMFILES(X86)", "x86"), ("PROGRAMFILES", "files"), ("LOCALAPPDATA", "local")):
        monkeypatch.setenv(name, str(tmp_path / folder))
    assert browsers_on("win32") == [
        ("Microsoft Edge", edge),
        ("Google Chrome", moved),
        ("Google Chrome", chrome),
        ("Chromium", chromium),
    ]


def test_on_macos_it_is_inside_its_application(tmp_path):
    edge = fake_browser(tmp_path / "Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge")
    assert ("Microsoft Edge", edge) in browsers_on("darwin")


def test_on_linux_each_counts_once_and_one_that_is_named_comes_first(tmp_path, monkeypatch):
    assert browsers_on("linux") == []
    chrome, chromium = (fake_browser(tmp_path / "bin" / name) for name in ("google-chrome", "chromium"))
    (tmp_path / "bin" / "google-chrome-stable").symlink_to(chrome)
    assert browsers_on("linux") == [("Google Chrome", chrome), ("Chromium", chromium)]
    monkeypatch.setenv(find.VARIABLE, "chromium")
    assert browsers_on("linux") == [("Chromium", chromium), ("Google Chrome", chrome)]
    monkeypatch.setenv(find.VARIABLE, f'"{tmp_path}/my apps/brave.exe"')
    assert browsers_on("linux")[0] == ("brave", tmp_path / "my apps" / "brave.exe")


def test_a_snap_or_flatpak_prints_in_a_folder_that_it_can_see(tmp_path):
    for name in ("bin/google-chrome", "snap/bin/chromium", "flatpak/exports/bin/com.microsoft.Edge"):
        fake_browser(tmp_path / name)
    assert [browser.own_folder for browser in find.browsers("linux")] == [
        None,
        Path.home() / "snap/chromium/common",
        Path.home() / ".var/app/com.microsoft.Edge/cache",
    ]
