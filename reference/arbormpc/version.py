"""The numbers of the release and of its JSON, where any layer can read them."""

__version__ = "0.2.0"
SCHEMA = 1
"""The version of all that `--json` prints."""
