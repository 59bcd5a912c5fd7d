import hashlib
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from lsgdd.commands.terminal import Format, FormatOption, show
from symbolic.errors import LimitError

_WORTH_KEEPING_SECONDS = 30


def search(
    parameters: Annotated[
        str | None, typer.Argument(metavar="V,K,M,N,L1,L2", help="The parameters of the designs.")
    ] = None,
    f: Annotated[int | None, typer.Option("-f", "--fibres", help="The number of fibres; 2 for one design.")] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", help="Write the relation matrix: .txt, .csv, .json, .npz or .g.")
    ] = None,
    extend: Annotated[Path | None, typer.Option(help="Add fibres to this system: one, unless -f says more.")] = None,
    method: Annotated[
        str | None, typer.Option(metavar="clique|solver", help="By default clique, where the rows can be listed.")
    ] = None,
    group: Annotated[
        str | None, typer.Option(metavar="ORDERS", help="Assume this abelian symmetry group, such as 7 or 3x3.")
    ] = None,
    orbits: Annotated[
        int | None, typer.Option(help="The most orbits of --group on a fibre. By default v over its order.")
    ] = None,
    generators: Annotated[Path | None, typer.Option(help="Assume the group of these permutations, in cycles.")] = None,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="Stop after this long; inf for never.")] = 600,
    seed: Annotated[int, typer.Option(help="Changes the order in which things are tried.")] = 0,
    checkpoint: Annotated[
        Path | None, typer.Option(help="Keep the state here, and resume from it. By default a file in this folder.")
    ] = None,
    jobs: Annotated[int | None, typer.Option("-j", "--jobs", help="Local processes. By default one per core.")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    format: FormatOption = Format.text,
) -> None:
    """Search for a system that no construction gives. Exit status 0 means that one was found."""
    from lsgdd.api import search as api
    from numeric.formats.writing import check_writable

    if output is not None:
        check_writable(output)
    kept = checkpoint or _default_checkpoint(parameters, f, extend, method, group, orbits, generators, seed)
    is_new = not (kept and kept.exists())
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    try:
        result = api.search(
            parameters,
            f,
            extend=extend,
            method=method,
            group=group,
            orbits=orbits,
            generators=generators,
            time_limit=time_limit,
            seed=seed,
            checkpoint=kept,
            jobs=cores if jobs is None else jobs,
            scheduler=scheduler,
        )
    except KeyboardInterrupt:
        _say_where(kept, "resumes the search")
        raise
    except LimitError:
        if kept and is_new and not checkpoint:
            kept.unlink(missing_ok=True)
        raise
    if output is not None and result.holds:
        result.save(output)
    if result.status == "out-of-time":
        _say_where(kept, "resumes the search")
    elif result.holds and output is None and result.to_json()["seconds"] > _WORTH_KEEPING_SECONDS:
        _say_where(kept, "with -o FILE writes the system")
    elif kept and not checkpoint:
        kept.unlink(missing_ok=True)
    show(result, format, result.holds)


def _default_checkpoint(*options: object) -> Path | None:
    """A name that the same command gives again, or None in a folder that cannot be written."""
    digest = hashlib.sha256(repr(options).encode()).hexdigest()[:10]
    return Path(f"lsgdd-search-{digest}.json") if os.access(".", os.W_OK) else None


def _say_where(checkpoint: Path | None, purpose: str) -> None:
    if checkpoint and checkpoint.exists():
        print(f"lsgdd: the state is in {checkpoint}; the same command {purpose}", file=sys.stderr)
