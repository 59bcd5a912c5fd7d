"""Documents as LaTeX. A fragment needs amsmath and amssymb, and longtable if it holds a table."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from lsgdd.reports import document as doc
from lsgdd.reports.text import line_text

_PREAMBLE = r"""\documentclass[a4paper,11pt]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,bm,array,longtable}
\setcounter{MaxMatrixCols}{64}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
\raggedright
"""
_NARROW_COLUMN = 26
_PAGE_CHARACTERS = 100


def render(blocks: Sequence[doc.Block]) -> str:
    return "\n\n".join(map(_block, blocks))


def standalone(body: str) -> str:
    """A whole document around a rendered fragment."""
    return f"{_PREAMBLE}\\begin{{document}}\n\n{body}\n\n\\end{{document}}"


def matrix_equation(matrix: doc.NamedMatrix, environment: str) -> str:
    rows = " \\\\\n".join(" & ".join(entry.latex for entry in row) for row in matrix.rows)
    body = f"\\begin{{{environment}}}\n{rows}\n\\end{{{environment}}}"
    return f"{matrix.name.latex} = " + (rf"\left({body}\right)" if environment == "smallmatrix" else body)


@cache
def _encoder() -> Any:
    from pylatexenc import latexencode

    # Only what a default pdflatex can set: the library's own choices for these need further packages.
    plain = {
        ord(character): rf"\ensuremath{{{name}}}" for character, name in {"|": "|", "−": "-", "ᵀ": r"^\top"}.items()
    }
    plain |= {ord("["): "{[}", ord("]"): "{]}", ord('"'): "''"}
    rules = [latexencode.UnicodeToLatexConversionRule(latexencode.RULE_DICT, plain), "defaults"]
    return latexencode.UnicodeToLatexEncoder(
        conversion_rules=rules,
        replacement_latex_protection="braces-all",
        unknown_char_policy=lambda character: f"U+{ord(character):04X}",
        unknown_char_warning=False,
    )


def _escape(text: str) -> str:
    return _encoder().unicode_to_latex(line_text(text))


def _inline(part: doc.Inline) -> str:
    match part:
        case doc.Math(latex):
            return f"${latex}$"
        case doc.Code(text):
            return rf"\texttt{{{_escape(text)}}}"
        case doc.Strong(text):
            return rf"\textbf{{{_escape(text)}}}"
    return _escape(part)


def _line(line: doc.Line) -> str:
    return "".join(map(_inline, doc.inlines(line)))


def _environment(name: str, lines: Sequence[str], argument: str = "") -> str:
    return "\n".join([rf"\begin{{{name}}}{argument}", *lines, rf"\end{{{name}}}"]) if lines else ""


def _table(table: doc.Table) -> str:
    widths = [max(len(line_text(cell)) for cell in column) for column in zip(table.header, *table.rows, strict=True)]
    narrow = sum(width + 2 for width in widths if width <= _NARROW_COLUMN)
    wide = sum(width > _NARROW_COLUMN for width in widths)
    share = max(0.15, (0.92 - narrow / _PAGE_CHARACTERS) / max(wide, 1))
    columns = "".join("l" if width <= _NARROW_COLUMN else rf"p{{{share:.2f}\linewidth}}" for width in widths)
    head, *body = ("{}" + " & ".join(map(_line, row)) + r" \\" for row in [table.header, *table.rows])
    return "{\\footnotesize\n" + _environment("longtable", [head, r"\hline\endhead", *body], f"{{{columns}}}") + "}"


def _block(block: doc.Block) -> str:
    match block:
        case doc.Heading(line, level):
            return rf"\{'sub' * min(level - 1, 2)}section*{{{_line(line)}}}"
        case doc.Paragraph(line):
            return _line(line)
        case doc.Bullets(items):
            return _environment("itemize", [rf"\item {_line(item)}" for item in items])
        case doc.Fields(items):
            return _environment("description", [rf"\item[{_escape(label)}] {_line(line)}" for label, line in items])
        case doc.Table():
            return _table(block)
        case doc.Equation(formula):
            return _environment("equation*", [formula.latex])
        case doc.NamedMatrix():
            return _environment("equation*", [matrix_equation(block, "smallmatrix")])
