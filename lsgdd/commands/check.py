from pathlib import Path
from typing import Annotated

import typer

from lsgdd.commands.scheme import AssumeOption, LetOption
from lsgdd.commands.terminal import Format, FormatOption, show


def check(
    paper: Annotated[Path, typer.Argument(help="The LaTeX source of a paper about association schemes.")],
    let: LetOption = None,
    assume: AssumeOption = None,
    format: FormatOption = Format.text,
) -> None:
    """Audit the matrices P, Q, B_i and B_i* of any paper against each other."""
    from lsgdd.api import check as api

    result = api.check(paper, let=let or (), assume=assume or ())
    show(result, format, result.holds)
