"""Build the site into build/html, from nothing and with warnings as errors."""

import logging
import shutil
import sys
from pathlib import Path

from jupyter_client import KernelManager
from sphinx.cmd.build import main

import lsgdd
from notebooks.website.pages import audit_pages

ROOT = Path(__file__).resolve().parents[2]
SOURCES, HTML = ROOT / "build/site", ROOT / "build/html"


def gather_sources() -> None:
    """Keep the checkout's layout, so that one relative link works there, in Jupyter and on the site."""
    shutil.copytree(ROOT / "docs", SOURCES / "docs")
    (SOURCES / "notebooks").mkdir()
    for page in [ROOT / "README.md", *ROOT.glob("notebooks/*.md")]:
        shutil.copy(page, SOURCES / page.relative_to(ROOT))
    for name, text in audit_pages(lsgdd.audit()).items():
        (SOURCES / name).parent.mkdir(exist_ok=True)
        (SOURCES / name).write_text(text, encoding="utf-8")


logging.basicConfig(level=logging.WARNING)  # Or one of the theme's dependencies makes every library talkative.
KernelManager.transport_encryption.default_value = "auto"  # A kernel without it prints a warning.
for folder in (SOURCES, HTML):
    shutil.rmtree(folder, ignore_errors=True)
gather_sources()
folders = ["--conf-dir", ROOT / "notebooks", "--doctree-dir", SOURCES / ".doctrees", SOURCES, HTML]
sys.exit(main(["--fail-on-warning", "--quiet", "--jobs", "2", *map(str, folders)]))
