#!/usr/bin/env python3
"""Finds commits that make one change of words in two like paragraphs, and replays half of each.

The other paragraph should be named, and `--fix` should write there what the writer did.
"""

import argparse
import difflib
import itertools
import json
import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from stage import SUFFIXES, Json, Stage, absolute, add_history_arguments, git, staged

FEWEST_WORDS = 20
LIKENESS = 0.9
# Larger commits are imports and conversions.
MOST_FILES = 40
# Longer files are generated lists, on which difflib takes minutes.
MOST_PARAGRAPHS = 2000
FENCE = re.compile(r"\s*(```|~~~)|(----|\.\.\.\.)$")


@dataclass(frozen=True)
class Paragraph:
    path: str
    # Where `old` starts in the parent's version of the file.
    offset: int
    old: str
    new: str


def find(args: argparse.Namespace) -> None:
    """Takes one pair from each commit. This does not use twicetold."""
    twins = []
    with staged(args.clone, args.folder) as stage:
        for commit in stage.commits(args.skip, args.count):
            by_change = defaultdict(list)
            for paragraph in edited_paragraphs(stage, commit):
                by_change[change(paragraph)].append(paragraph)
            pairs = [pair for same in by_change.values() for pair in itertools.combinations(same[:10], 2)]
            random.Random(commit).shuffle(pairs)
            if pair := next((pair for pair in pairs if matcher(pair[0].old, pair[1].old).ratio() >= LIKENESS), None):
                twins.append({"commit": commit, "edited": asdict(pair[0]), "copy": asdict(pair[1])})
    args.output.write_text(json.dumps({"clone": str(args.clone), "folder": args.folder, "twins": twins}))
    print(f"{args.output.stem}: {len(twins)} twin edits")


def edited_paragraphs(stage: Stage, commit: str) -> Iterator[Paragraph]:
    trees = [stage.tree(f"{commit}~"), stage.tree(commit)]
    names = git(stage.clone, "diff", "--name-only", "-z", "--no-renames", "--diff-filter=M", *trees).split("\0")
    paths = [name for name in names if name.endswith(SUFFIXES)]
    for path in paths if len(paths) <= MOST_FILES else []:
        file = Path(stage.folder, path)
        old, new = (paragraphs(git(stage.clone, "show", f"{side}:{file}")) for side in (f"{commit}~", commit))
        if len(old) > MOST_PARAGRAPHS:
            continue
        texts = [[text for _, text in side] for side in (old, new)]
        for kind, a, b, c, d in difflib.SequenceMatcher(None, texts[0], texts[1], autojunk=False).get_opcodes():
            if kind == "replace" and b - a == d - c:
                for (offset, before), (_, after) in zip(old[a:b], new[c:d], strict=True):
                    is_edit = words(before) != words(after) and matcher(before, after).ratio() >= 0.5
                    if is_edit and is_prose(before):
                        yield Paragraph(path, offset, before, after)


def paragraphs(source: str) -> list[tuple[int, str]]:
    """Runs of lines that are neither blank nor fenced as code, with their offsets."""
    lines, is_code = [], False
    for line in source.split("\n"):
        is_fence = bool(FENCE.match(line))
        lines.append(" " * len(line) if is_code or is_fence else line)
        is_code ^= is_fence
    return [(found.start(), found[0]) for found in re.finditer(r"(?m)^.*\S.*(\n.*\S.*)*", "\n".join(lines))]


def is_prose(text: str) -> bool:
    """Leaves out front matter, comments, and most code that is only indented."""
    plain = [word for word in text.split() if re.fullmatch(r"[^\W\d_]+[.,:;]?", word)]
    is_hidden = text.lstrip().startswith(("---", "<!--", "//"))
    return len(words(text)) >= FEWEST_WORDS and 2 * len(plain) >= len(text.split()) and not is_hidden


def change(paragraph: Paragraph) -> str:
    old, new = words(paragraph.old), words(paragraph.new)
    opcodes = matcher(paragraph.old, paragraph.new).get_opcodes()
    return str([(old[a:b], new[c:d]) for kind, a, b, c, d in opcodes if kind != "equal"])


