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
# Longer paragraphs are tables or lists, and as slow.
MOST_WORDS = 1000
FENCE = re.compile(r"\s*(```|~~~)|(----|\.\.\.\.)$")
# Rough signs of text that is not kept in step on purpose. They owe nothing to twicetold's own.
RECORD = re.compile(r"(?i)change-?log|release[-_]?notes|releases/|(^|/)(blog|_?post)s?/|\d{4}-\d\d-\d\d")
VERSION = re.compile(r"(?<![a-z\d])(v\d+|\d+\.[\dx]+|\d+(?=/))")
GENERATED = re.compile(r"(?i)do not edit|auto-?generated")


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
                    if is_prose(before) and words(before) != words(after) and matcher(before, after).ratio() >= 0.5:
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
    """Leaves out front matter, comments, imports, and most code that is only indented."""
    plain = [word for word in text.split() if re.fullmatch(r"[^\W\d_]+[.,:;]?", word)]
    is_hidden = text.lstrip().startswith(("---", "<!--", "//", "import "))
    return FEWEST_WORDS <= len(words(text)) <= MOST_WORDS and 2 * len(plain) >= len(text.split()) and not is_hidden


def change(paragraph: Paragraph) -> str:
    old, new = words(paragraph.old), words(paragraph.new)
    opcodes = matcher(paragraph.old, paragraph.new).get_opcodes()
    return str([(old[a:b], new[c:d]) for kind, a, b, c, d in opcodes if kind != "equal"])


def matcher(a: str, b: str) -> difflib.SequenceMatcher[str]:
    return difflib.SequenceMatcher(None, words(a), words(b), autojunk=False)


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.lower())


@dataclass(frozen=True)
class Outcome:
    # "fails", "doubtful" or "missed".
    verdict: str
    # "mended", "mended otherwise" or "refused", if a fix was tried.
    fix: str = ""


def run(args: argparse.Namespace) -> None:
    current: list[Outcome] = []
    recorded: list[Outcome] = []
    for path in args.twins:
        found = json.loads(path.read_text())
        outcomes = []
        with staged(Path(found["clone"]), found["folder"]) as stage:
            for twin in found["twins"]:
                edited, copy = Paragraph(**twin["edited"]), Paragraph(**twin["copy"])
                stage.lay_out(f"{twin['commit']}~", f"{twin['commit']}~")
                group = recorded if is_recorded(stage, edited, copy) else current
                outcome = replay_half(stage, args, edited, copy)
                outcomes.append(outcome)
                group.append(outcome)
                if args.verbose and outcome != Outcome("fails", "" if args.no_fix else "mended"):
                    print(
                        f"\n{outcome.verdict} {outcome.fix} {path.stem} {twin['commit'][:10]}", edited.path, copy.path
                    )
                    print(f"  edit: {word_diff(edited.old, edited.new)}")
                    if edited.old.split() != copy.old.split():
                        print(f"  copy: {word_diff(edited.old, copy.old)}")
        print(f"{path.stem}: {summary(outcomes)}")
    print(f"In records, other releases and generated pages: {summary(recorded)}")
    print(f"In other pages: {summary(current)}")
    print(f"All: {summary(recorded + current)}")


def is_recorded(stage: Stage, edited: Paragraph, copy: Paragraph) -> bool:
    return VERSION.findall(edited.path) != VERSION.findall(copy.path) or any(
        RECORD.search(path) or GENERATED.search(read(stage, path)[:1000]) for path in (edited.path, copy.path)
    )


def read(stage: Stage, path: str) -> str:
    return (stage.root / path).read_bytes().decode(errors="replace")


def replay_half(stage: Stage, args: argparse.Namespace, edited: Paragraph, copy: Paragraph) -> Outcome:
    source = read(stage, edited.path)
    changed = source[: edited.offset] + edited.new + source[edited.offset + len(edited.old) :]
    (stage.root / edited.path).write_bytes(changed.encode())
    is_shifted = copy.path == edited.path and copy.offset > edited.offset
    start = copy.offset + (len(edited.new) - len(edited.old)) * is_shifted
    source = read(stage, copy.path)
    first = source.count("\n", 0, start) + 1
    last = first + copy.old.count("\n")

    def is_among(warnings: list[Json]) -> bool:
        places = (place for warning in warnings for place in warning["copies"] if place["path"] == copy.path)
        return any(place["start"]["line"] <= last and first <= place["end"]["line"] for place in places)

    warnings, doubtful = stage.findings(args.binary)
    verdict = "fails" if is_among(warnings) else "doubtful" if is_among(doubtful) else "missed"
    if args.no_fix or verdict == "missed":
        return Outcome(verdict)
    stage.run(args.binary, "--fix", *(["--strict"] if verdict == "doubtful" else []))
    # Other copies in the file may be mended too, so paragraphs are counted. Wrapping may differ.
    versions = source, read(stage, copy.path)
    before, after = (Counter(tuple(text.split()) for _, text in paragraphs(it)) for it in versions)
    old, new = tuple(copy.old.split()), tuple(copy.new.split())
    if after[old] >= before[old]:
        return Outcome(verdict, "refused")
    return Outcome(verdict, "mended" if after[new] > before[new] else "mended otherwise")


def summary(outcomes: list[Outcome]) -> str:
    verdicts = Counter(it.verdict for it in outcomes)
    mended = Counter(it.verdict for it in outcomes if it.fix == "mended")
    return (
        f"{len(outcomes)} twin edits, {verdicts['fails']} fail ({mended['fails']} mended as the writer did), "
        f"{verdicts['doubtful']} doubtful ({mended['doubtful']} so mended with --strict), {verdicts['missed']} missed"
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
