"""Pictures of a graph laid out by fibre and class, and of the coloured relation matrix."""

import textwrap
from collections.abc import Sequence
from typing import Any, BinaryIO

import matplotlib
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from numeric.exact import Matrix
from numeric.views.structure import Structure

# From Okabe and Ito's palette, which colour-blind readers can tell apart.
_RELATIONS = ["#222222", "#E69F00", "#0072B2", "#A9D6F0", "#F5E9A0", "#009E73", "#D55E00", "#CC79A7", "#999999"]
_EDGES = {3: "#B2182B", 4: "#7A8B00"}  # The two pale colours would not show in thin lines.
_MOST_IN_LEGEND = 24
_MOST_VECTOR_EDGES = 20_000
_MOST_PIXELS = 2_000


def _colours(structure: Structure) -> Matrix:
    size = max(structure.meanings) + 1
    if size <= len(_RELATIONS):
        return to_rgba_array(_RELATIONS)
    return np.vstack([to_rgba_array(_RELATIONS[0]), matplotlib.colormaps["turbo"](np.linspace(0.05, 0.95, size - 1))])


def _figure(title: str) -> tuple[Figure, Any]:
    figure = Figure(figsize=(9.5, 7.5), layout="constrained")
    axes = figure.add_subplot(aspect="equal")
    figure.suptitle(textwrap.fill(title[0].upper() + title[1:], 90), parse_math=False)
    return figure, axes


def _legend(figure: Figure, handles: list[Any], title: str) -> None:
    if len(handles) > _MOST_IN_LEGEND:
        title += f" ({_MOST_IN_LEGEND} of {len(handles)})"
        handles = [handles[i] for i in np.linspace(0, len(handles) - 1, _MOST_IN_LEGEND).astype(int)]
    figure.legend(handles=handles, title=title, loc="outside right center", frameon=False, alignment="left")


