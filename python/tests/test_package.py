"""The examples in docstrings, in the manual and in the notebooks run, and the stubs are true."""

import doctest
import importlib
import pkgutil
import signal
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import knightloop as kl

ROOT = Path(__file__).resolve().parents[2]


def test_the_docstrings_examples_hold():
    modules = [importlib.import_module(f"knightloop.{module.name}") for module in pkgutil.iter_modules(kl.__path__)]
    results = [doctest.testmod(module) for module in [kl, *modules]]
    assert sum(result.attempted for result in results) > 20
    assert not any(result.failed for result in results)


def test_the_manuals_examples_hold():
    text = (ROOT / "docs/python.md").read_text().replace("```\n", "\n")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
    assert result.attempted
    assert not result.failed


def test_the_stubs_match_the_module():
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "knightloop._native"], check=True)


def test_the_command_has_the_packages_version(command):
    assert command("--version") == f"knightloop {kl.__version__}\n"


def shown(notebook):
    outputs = [
        output for cell in NotebookClient(notebook, timeout=600).execute().cells for output in cell.get("outputs", [])
    ]
    return {kind for output in outputs for kind in output.get("data", {})}


@pytest.mark.parametrize("name", ["paper", "sequence"])
def test_a_notebook_is_stored_without_output_and_shows_pictures_and_a_plot(name):
    notebook = nbformat.read(ROOT / f"python/notebooks/{name}.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    assert shown(notebook) >= {"image/svg+xml", "image/png"}


def test_a_notebook_shows_a_bar_and_an_interrupt_leaves_its_kernel_alive():
    cells = ["import knightloop as kl", "kl.count(18, method='algorithm1', threads=1)", "kl.count(8).cycles"]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])

    class Interrupter(NotebookClient):
        has_interrupted = False

        def process_message(self, message, cell, index):
            if "<progress" in str(message["content"].get("data")) and not self.has_interrupted:
                self.has_interrupted = True
                self.km.provisioner.process.send_signal(signal.SIGINT)
            return super().process_message(message, cell, index)

    _, interrupted, after = Interrupter(notebook, timeout=120, allow_errors=True).execute().cells
    assert interrupted.outputs[-1].ename == "KeyboardInterrupt"
    assert after.outputs[0].data["text/plain"] == "480"
