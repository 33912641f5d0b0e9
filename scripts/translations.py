#!/usr/bin/env python3
"""Bring the .po files in step with the source and compile them. With --check, only compare."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from environment import PYTHON, ROOT, require

# Each catalogue, and the folders whose text goes into it.
CATALOGUES = {"calc": ("calc",), "shaftweb": ("shaftweb", "templates")}
LANGUAGES = ("ru", "uk")
GETTEXT = dict.fromkeys(("apt-get", "dnf", "pacman", "brew"), "gettext")


def extract(package: str, folder: Path) -> None:
    """Works on a copy, which leaves the updated catalogues in folder/locale."""
    for source in CATALOGUES[package]:
        ignored = shutil.ignore_patterns("locale", "migrations", "fonts", "__pycache__")
        shutil.copytree(ROOT / source, folder / source, ignore=ignored)
    shutil.copytree(ROOT / package / "locale", folder / "locale")
    locales = [f"--locale={language}" for language in LANGUAGES]
    options = ["--no-location", "--no-obsolete", "--no-wrap", "-v0"]
    subprocess.run(
        [PYTHON, "-m", "django", "makemessages", *locales, *options], cwd=folder, check=True
    )


def main(check: bool) -> int:
    import polib

    require("gettext", lambda: shutil.which("xgettext"), GETTEXT, "Install GNU gettext.")
    problems = []
    for package in CATALOGUES:
        with tempfile.TemporaryDirectory() as folder:
            extract(package, Path(folder))
            for language in LANGUAGES:
                name = Path("locale", language, "LC_MESSAGES", "django.po")
                catalogue = polib.pofile(str(folder / name), wrapwidth=0)
                target = ROOT / package / name
                catalogue.metadata.pop("POT-Creation-Date", None)
                catalogue.sort(key=lambda entry: (entry.msgid, entry.msgctxt or ""))
                where = target.relative_to(ROOT)
                problems += [
                    f"{where}: untranslated: {e.msgid}" for e in catalogue if not e.translated()
                ]
                if not check:
                    catalogue.save(str(target), newline="\n")
                    catalogue.save_as_mofile(str(target.with_suffix(".mo")))
                elif catalogue.to_binary() != target.with_suffix(".mo").read_bytes():
                    problems.append(f"{where}: out of date; run scripts/translations.py")
    print("\n".join(problems) or "Every string is translated.")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main("--check" in sys.argv[1:]))
