import json
import re
import subprocess
import sys
import tomllib
from configparser import ConfigParser
from importlib.metadata import packages_distributions
from zipfile import ZipFile

import pytest
from django.conf import settings
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement

from benchmarks.servers import Server, Visitor
from tests.cases import EXAMPLES

ROOT = settings.BASE_DIR


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Unpacked, which is all that pip does with it but for the script."""
    folder = tmp_path_factory.mktemp("site-packages")
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(tmp_path_factory.mktemp("dist")))
    ZipFile(wheel).extractall(folder)
    return folder


def test_the_wheel_has_every_file_and_nothing_loose(installed):
    def files(folder):
        paths = (p for p in folder.rglob("*") if p.is_file() and "__pycache__" not in p.parts)
        return {path.relative_to(folder) for path in paths}

    assert {p.name for p in installed.iterdir() if p.suffix != ".dist-info"} == {"calc", "shaftweb"}
    for name in ("calc", "shaftweb"):
        assert files(ROOT / name) <= files(installed / name)
    for name in ("templates", "static", "fixtures"):
        assert files(ROOT / name) == files(installed / "shaftweb" / "bundled" / name)


def test_it_runs_outside_the_checkout(installed, bare, tmp_path):
    scripts = ConfigParser()
    scripts.read(installed.glob("*.dist-info/entry_points.txt"))
    module, function = scripts["console_scripts"]["shaftweb"].split(":")
    command = [sys.executable, "-c", f"import sys, {module}; sys.exit({module}.{function}())"]
    environment = bare | {"PYTHONPATH": str(installed), "XDG_DATA_HOME": str(tmp_path / "share")}

    case = EXAMPLES / "shaft-manual-4-1-unpinned.json"
    solved = subprocess.check_output([*command, "solve", case], cwd=tmp_path, env=environment)
    assert json.loads(solved)["values"]["left.Rx"] == pytest.approx(4105.77, abs=0.01)
    assert not list(tmp_path.iterdir())

    # A smaller course, to save time.
    script = installed / "shaftweb" / "bundled" / "fixtures" / "demo.json"
    demo = json.loads(script.read_text())
    demo |= {"assignments": ["keyed-joint"], "students": demo["students"][:1]}
    script.write_text(json.dumps(demo))
    # The demo must not go near a real site's database, so this one need not exist.
    environment["DATABASE_URL"] = f"sqlite:///{tmp_path}/real.sqlite3"
    with Server([*command, "demo", "--no-worker", "--workers=1"], environment, tmp_path) as server:
        visitor, port = Visitor(django_language="uk"), server.port
        form = {"username": "demo-01", "password": re.search(r"demo-01 +(\w+)", server.log)[1]}
        assert visitor.send(port, "/sign-in/", form) == 302
        assert visitor.send(port, "/work/1/") == 200
        assert "Мої курси" in visitor.content.decode()
        for path in ("css/site.css", "fonts/LiberationSerif-Regular.ttf"):
            assert visitor.send(port, f"/static/{path}") == 200
        assert server.stop() == 0
    assert visitor.send(port, "/health/") is None
    assert list(tmp_path.rglob("*.sqlite3")) == [tmp_path / "share/shaftweb/demo/shaftweb.sqlite3"]


def by_name(lines):
    return {r.name: r for r in map(Requirement, lines)}


PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_requirements_pin_exactly_the_declared_dependencies():
    ranges = by_name(PROJECT["dependencies"] + PROJECT["optional-dependencies"]["test"])
    pins = by_name(re.findall(r"^\w.*", (ROOT / "requirements.txt").read_text(), re.MULTILINE))
    assert pins.keys() == ranges.keys()
    for name, pin in pins.items():
        [exact] = pin.specifier
        assert exact.operator == "==", name
        assert exact.version in ranges[name].specifier, name
        assert (pin.extras, pin.marker) == (ranges[name].extras, ranges[name].marker), name


def test_whatever_is_imported_is_declared():
    sources = (p for package in ("calc", "shaftweb") for p in (ROOT / package).rglob("*.py"))
    statement = re.compile(
        r"^\s*(?:from (\w+)[\w.]* import |import (\w+)[\w.]*(?: as \w+)?$)", re.M
    )
    imported = {
        "".join(found) for p in sources for found in statement.findall(p.read_text("utf-8"))
    }
    declared, providers = by_name(PROJECT["dependencies"]), packages_distributions()
    for module in imported - sys.stdlib_module_names - {"calc", "shaftweb"}:
        names = {name.lower().replace("_", "-") for name in providers[module]}
        assert names & declared.keys(), module
