"""Sets up .venv and the system packages, with the standard library alone."""

import ctypes.util
import hashlib
import os
import shutil
import subprocess
import sys
import venv
from collections.abc import Callable, Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)

_INSTALLERS = {
    "apt-get": ["apt-get", "install", "-y", "-qq", "--no-install-recommends"],
    "dnf": ["dnf", "install", "-y"],
    "pacman": ["pacman", "-S", "--noconfirm", "--needed"],
    "brew": ["brew", "install"],
}
PANGO = {
    "apt-get": "libpango-1.0-0 libpangoft2-1.0-0",
    "dnf": "pango",
    "pacman": "pango",
    "brew": "pango",
}
CHROMIUM = {
    "apt-get": "chromium",
    "dnf": "chromium",
    "pacman": "chromium",
    "brew": "--cask google-chrome",
}
_PANGO_ELSEWHERE = (
    "On Windows: install MSYS2, run `pacman -S mingw-w64-x86_64-pango` in its shell, "
    r"and set WEASYPRINT_DLL_DIRECTORIES=C:\msys64\mingw64\bin."
)
_BROWSERS = (
    *("chromium", "chromium-browser", "google-chrome", "chrome"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)


def run(*command: str | Path) -> None:
    """Ends this script too, if the command fails."""
    if status := subprocess.call(command, cwd=ROOT):
        sys.exit(status)


def _succeeds(*command: str | Path) -> bool:
    return subprocess.run(command, capture_output=True).returncode == 0


def find_chromium() -> str | None:
    return next(filter(None, map(shutil.which, (os.environ.get("CHROMIUM", ""), *_BROWSERS))), None)


def _install(name: str, packages: Mapping[str, str]) -> str | None:
    """Tries the system's package manager. Gives the command, if there is one for this system."""
    manager = next((m for m in packages if shutil.which(m)), None)
    if manager is None:
        return None
    sudo = ["sudo"] if manager != "brew" and os.geteuid() != 0 else []
    command = [*_INSTALLERS[manager], *packages[manager].split()]
    as_typed = " ".join(sudo + command)
    if not sudo or shutil.which("sudo"):
        print(f"Installing {name}.", flush=True)
        sudo += ["-n"] if sudo and not sys.stdin.isatty() else []
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        if manager == "apt-get":
            subprocess.call([*sudo, "apt-get", "update", "-qq"])
        subprocess.call(sudo + command, env=quiet)
    return as_typed


def require(
    name: str, is_present: Callable[[], object], packages: Mapping[str, str], advice: str
) -> None:
    """Install a system package, or stop and say how to."""
    if is_present():
        return
    if command := _install(name, packages):
        advice = f"Run: {command}"
    if not is_present():
        sys.exit(f"{name} is missing, and could not be installed. {advice}")


def prepare(requirements: str) -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"ShaftWeb needs Python {OLDEST_PYTHON[0]}.{OLDEST_PYTHON[1]} or newer.")
    if not PYTHON.exists() or not _succeeds(PYTHON, "-m", "pip", "--version"):
        require(
            "Python's venv module",
            lambda: _succeeds(sys.executable, "-c", "import ensurepip"),
            {"apt-get": f"python3.{sys.version_info.minor}-venv"},
            "Install a Python that includes it.",
        )
        print("Making .venv.", flush=True)
        venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")

    wanted = b"".join(path.read_bytes() for path in sorted(ROOT.glob("requirements*.txt")))
    stamp = VENV / f"{requirements}.{hashlib.sha256(wanted).hexdigest()[:16]}"
    if not stamp.exists():
        print(f"Installing {requirements}.", flush=True)
        quietly = ("--quiet", "--disable-pip-version-check")
        run(PYTHON, "-m", "pip", "install", *quietly, "-r", requirements)
        stamp.touch()
        # Pango on Debian comes without it. PDFs are then slower, and each logs a warning.
        if not ctypes.util.find_library("harfbuzz-subset"):
            _install("HarfBuzz-Subset", {"apt-get": "libharfbuzz-subset0"})
    require("Pango", lambda: _succeeds(PYTHON, "-c", "import weasyprint"), PANGO, _PANGO_ELSEWHERE)
