"""A program as a tree, so that it can be cut down and stay a program."""

from collections.abc import Iterator
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Node:
    """Text and other nodes. One with a separator is a list, and can lose any of its items."""

    rule: str | None
    parts: tuple["str | Node", ...]
    separator: str = ""
    quoted: bool = False

    def __str__(self) -> str:
        text = self.separator.join(map(str, self.parts))
        return "'" + text.replace("'", r"'\''") + "'" if self.quoted else text

    def descendants(self) -> Iterator["Node"]:
        """Every node inside this one, outermost first."""
        for part in self.parts:
            if isinstance(part, Node):
                yield part
                yield from part.descendants()

    def splice(self, index: int, *parts: "str | Node") -> "Node":
        """This node with other parts, or none, in place of one."""
        return replace(
            self, parts=(*self.parts[:index], *parts, *self.parts[index + 1 :])
        )
