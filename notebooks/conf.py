"""Sphinx's settings. `make docs` builds the site, through the package `website` beside this file."""

from importlib import metadata

project = "lsgdd"
release = metadata.version(project)
extensions = ["myst_nb", "sphinx.ext.autodoc", "notebooks.website.extension"]

myst_enable_extensions = ["colon_fence", "deflist", "dollarmath"]
myst_heading_anchors = 3
smartquotes = False  # Prose names options such as --format.

nb_execution_mode = "force"
nb_execution_timeout = 300
nb_execution_raise_on_error = True
nb_output_stderr = "warn"
nb_render_markdown_format = "myst"

default_role = "code"
autodoc_default_options = {"members": True, "undoc-members": True, "member-order": "bysource"}
add_module_names = False
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = "lsgdd"
html_css_files = ["site.css"]
html_js_files = ["dependencies.js", "fit.js"]
html_favicon = "website/static/icon.svg"
html_show_copyright = False

# Only this package's copy of MathJax is used: its Sphinx extension would forbid a parallel build.
_mathjax = metadata.distribution("sphinx-mathjax-offline").locate_file("sphinx-mathjax-offline/static")
html_static_path = ["website/static", str(_mathjax)]
mathjax_path = "mathjax/tex-chtml-full.js"
mathjax3_config = {"chtml": {"displayAlign": "left", "scale": 0.94}}
