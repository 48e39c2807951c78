"""Cutting a program down for as long as it still shows a fault."""

from collections.abc import Callable, Iterator
from functools import cache

from .grammar import simplest
from .tree import Node

Test = Callable[[Node], bool]


def shrink(program: Node, fails: Callable[[str], bool]) -> str:
    """The text of a program that still fails, and that no single cut makes shorter."""
    remembered = cache(fails)
    while True:
        smaller = shrink_node(program, lambda node: remembered(str(node)))
        if smaller == program:
            return str(program)
        program = smaller


def shrink_node(node: Node, fails: Test) -> Node:
    """Cuts a node, and then its parts. `fails` tries the program with another in its place."""
    for substitute in substitutes(node):
        if fails(substitute):
            return shrink_node(substitute, fails)

    # Going backwards removes the uses of a thing before its definition.
    for index in reversed(range(len(node.parts))):
        if node.separator and len(node.parts) > 1 and fails(node.splice(index)):
            node = node.splice(index)

    for index in reversed(range(len(node.parts))):
        node = shrink_part(node, index, fails)
    return node


def shrink_part(node: Node, index: int, fails: Test) -> Node:
    """Cuts one part of a node."""
    part = node.parts[index]
    if isinstance(part, str):
        return node
    smaller = shrink_node(part, lambda other: fails(node.splice(index, other)))
    return node.splice(index, smaller)


def substitutes(node: Node) -> Iterator[Node]:
    """Shorter nodes of the same rule: its simplest, and those inside this one."""
    if node.rule is None:
        return
    inner = (other for other in node.descendants() if other.rule == node.rule)
    length = len(str(node))
    for other in (simplest(node.rule), *inner):
        if len(str(other)) < length:
            yield other
