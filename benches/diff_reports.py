#!/usr/bin/env python3
"""Runs `twicetold report` with two binaries, and prints how their groups differ.

With no folder it compares them on the public manuals of corpora.py. It exits with 1 if anything differs.
"""

import argparse
import json
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import corpora

# The text report shows this many groups, so a change of rank matters most among them.
TOP = 15


@dataclass(frozen=True, order=True)
class Place:
    path: str
    start: tuple[int, int]
    end: tuple[int, int]

    def __str__(self) -> str:
        return f"{self.path}:{self.start[0]}-{self.end[0]}"

    def overlaps(self, other: "Place") -> bool:
        return self.path == other.path and self.start < other.end and other.start < self.end


@dataclass(frozen=True, eq=False)
class Group:
    rank: int
    id: str
    places: list[Place]
    copies: list[dict[str, Any]]

    def __str__(self) -> str:
        words = self.copies[0]["text"].split()
        excerpt = " ".join(words if len(words) <= 20 else [*words[:10], "…", *words[-10:]])
        places = ", ".join(map(str, self.places[:3])) + (", …" if len(self.places) > 3 else "")
        size = f"{len(self.copies)} copies of {self.copies[0]['words']} words"
        return f"#{self.rank} {self.id}, {size}: {places}\n        {excerpt[:240]}"


Pair = tuple[Group | None, Group | None]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", type=Path)
    parser.add_argument("new", type=Path)
    parser.add_argument("folders", nargs="*", type=Path, metavar="FOLDER")
    parser.add_argument("--cache", type=Path, default=Path.home() / ".cache/twicetold-bench")
    parser.add_argument("--show", type=int, default=5, metavar="N", help="examples of each kind of difference")
    options = parser.parse_args()
    differs = False
    for folder in options.folders or [corpora.manual(options.cache, name) for name in corpora.MANUALS]:
        print(f"== {folder.name}")
        differs |= compare(report(options.old, folder), report(options.new, folder), options.show)
    sys.exit(differs)


def report(binary: Path, folder: Path) -> dict[str, Any]:
    command = [str(binary.resolve()), "report", "--format", "json"]
    parsed: dict[str, Any] = json.loads(subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout)
    return parsed


def compare(old: dict[str, Any], new: dict[str, Any], show: int) -> bool:
    """Prints the differences between two reports, and returns whether there are any."""
    for field in sorted(old.keys() | new.keys()):
        if old.get(field) != new.get(field):
            sizes = [len(value) if isinstance(value, list) else value for value in (old.get(field), new.get(field))]
            print(f"{field}: {sizes[0]} → {sizes[1]}")
    kinds: dict[str, list[Pair]] = defaultdict(list)
    for before, after in pairs(groups(old), groups(new)):
        for kind in differences(before, after):
            kinds[kind].append((before, after))
    for kind, found in sorted(kinds.items()):
        print(f"{kind}: {len(found)}")
        for pair in sorted(found, key=lambda pair: min(group.rank for group in pair if group))[:show]:
            print("\n".join(f"    {sign} {group}" for sign, group in zip("-+", pair) if group), end="\n\n")
    if old == new:
        print(f"the same {len(old['groups'])} groups")
    return old != new


def groups(report: dict[str, Any]) -> list[Group]:
    def place(copy: dict[str, Any]) -> Place:
        start, end = ((copy[side]["line"], copy[side]["column"]) for side in ("start", "end"))
        return Place(copy["path"], start, end)

    return [
        Group(rank, group["id"], [place(copy) for copy in group["copies"]], group["copies"])
        for rank, group in enumerate(report["groups"], 1)
    ]


def pairs(old: list[Group], new: list[Group]) -> list[Pair]:
    """Pairs each old group with the new one at the same places, or else with the one that overlaps it most."""
    unpaired = {frozenset(group.places): group for group in new}
    partners = {group: unpaired.pop(frozenset(group.places), None) for group in old}
    by_path: dict[str, list[tuple[Place, Group]]] = defaultdict(list)
    for group in unpaired.values():
        for place in group.places:
            by_path[place.path].append((place, group))
    for group in (group for group in old if not partners[group]):
        shared: dict[Group, int] = defaultdict(int)
        for place in group.places:
            for other in dict.fromkeys(other for there, other in by_path[place.path] if place.overlaps(there)):
                shared[other] += 1
        shares = {
            other: count / max(len(group.places), len(other.places))
            for other, count in shared.items()
            if frozenset(other.places) in unpaired
        }
        best = max(shares, key=shares.__getitem__, default=None)
        if best and shares[best] > 0.5:
            partners[group] = unpaired.pop(frozenset(best.places))
    return [*partners.items(), *((None, group) for group in unpaired.values())]


def differences(old: Group | None, new: Group | None) -> list[str]:
    if not old or not new:
        return ["gone" if old else "new"]
    kinds = []
    if len(old.places) != len(new.places):
        kinds.append("other number of copies")
    elif set(old.places) != set(new.places):
        kinds.append("other bounds")
    elif old.places[0] != new.places[0]:
        kinds.append("other first copy")
    elif old.copies != new.copies:
        kinds.append("other edits, changes or order of copies")
    if old.id != new.id and set(old.places) == set(new.places):
        kinds.append("other id at the same places")
    if old.rank != new.rank and min(old.rank, new.rank) <= TOP:
        kinds.append(f"other rank in the top {TOP}")
    return kinds


if __name__ == "__main__":
    main()
