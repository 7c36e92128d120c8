"""The `fredprec` command."""

import importlib

import click

from fredprec._cli.running import run
from fredprec._version import __version__

# Each module has a `command`, and is imported only when that is used.
_COMMANDS = {
    "eval": "evaluate",
    "list": "listing",
    "table": "table",
    "verify": "verify",
    "export": "export",
    "check": "check",
    "plot": "plot",
    "det": "det",
}


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        return importlib.import_module(f"fredprec._cli.{_COMMANDS[cmd_name]}").command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="fredprec")
def group() -> None:
    """Proved digits of Fredholm determinants.

    Exit status: 0 done; 1 a check found a difference; 2 bad input; 3 beyond a limit, or not provable.
    """


def main() -> None:
    run(group, "fredprec")