def matrix_picture(structure: Structure, relations: Sequence[int]) -> Figure:
    """The relation matrix with its points sorted by fibre and class. Relations that are not chosen stay white."""
    order = np.lexsort((structure.classes, structure.fibres))
    palette = np.full((max(structure.meanings) + 1, 3), 255, np.uint8)
    colours = _colours(structure)
    palette[list(relations)] = np.rint(255 * colours[list(relations), :3])
    size, step = len(order), -(-len(order) // _MOST_PIXELS)
    # Past the picture's resolution, each pixel is the mean colour of the entries that it covers.
    starts = np.arange(0, size, step)
    bands = (palette[structure.relations[order[top : top + step]][:, order]].mean(axis=0) for top in starts)
    widths = np.diff(starts, append=size)[:, None]
    image = np.stack([(np.add.reduceat(band, starts) / widths).astype(np.uint8) for band in bands])
    figure, axes = _figure(structure.title)
    axes.imshow(image, extent=(0, size, size, 0), interpolation="none" if size <= 500 else "auto")
    fibres, classes = structure.fibres[order], structure.classes[order]
    for cells, width in ((classes, 0.4), (fibres, 1.2)):
        borders = np.flatnonzero(np.diff(cells)) + 1
        if len(borders) <= 64 and len(borders) < size / 2:
            axes.hlines(borders, 0, size, color="#222222", linewidth=width)
            axes.vlines(borders, 0, size, color="#222222", linewidth=width)
    name, cells = ("fibre", fibres) if fibres.max() > fibres.min() else ("class", classes)
    numbers, firsts, counts = (part[:: -(-int(cells.max()) // 24)] for part in np.unique(cells, True, False, True))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_ticks(firsts + counts / 2, numbers)
        axis.set_label_text("point" if name == "class" and counts.max() == 1 else name)
    axes.tick_params(length=0)
    _legend(
        figure, [Patch(fc=colours[i], ec="#222222", lw=0.4, label=structure.label(i)) for i in relations], "Relation"
    )
    return figure


def graph_picture(graph: Any, structure: Structure, relations: Sequence[int]) -> Figure:
    """The points on a circle, with a small gap between classes and a large one between fibres."""
    nodes = sorted(graph, key=lambda node: (graph.nodes[node]["fibre"], graph.nodes[node]["class"], node))
    fibres, classes = (np.array([graph.nodes[node][name] for node in nodes]) for name in ("fibre", "class"))
    places = _on_circle(fibres, classes)
    place_of = dict(zip(nodes, places, strict=True))
    quotient = graph.graph.get("quotient")
    figure, axes = _figure(structure.title + (f": quotient by {quotient}" if quotient else ""))
    colours = _colours(structure)
    if len(colours) == len(_RELATIONS):
        colours[list(_EDGES)] = to_rgba_array(list(_EDGES.values()))
    ends = np.array([(place_of[x], place_of[y]) for x, y in graph.edges], complex).reshape(-1, 2)
    edge_colours = colours[[relation for _, _, relation in graph.edges(data="relation", default=0)]]
    _draw_edges(axes, ends, edge_colours, graph.is_directed())
    size = min(260.0, (1000 / len(nodes)) ** 2 + 1)
    axes.scatter(
        places.real,
        places.imag,
        size,
        np.where(classes % 2, "#FFFFFF", "#BBBBBB"),
        edgecolors="#222222",
        linewidths=min(0.8, size / 30),
        zorder=3,
    )
    if len(nodes) <= 64:
        for node, place in place_of.items():
            axes.text(place.real, place.imag, node + 1, ha="center", va="center_baseline", fontsize=7.5, zorder=4)
    _label_fibres(axes, fibres, places)
    axes.set(xlim=(-1.25, 1.25), ylim=(-1.25, 1.25))
    axes.set_axis_off()
    lines = [Line2D([], [], color=colours[0 if quotient else i], label=structure.label(i)) for i in relations]
    if classes.max() > 1:
        shades = (("#FFFFFF", "odd class"), ("#BBBBBB", "even class"))
        lines += [Line2D([], [], ls="", marker="o", mfc=shade, mec="#222222", label=label) for shade, label in shades]
    _legend(figure, lines, "Relation")
    return figure


def _on_circle(fibres: Matrix, classes: Matrix) -> Matrix:
    new_fibre = fibres != np.roll(fibres, 1)
    new_class = new_fibre | (classes != np.roll(classes, 1))
    gaps = 1 + 0.7 * new_class + max(1.0, len(fibres) / 12 / max(3, new_fibre.sum())) * new_fibre
    return np.exp(1j * (np.pi / 2 - 2 * np.pi * (gaps.cumsum() - gaps[0] / 2) / gaps.sum()))


def _draw_edges(axes: Any, ends: Matrix, colours: Matrix, is_directed: bool) -> None:
    # Each edge bends towards the centre, so that those between neighbours on the circle do not hide one another.
    start, end = ends[:, :1], ends[:, 1:]
    bend = (start + end) / 2 * (1 - 0.35 * np.sqrt(np.abs(start - end)))
    t = np.linspace(0, 1, 13)
    curves = (1 - t) ** 2 * start + 2 * t * (1 - t) * bend + t**2 * end
    curves = np.where(start == end, start * (1.045 - 0.045 * np.exp(2j * np.pi * t)), curves)
    # The more edges there are, the less ink each gets, so that a dense graph does not turn into a disc.
    weight = min(1.0, (300 / max(len(ends), 1)) ** 0.5)
    lines = LineCollection(list(np.stack([curves.real, curves.imag], axis=2)), colors=colours, linewidths=1.2 * weight)
    lines.set(alpha=weight, rasterized=len(ends) > _MOST_VECTOR_EDGES)
    axes.add_collection(lines)
    if is_directed:
        tip, way = curves[:, 9], np.exp(1j * np.angle(curves[:, 10] - curves[:, 9]))
        heads = {"width": 0.005, "headwidth": 4, "headlength": 6, "headaxislength": 6, "minlength": 0}
        axes.quiver(tip.real, tip.imag, way.real, way.imag, color=colours, scale=34 / weight**0.5, **heads)


def _label_fibres(axes: Any, fibres: Matrix, places: Matrix) -> None:
    numbers = np.unique(fibres)
    if len(numbers) > 1:
        for fibre in numbers:
            middle = 1.16 * np.exp(1j * np.angle(places[fibres == fibre].sum()))
            text = f"fibre {fibre}" if len(numbers) <= 16 else fibre
            axes.text(
                middle.real, middle.imag, text, ha="center", va="center", fontsize=10 if len(numbers) <= 40 else 5
            )


def write_picture(figure: Figure, stream: BinaryIO, format: str) -> None:
    """The same picture gives the same bytes: no date and no random names."""
    metadata = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(format)
    with matplotlib.rc_context({"svg.hashsalt": "lsgdd", "svg.fonttype": "none"}):
        figure.savefig(stream, format=format, dpi=150, bbox_inches="tight", metadata=metadata)
