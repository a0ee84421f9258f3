"""Where Chrome, Edge and Chromium are installed."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

SETTING = "TRENDSHEET_BROWSER"
ON_PATH = (
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "microsoft-edge",
    "microsoft-edge-stable",
    "msedge",
    "chromium",
    "chromium-browser",
)
WINDOWS_ROOTS = ("PROGRAMFILES", "PROGRAMW6432", "PROGRAMFILES(X86)", "LOCALAPPDATA")
ON_WINDOWS = (
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
    "Chromium/Application/chrome.exe",
)
ON_MACOS = ("Google Chrome", "Microsoft Edge", "Chromium")
ON_LINUX = ("/opt/google/chrome/chrome", "/opt/microsoft/msedge/msedge", "/snap/bin/chromium")


def installed_browsers() -> list[Path]:
    """In the order to try them. One that the user has named is the only one, even if missing."""
    if named := os.environ.get(SETTING, "").strip('" '):
        return [Path(shutil.which(named) or named).expanduser()]
    # Windows also looks in the current folder, and then answers with a relative path.
    on_path = (Path(found) for found in map(shutil.which, ON_PATH) if found)
    places = [*filter(Path.is_absolute, on_path), *_usual_places(sys.platform)]
    # By what each leads to, but under its own name: a snap's command is a link to snap itself.
    different: dict[Path, Path] = {}
    for place in filter(os.path.isfile, places):
        different.setdefault(place.resolve(), place)
    return list(different.values())


def profiles_folder(browser: Path) -> Path | None:
    """For a throwaway profile, if not the usual one: a snap has a /tmp that we cannot clear."""
    is_snap = browser.is_relative_to("/snap") or (
        browser.name == "chromium-browser" and Path("/snap/bin/chromium").exists()
    )
    if not is_snap:
        return None
    folder = Path.home() / "snap" / "chromium" / "common"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _usual_places(system: str) -> Iterator[Path]:
    if system == "win32":
        roots = [os.environ[name] for name in WINDOWS_ROOTS if name in os.environ]
        yield from (Path(root, program) for program in ON_WINDOWS for root in roots)
        yield from _registered()
    elif system == "darwin":
        for name in ON_MACOS:
            for root in Path("/"), Path.home():
                yield root / "Applications" / f"{name}.app" / "Contents" / "MacOS" / name
    else:
        yield from map(Path, ON_LINUX)


def _registered() -> list[Path]:
    """Windows notes each program under App Paths, wherever it was installed."""
    found: list[Path] = []
    if sys.platform == "win32":
        import winreg

        for program in "chrome.exe", "msedge.exe":
            for hive in winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE:
                key = rf"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\{program}"
                with suppress(OSError):
                    found.append(Path(winreg.QueryValue(hive, key).strip('"')))
    return found
