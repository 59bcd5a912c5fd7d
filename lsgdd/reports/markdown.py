"""Documents as Markdown with $…$ mathematics."""

import re
from collections.abc import Sequence

from lsgdd.reports import document as doc
from lsgdd.reports.latex import matrix_equation
from lsgdd.reports.typesetting import fitted, prominent

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


def render(blocks: Sequence[doc.Block]) -> str:
    return "\n\n".join(map(_block, fitted(blocks)))


def _escape(text: str) -> str:
    text = re.sub(r"([\\`*_\[\]|$#~])", r"\\\1", re.sub(r"\s+", " ", text))
    return re.sub("[&<>]", lambda found: _ENTITIES[found[0]], text)


def _math(latex: str) -> str:
    latex = re.sub(r"\\bm(?![A-Za-z])", r"\\boldsymbol", latex)  # MathJax has only the longer name.
    # These three characters would be read as a table's border or as HTML before the mathematics is seen.
    return " ".join(latex.replace("|", r"\vert ").replace("<", r"\lt ").replace(">", r"\gt ").split())


def _inline(part: doc.Inline) -> str:
    match part:
        case doc.Math(latex):
            return f"${_math(latex)}$"
        case doc.Code(text):
            return _escape(text) if re.search(r"[`|<>\n]", text) else f"`{text}`"
        case doc.Strong(text):
            return f"**{_escape(text)}**"
    return _escape(part)


def _line(line: doc.Line) -> str:
    return "".join(map(_inline, doc.inlines(line)))


def _row(cells: Sequence[doc.Line]) -> str:
    return f"| {' | '.join(map(_line, cells))} |"


def _block(block: doc.Block) -> str:
    match block:
        case doc.Heading(line, level):
            return f"{'#' * (level + 1)} {_line(line)}"
        case doc.Paragraph(line):
            return _line(line)
        case doc.Bullets(items):
            return "\n".join(f"- {_line(item)}" for item in items)
        case doc.Fields(items):
            return "\n".join(f"- **{_escape(label)}:** {_line(prominent(line))}" for label, line in items)
        case doc.Table(header, rows):
            return "\n".join([_row(header), "|" + "---|" * len(header), *map(_row, rows)])
        case doc.Equation(formula):
            return f"$$\n{_math(formula.latex)}\n$$"
        case doc.NamedMatrix():
            return f"$$\n{_math(matrix_equation(block, 'pmatrix'))}\n$$"
