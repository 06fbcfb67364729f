"""Reading the data of an explorer's page."""

import json
import re


def data_of(html):
    return json.loads(re.search('id="data">(.*?)</script>', html)[1])


def looks(data, step, side=0):
    """For each vertex's name: its state, its note, and the names that light up with it."""
    names, found = [vertex["name"] for vertex in data["vertices"]], {}
    for name, look in zip(names, data["runs"][side]["frames"][step]["looks"], strict=True):
        mark, _, _, note, _, group, *_ = data["looks"][look]
        lit = {name for at, name in enumerate(names) if int(data["texts"][group], 16) >> at & 1}
        found[name] = data["marks"][mark]["meaning"], data["texts"][note], lit
    return found
