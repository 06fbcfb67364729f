"""`arbormpc invariants`."""

import re
from difflib import get_close_matches

import click
from attrs import asdict

from arbormpc.cli import show, show_json
from arbormpc.cli.flags import json_flag
from arbormpc.errors import InputError
from arbormpc.formats.messages import quoted
from arbormpc.report.text import entry


@click.command()
@click.argument("name", required=False)
@json_flag
def invariants(name: str | None, as_json: bool) -> None:
    """List every invariant: its name, its kind, its place in the paper, and the claim.

    NAME picks one, such as mis.maximal, a group, such as mis, or the claims from one place in
    the paper, such as "Lemma 3". Each is shown with a command in which it has cases.

    An `always` claim can only fail by a bug. A `whp` claim holds with high probability, under
    premises on the constants.
    """
    from arbormpc_invariants.catalogue import INVARIANTS, example_of

    chosen = [each for key, each in INVARIANTS.items() if name in (None, key, key.split(".")[0])]
    if name and not chosen:
        chosen = [each for each in INVARIANTS.values() if _cites(each.source, name)]
    if name is not None and not chosen:
        near = " or ".join(get_close_matches(name, INVARIANTS))
        hint = f"did you mean {near}?" if near else "arbormpc invariants lists them"
        raise InputError(f"unknown invariant {quoted(name)}; {hint}")
    if as_json:
        listed = [asdict(each) | {"example": example_of(each.name)} for each in chosen]
        show_json({"invariants": listed})
        return
    for invariant in chosen:
        show(entry(f"{invariant.name}  [{invariant.kind}]  {invariant.source}", invariant.claim))
        if example := example_of(invariant.name):
            show(f"    $ {example}")


def _cites(source: str, place: str) -> bool:
    """Lemma 3.3 is no part of Lemma 3, but Section 3.3 is a part of Section 3."""
    source = re.sub(r"(\w+)s ([\d.]+) and ([\d.]+)", r"\1 \2, \1 \3", source).lower()
    place = " ".join(place.lower().split())
    beyond = r"\w" if place.startswith("section") else r"\w|\.\d"
    return bool(place and re.search(rf"(?<![\w.]){re.escape(place)}(?!{beyond})", source))
