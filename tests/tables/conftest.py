import sys

import pytest
from table_helpers import LONG, start

from fredprec._cli.main import main
from fredprec.tables import write_table


@pytest.fixture
def cli(monkeypatch, capsys):
    """Run the command in this process: (status, output, messages)."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["fredprec", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def spawn():
    """Run the command as a process that does not outlive the test."""
    processes = []

    def run(*arguments, **options):
        processes.append(start(*arguments, **options))
        return processes[-1]

    yield run
    for process in processes:
        with process:
            process.kill()


@pytest.fixture
def out(tmp_path):
    return tmp_path / "table.csv"


@pytest.fixture
def small(out):
    write_table("F2", out, grid="-2:2:1", digits=20)
    return out


@pytest.fixture(scope="session")
def long_bytes(tmp_path_factory):
    """The long table from one undisturbed run in this process."""
    path = tmp_path_factory.mktemp("long") / "long.csv"
    write_table("F2", path, **LONG)
    return path.read_bytes()


@pytest.fixture
def computed(monkeypatch):
    """The points that are evaluated in this process from now on."""
    from fredprec.tables._recipe import Recipe

    points, evaluate = [], Recipe.evaluate

    def counting(recipe, x, **changes):
        points.append(x)
        return evaluate(recipe, x, **changes)

    monkeypatch.setattr(Recipe, "evaluate", counting)
    return points
