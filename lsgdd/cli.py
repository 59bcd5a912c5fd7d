"""The command line: the list of commands, and what becomes of errors."""

import io
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from lsgdd.commands.terminal import progress_bars
from symbolic.errors import InputError, Undecided

# Each is the function of that name in the module of that name under lsgdd.commands.
COMMANDS: tuple[str, ...] = (
    "audit",
    "explain",
    "derive",
    "table",
    "construct",
    "search",
    "verify",
    "graph",
    "scheme",
    "check",
    "recheck",
)

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for _name in COMMANDS:
    app.command()(getattr(import_module(f"lsgdd.commands.{_name}"), _name))


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"lsgdd {version('lsgdd')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Verify linked systems of symmetric group divisible designs, association schemes, and papers about them.

    Exit status: 0 done and it holds, 1 it does not hold, 2 bad input or usage.
    """


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        with progress_bars():
            app(arguments, prog_name="lsgdd")
    except (InputError, Undecided) as error:
        print(f"lsgdd: {error}", file=sys.stderr)
        sys.exit(2)
    except MemoryError:
        print("lsgdd: the job needs more memory than this machine has free", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        # The reader left, as head does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
