from pathlib import Path
from typing import Annotated

import typer

from lsgdd.commands.terminal import Format, FormatOption, show


def explain(
    id: Annotated[
        str, typer.Argument(metavar="ID", help="A claim or statement, such as theorem-4.6.iii or lemma-2.8.")
    ],
    paper: Annotated[Path | None, typer.Argument(metavar="PAPER.tex", help="The paper's source.")] = None,
    format: FormatOption = Format.text,
) -> None:
    """Show one claim: its hypotheses, each step, what it rests on, and its verdict."""
    from lsgdd.api import audit as api

    show(api.explain(id, paper), format)
