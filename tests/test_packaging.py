import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.needs import needs

ROOT = Path(__file__).resolve().parents[1]


def python(*arguments, **options):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_copy_has_its_migrations_and_templates_and_runs_from_any_folder(tmp_path, origin):
    if origin == "wheel":
        python("-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)  # by way of the sdist
        package = next(tmp_path.glob("*.whl"))
    else:
        needs((ROOT / ".git").exists(), "a git checkout")
        package = f"git+{ROOT.as_uri()}"
    site = tmp_path / "site"
    python(
        "-m", "pip", "install", "--no-deps", "--no-index", "--no-build-isolation", "--target", site, package
    )
    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}

    assert python("-c", "import bathtub; print(bathtub.__file__)", **elsewhere).stdout.startswith(str(site))
    assert "wear-out" in python("-m", "bathtub", "demo", "plant", **elsewhere).stdout
    assert "<svg" in (tmp_path / "plant" / "report.html").read_text("utf-8")


@pytest.mark.parametrize("arguments", [["--help"], ["run", "--help"]])
def test_help_imports_no_heavy_library(arguments):
    log = python("-X", "importtime", "-m", "bathtub", *arguments).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}

    assert "typer" in imported
    assert not imported & {"numpy", "pandas", "scipy", "matplotlib", "sqlalchemy"}
