from enum import StrEnum
from typing import Annotated

import typer

from lsgdd.commands.terminal import show


class TableFormat(StrEnum):
    text = "text"
    json = "json"
    markdown = "markdown"
    latex = "latex"
    csv = "csv"


def table(
    max_v: Annotated[
        int | None, typer.Option(metavar="N", help="List v ≤ N. By default 199, or 50 with --non-integral.")
    ] = None,
    non_integral: Annotated[
        bool, typer.Option("--non-integral", help="Table 2: single designs whose σ or τ is not an integer.")
    ] = False,
    open_only: Annotated[bool, typer.Option("--open", help="Only the rows whose largest f is not known.")] = False,
    bases: Annotated[
        bool, typer.Option("--bases", help="Add to Table 1 the rows with n = 2: real mutually unbiased bases.")
    ] = False,
    format: Annotated[TableFormat, typer.Option("--format", help="How to write the result.")] = TableFormat.text,
) -> None:
    """List the feasible parameters, with the best known bounds on f beside the paper's."""
    from lsgdd.api import table as api

    show(api.table(max_v, non_integral=non_integral, open_only=open_only, bases=bases), format)
