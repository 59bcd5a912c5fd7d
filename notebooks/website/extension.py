"""What the site adds to Sphinx: the commands' reference, read from the command line itself, and coloured verdicts."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from typer.main import get_command

from lsgdd import cli
from symbolic.claims.results import Verdict


class Commands(SphinxDirective):
    """A section for each command, with what its --help prints."""

    def run(self) -> list[nodes.Node]:
        group: Any = get_command(cli.app)
        sections: list[nodes.Node] = []
        for name, command in group.commands.items():
            context = command.context_class(command, info_name=f"lsgdd {name}")
            usage = " ".join([context.command_path, *command.collect_usage_pieces(context)])
            records = filter(None, (parameter.get_help_record(context) for parameter in command.params))
            section = nodes.section("", nodes.title(text=name), ids=[name])
            section += nodes.literal_block(text=usage, language="text")
            section += [nodes.paragraph(text=text) for text in command.help.split("\n\n")]
            section += nodes.definition_list("", *(_option(*record) for record in records), classes=["options"])
            sections.append(section)
        return sections


def _option(spelling: str, meaning: str) -> nodes.definition_list_item:
    term = nodes.term("", "", nodes.literal(text=spelling))
    return nodes.definition_list_item("", term, nodes.definition("", nodes.paragraph(text=meaning)))


def _colour_verdicts(app: Sphinx, page: nodes.document, name: str) -> None:
    for node in page.findall(nodes.strong):
        if node.astext() in list(Verdict):
            node["classes"] += ["verdict", node.astext()]


def _spread_notebooks(app: Sphinx, environment: Any, names: list[str]) -> None:
    """Each process reads a run of this list, and the notebooks would all fall into one."""
    names[:] = names[::2] + names[1::2]


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("lsgdd-commands", Commands)
    app.connect("env-before-read-docs", _spread_notebooks)
    app.connect("doctree-resolved", _colour_verdicts)
    return {"parallel_read_safe": True}