def matcher(a: str, b: str) -> difflib.SequenceMatcher[str]:
    return difflib.SequenceMatcher(None, words(a), words(b), autojunk=False)


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.lower())


def run(args: argparse.Namespace) -> None:
    total: Counter[str] = Counter()
    for path in args.twins:
        found = json.loads(path.read_text())
        outcomes: Counter[str] = Counter()
        with staged(Path(found["clone"]), found["folder"]) as stage:
            for twin in found["twins"]:
                edited, copy = Paragraph(**twin["edited"]), Paragraph(**twin["copy"])
                stage.lay_out(f"{twin['commit']}~", f"{twin['commit']}~")
                outcome = replay_half(stage, args, edited, copy)
                outcomes[outcome] += 1
                if args.verbose and outcome != ("named" if args.no_fix else "mended"):
                    print(f"\n{outcome} {path.stem} {twin['commit'][:10]} {edited.path} {copy.path}")
                    print(f"  edit: {word_diff(edited.old, edited.new)}")
                    if edited.old.split() != copy.old.split():
                        print(f"  copy: {word_diff(edited.old, copy.old)}")
        print(f"{path.stem}: {summary(outcomes)}")
        total += outcomes
    print(f"All: {summary(total)}")


def replay_half(stage: Stage, args: argparse.Namespace, edited: Paragraph, copy: Paragraph) -> str:
    def read(path: str) -> str:
        return (stage.root / path).read_bytes().decode(errors="replace")

    source = read(edited.path)
    changed = source[: edited.offset] + edited.new + source[edited.offset + len(edited.old) :]
    (stage.root / edited.path).write_bytes(changed.encode())
    is_shifted = copy.path == edited.path and copy.offset > edited.offset
    start = copy.offset + (len(edited.new) - len(edited.old)) * is_shifted
    source = read(copy.path)
    first = source.count("\n", 0, start) + 1
    last = first + copy.old.count("\n")

    def is_it(place: Json) -> bool:
        return bool(place["path"] == copy.path and place["start"]["line"] <= last and first <= place["end"]["line"])

    warnings, doubtful = stage.findings(args.binary)
    if not any(is_it(place) for warning in warnings for place in warning["copies"]):
        return "doubtful" if any(is_it(place) for warning in doubtful for place in warning["copies"]) else "missed"
    if args.no_fix:
        return "named"
    stage.run(args.binary, "--fix")
    # Other copies in the file may be mended too, so paragraphs are counted. Wrapping may differ.
    before, after = (Counter(tuple(text.split()) for _, text in paragraphs(it)) for it in (source, read(copy.path)))
    old, new = tuple(copy.old.split()), tuple(copy.new.split())
    if after[old] >= before[old]:
        return "refused"
    return "mended" if after[new] > before[new] else "mended otherwise"


def summary(outcomes: Counter[str]) -> str:
    count, doubtful = outcomes.total(), outcomes["doubtful"]
    return (
        f"{count} twin edits, {count - outcomes['missed'] - doubtful} named, {doubtful} more as doubtful, "
        f"{outcomes['mended']} mended as the writer did"
    )


def word_diff(a: str, b: str) -> str:
    old, new = a.split(), b.split()
    opcodes = difflib.SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    parts = ((kind, " ".join(old[a:b]), " ".join(new[c:d])) for kind, a, b, c, d in opcodes)
    return " ".join(gone if kind == "equal" else f"[-{gone}-]{{+{come}+}}" for kind, gone, come in parts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    finder = commands.add_parser("find", help="list the twin edits of a clone")
    finder.set_defaults(command=find)
    add_history_arguments(finder)
    finder.add_argument("--output", type=Path, required=True)
    runner = commands.add_parser("run", help="count those that are named, and mended")
    runner.set_defaults(command=run)
    runner.add_argument("twins", type=Path, nargs="+")
    runner.add_argument("--binary", type=absolute, required=True)
    runner.add_argument("--no-fix", action="store_true", help="for a release that has no --fix")
    runner.add_argument("--verbose", action="store_true", help="print each miss")
    args = parser.parse_args()
    args.command(args)


if __name__ == "__main__":
    main()
