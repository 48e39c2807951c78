"""The grammar in rules/, and drawing programs from it.

A rule is its name and a colon, and then one indented choice a line:

    loop:
        3        repeat 2; do <block loop>; done
        1,!math  ...

A choice starts with its weight, and with the flags that must be raised or, after `!`, not
raised. The rest is shell text with holes:

    <rule>        something drawn from that rule
    <rule a b>    the same, with the flags a and b raised for all that is inside it
    <rule*3>      one to three of them, between semicolons
    <'rule'>      one of them in quotes, for eval
    <counter>     a name that this use of the choice has to itself
    <newline>     the end of a line

A rule's first choice is its simplest and needs no flag. It ends deep nesting, and it is what
a program shrinks towards.
"""

import random
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from .tree import Node

HOLE = re.compile(r"(<'?[a-z_]+'?(?:\*\d)?(?: [a-z]+)*>)")
# How often a rule may stand inside itself before it takes its first choice.
DEEPEST = 2
# Each program does without some choices, so that the rest meet each other more often.
SHARES_KEPT = (0.3, 0.5, 0.7, 1.0)


@dataclass(frozen=True)
class Hole:
    """A place in a choice that another rule fills."""

    rule: str
    flags: frozenset[str]
    most: int
    quoted: bool

    @staticmethod
    def parse(text: str) -> "Hole":
        """Reads what stands between the angle brackets."""
        head, *flags = text.split()
        name, _, most = head.partition("*")
        return Hole(name.strip("'"), frozenset(flags), int(most or 1), "'" in name)


@dataclass(frozen=True)
class Choice:
    """One way to write a rule."""

    weight: float
    needs: frozenset[str]
    shuns: frozenset[str]
    parts: Sequence[str | Hole]

    @staticmethod
    def parse(line: str) -> "Choice":
        """Reads an indented line."""
        head, template = line.split(maxsplit=1)
        weight, *flags = head.split(",")
        needs = frozenset(flag for flag in flags if not flag.startswith("!"))
        shuns = frozenset(flag[1:] for flag in flags if flag.startswith("!"))

        pieces = HOLE.split(template.replace("<newline>", "\n"))
        parts = [
            Hole.parse(piece[1:-1]) if HOLE.fullmatch(piece) else piece
            for piece in pieces
        ]
        return Choice(float(weight), needs, shuns, parts)

    def suits(self, flags: frozenset[str]) -> bool:
        """Whether it may be used where these flags are raised."""
        return self.needs <= flags and self.shuns.isdisjoint(flags)


def load(directory: Path) -> dict[str, list[Choice]]:
    """Reads every file of rules."""
    rules: dict[str, list[Choice]] = {}
    for path in sorted(directory.glob("*.txt")):
        for line in path.read_text(encoding="utf-8").splitlines():
            if not line or line.startswith("#"):
                continue
            if line.startswith(" "):
                rules[next(reversed(rules))].append(Choice.parse(line))
            else:
                rules[line.removesuffix(":")] = []
    return rules


RULES = load(Path(__file__).with_name("rules"))


def simplest(rule: str) -> Node:
    """What a rule gives when every choice is the first."""
    return Drawing(random.Random(0), deepest=0).node(rule, frozenset(), {})


def draw(seed: int, index: int) -> Node:
    """A whole program, which is the same whatever others are drawn."""
    drawing = Drawing(random.Random(f"{seed}/{index}"), DEEPEST)
    outline = drawing.node("program", frozenset(), {})
    lines = [part for part in outline.parts if isinstance(part, Node)]
    return Node(None, tuple(lines), separator="\n")


class Drawing:
    """The state of drawing one program."""

    def __init__(self, source: random.Random, deepest: int) -> None:
        self.source = source
        self.deepest = deepest
        self.share_kept = source.choice(SHARES_KEPT)
        self.kept: dict[str, list[Choice]] = {}
        self.counters = 0

    def choose(self, rule: str, flags: frozenset[str], depth: int) -> Choice:
        """One of the choices that this program keeps, or else the rule's first."""
        choices = RULES[rule]
        if depth >= self.deepest:
            return choices[0]

        if rule not in self.kept:
            self.kept[rule] = [
                choice for choice in choices if self.source.random() < self.share_kept
            ]
        usable = [choice for choice in self.kept[rule] if choice.suits(flags)]
        # One choice alone would often be a rare one, used all through the program.
        if len(usable) < 3:
            usable = [choice for choice in choices if choice.suits(flags)]
        return self.source.choices(usable, [choice.weight for choice in usable])[0]

    def node(self, rule: str, flags: frozenset[str], depths: Mapping[str, int]) -> Node:
        """Draws from a rule. `depths` counts the rules that are open around it."""
        depth = depths.get(rule, 0)
        choice = self.choose(rule, flags, depth)
        depths = {**depths, rule: depth + 1}

        counter = None
        parts: list[str | Node] = []
        for part in choice.parts:
            if isinstance(part, str):
                parts.append(part)
            elif part.rule == "counter":
                counter = counter or self.new_counter()
                parts.append(counter)
            else:
                parts.append(self.fill(part, flags | part.flags, depths))
        return Node(rule, tuple(parts))

    def fill(
        self, hole: Hole, flags: frozenset[str], depths: Mapping[str, int]
    ) -> Node:
        """Draws what goes into a hole."""
        if hole.most > 1:
            count = self.source.randint(1, hole.most) if self.deepest else 1
            items = tuple(self.node(hole.rule, flags, depths) for _ in range(count))
            return Node(None, items, separator="; ")

        node = self.node(hole.rule, flags, depths)
        return Node(None, (node,), quoted=True) if hole.quoted else node

    def new_counter(self) -> str:
        """A variable that nothing else in the program assigns."""
        self.counters += 1
        return f"c{self.counters}"
