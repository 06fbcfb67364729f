"""`arbormpc constants`."""

import click

from arbormpc.cli import show, show_json
from arbormpc.cli.flags import json_flag
from arbormpc.report.text import as_set, entry
from arbormpc.tools.constants import list_constants


@click.command()
@click.argument("name", required=False)
@json_flag
def constants(name: str | None, as_json: bool) -> None:
    """List every constant: its symbol, its value in each profile, what it means and who uses it.

    NAME picks one, by its name or its symbol. A run's --set takes either.
    """
    listed = list_constants(name and name.replace("-", "_"))
    if as_json:
        show_json({"constants": listed})
        return
    for each in listed:
        symbol = f" ({each['symbol']})" if each["symbol"] else ""
        values = ", ".join(f"{profile} {as_set(to)}" for profile, to in each["values"].items())
        users = ", ".join(each["used_by"] or ["every algorithm"])
        show(entry(f"{each['name']}{symbol}  [{values}]", f"{each['meaning']} For {users}."))
