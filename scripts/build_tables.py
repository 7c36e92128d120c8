"""Rebuild reference_tables/."""

from fredprec._cli.build_tables import command
from fredprec._cli.running import run

if __name__ == "__main__":
    run(command)
