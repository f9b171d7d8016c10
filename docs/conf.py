"""Sphinx settings. See development.md for the command."""

from importlib.metadata import version as _version

project = "vcolor"
release = _version(project)

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "numpydoc"]
myst_heading_anchors = 3
default_role = "literal"

autodoc_typehints = "none"  # the docstrings give the types, in words
autodoc_default_options = {"members": True}
numpydoc_show_class_members = False
templates_path = ["_templates"]

html_theme = "furo"
html_title = project
html_static_path = ["_static"]
html_css_files = ["wide.css"]
html_show_copyright = False
html_copy_source = False


def _without_constructor(app, what, name, obj, options, signature, returns):
    """Only the solvers make these."""
    return ("", None) if name in ("vcolor.Result", "vcolor.Plan", "vcolor.Compression") else None


def setup(app):
    app.connect("autodoc-process-signature", _without_constructor)
