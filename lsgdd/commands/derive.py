from typing import Annotated

import typer

from lsgdd.commands.terminal import Format, FormatOption, show


def derive(
    what: Annotated[str, typer.Argument(metavar="WHAT", help="parameters, intersection, P, Q, krein or bounds.")],
    at: Annotated[str | None, typer.Option(metavar="VALUES", help="Such as k=28,m=7,n=8,f=7, or only some.")] = None,
    format: FormatOption = Format.text,
) -> None:
    """Regenerate the paper's formulas from the definitions."""
    from lsgdd.api import derive as api

    show(api.derive(what, at), format)
