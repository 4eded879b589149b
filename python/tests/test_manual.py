"""The Python of the manual, and the notebooks."""

import doctest
import re
import subprocess
import sys
import tarfile
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import offroot

PROJECT = Path(__file__).parents[2]
PAGES = [PROJECT / "README.md", PROJECT / "python/README.md", *sorted(PROJECT.glob("docs/*.md"))]


@pytest.mark.parametrize("page", [p for p in PAGES if "```pycon" in p.read_text()], ids=str)
def test_each_session_in_the_manual_is_true(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(), re.DOTALL))
    test = doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0)
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert results.attempted > 0 and results.failed == 0


def test_the_packages_own_example_is_true():
    assert doctest.testmod(offroot) == (0, 2)


def test_the_sdist_has_the_packages_own_readme(tmp_path):
    command = [sys.executable, "-m", "maturin", "sdist", "--out", tmp_path]
    subprocess.run(command, cwd=PROJECT / "python", check=True)
    with tarfile.open(next(tmp_path.glob("*.tar.gz"))) as sdist:
        readme = sdist.extractfile(f"offroot-{offroot.__version__}/README.md").read()
    assert readme == (PROJECT / "python/README.md").read_bytes()


@pytest.mark.parametrize("name", ["stability", "pendulum"])
def test_each_notebook_runs_to_its_plot(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    notebook = nbformat.read(PROJECT / f"examples/{name}.ipynb", as_version=4)
    NotebookClient(notebook, timeout=1800).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = {kind for output in outputs for kind in output.get("data", {})}
    assert {"text/latex", "image/png"} <= shown
