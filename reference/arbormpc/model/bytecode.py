"""Read a function's bytecode, to find what it uses or changes outside itself."""

import dis
from collections.abc import Iterator
from functools import cache
from types import CodeType

from attrs import frozen


@frozen
class Reach:
    """What a function uses from outside itself.

    It has `loaded` some global names, and `mentioned` those and the names of attributes. `write`
    describes its first assignment to something outside, if it has one.
    """

    loaded: tuple[str, ...]
    mentioned: tuple[str, ...]
    write: str | None


@cache
def reach_of(code: CodeType) -> Reach:
    """Look through a function and the functions, lambdas and comprehensions inside it."""
    loaded: list[str] = []
    mentioned: list[str] = []
    writes: list[str] = []
    for part in _nested(code):
        instructions = [i for i in dis.get_instructions(part) if i.opname != "EXTENDED_ARG"]
        loaded += [i.argval for i in instructions if i.opname in ("LOAD_GLOBAL", "LOAD_NAME")]
        mentioned += part.co_names
        writes += _writes(instructions, code.co_freevars)
    # Names that no source can spell are put there by tools, such as pytest's assertions.
    names = dict.fromkeys(filter(str.isidentifier, loaded))
    return Reach(tuple(names), tuple(dict.fromkeys(mentioned)), writes[0] if writes else None)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _writes(instructions: list[dis.Instruction], outer: tuple[str, ...]) -> Iterator[str]:
    assigned = {i.argval for i in instructions if i.opname == "STORE_ATTR"}
    for at, instruction in enumerate(instructions):
        operation, name = instruction.opname, instruction.argval
        if operation == "STORE_GLOBAL" or (operation == "STORE_DEREF" and name in outer):
            yield f"assigns to the outer variable {name}"
        elif operation == "IMPORT_NAME":
            yield f"imports {name} as it runs"
        elif operation == "LOAD_GLOBAL" or (operation == "LOAD_DEREF" and name in outer):
            match [(i.opname, i.argval) for i in instructions[at + 1 : at + 3]]:
                # `name.attribute = ...` and `name.attribute += ...`
                case [("STORE_ATTR", attribute), *_] | [("COPY", 1), ("LOAD_ATTR", attribute)]:
                    if attribute in assigned:
                        yield f"assigns to {name}.{attribute}"
