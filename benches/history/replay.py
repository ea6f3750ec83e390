#!/usr/bin/env python3
"""Replays real commits through `check --since`, and shows its warnings for labelling.

A warning is right if the writer, shown it, would make the edit in the copy too.
"""

import argparse
import difflib
import json
import random
import re
import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path

from stage import Json, absolute, add_history_arguments, git, staged

CONTEXT_LINES = 2
CONTEXT_WORDS = 22
HEADING = re.compile(r"(?m)^[#=]+ (.+)$|^(\S.+)\n[-=~^]{4,}$")


def run(args: argparse.Namespace) -> None:
    results: list[Json] = []
    with staged(args.clone, args.folder) as stage:
        for commit in args.only or stage.commits(args.skip, args.count):
            try:
                stage.lay_out(f"{commit}~", commit)
            except subprocess.CalledProcessError as error:
                print(f"left out {commit[:10]}: {error.stderr.decode(errors='replace').strip()}", file=sys.stderr)
                continue
            start, spent = time.perf_counter(), cpu_seconds()
            warnings, doubtful = stage.findings(args.binary)
            cost = {"seconds": time.perf_counter() - start, "cpu": cpu_seconds() - spent}
            report = stage.run(args.binary, "--strict") if warnings or doubtful else ""
            results.append({"commit": commit, **cost, "warnings": warnings, "doubtful": doubtful, "report": report})
    if not results:
        sys.exit(f"{args.clone}: no commit that edits a document in {args.folder} could be replayed")
    args.output.write_text(json.dumps({"clone": str(args.clone), "folder": args.folder, "commits": results}))
    cpu = [result["cpu"] for result in results]
    print(
        f"{args.output.stem}: {len(results)} commits, {sum(bool(result['warnings']) for result in results)} fail, "
        f"{sum(len(result['warnings']) for result in results)} warnings, "
        f"{sum(len(result['doubtful']) for result in results)} doubtful; "
        f"CPU seconds: median {statistics.median(cpu):.2f}, most {max(cpu):.2f}"
    )


def show(args: argparse.Namespace) -> None:
    """Draws only a few warnings from each commit, so that no sweeping commit fills the sample."""
    drawn = []
    for path in args.runs:
        replay = json.loads(path.read_text())
        for result in replay["commits"]:
            warnings = result["doubtful" if args.doubtful else "warnings"]
            random.Random(f"{args.seed}{result['commit']}").shuffle(warnings)
            drawn += [(path.stem, replay, result, warning) for warning in warnings[: args.per_commit]]
    random.Random(args.seed).shuffle(drawn)
    for number, (name, replay, result, warning) in list(enumerate(drawn, 1))[args.skip : args.skip + args.count]:
        clone, commit = Path(replay["clone"]), result["commit"]
        subject = git(clone, "log", "-1", "--format=%s", commit).strip()
        print(f"\n#{number} {name} {commit[:10]} {warning['id']} (of {len(result['warnings'])}) {subject}")
        print("SAYS", stated_edit(result["report"], warning["id"]))
        describe(clone, replay["folder"], commit, warning)


def stated_edit(report: str, key: str) -> str:
    """The word diff in twicetold's own report. In a passage that also moved, git's shows no edit."""
    finding = next((part for part in report.split("\n\n") if key in part), "")
    return " ".join(line.strip() for line in finding.split("\n") if line.startswith(" " * 6))


def describe(clone: Path, folder: str, commit: str, warning: Json) -> None:
    edited, copies = warning["edited"], warning["copies"]
    ours = excerpt(clone, folder, commit, edited)
    print(f"EDIT {edited['path']}:{edited['start']['line']}: {edit_at(clone, folder, commit, edited) or ours}")
    print("COPIES", *(f"{copy['path']}:{copy['start']['line']}" for copy in copies[:4]), f"({len(copies)})")
    print("UNDER", " | ".join(heading_above(clone, folder, commit, place) for place in (edited, copies[0])))
    print("DIFFERS", *(f"[{shorten(it['from'])} / {shorten(it['to'])}]" for it in copies[0]["changes"]))
    print(f"FIRST {shorten(excerpt(clone, folder, commit, copies[0]))}")


def heading_above(clone: Path, folder: str, commit: str, place: Json) -> str:
    lines = git(clone, "show", f"{commit}:{Path(folder, place['path'])}").split("\n")
    headings = HEADING.findall("\n".join(lines[: place["start"]["line"]]))
    return "".join(headings[-1]) if headings else "no heading"


def excerpt(clone: Path, folder: str, commit: str, place: Json) -> str:
    lines = git(clone, "show", f"{commit}:{Path(folder, place['path'])}").split("\n")
    start, end = place["start"]["line"] - 1, place["end"]["line"]
    before = " ".join(lines[max(0, start - CONTEXT_LINES) : start]).split()[-10:]
    after = " ".join(lines[end : end + CONTEXT_LINES]).split()[:10]
    return " ".join([*before, "«", *" ".join(lines[start:end]).split(), "»", *after])


def edit_at(clone: Path, folder: str, commit: str, place: Json) -> str:
    """The word diff of git's hunks at `place`."""
    diff = git(clone, "diff", f"-U{CONTEXT_LINES}", f"{commit}~", commit, "--", str(Path(folder, place["path"])))
    first, last = place["start"]["line"] - CONTEXT_LINES - 1, place["end"]["line"] + CONTEXT_LINES + 1
    old: list[str] = []
    new: list[str] = []
    number = None
    for line in diff.split("\n"):
        if header := re.match(r"@@ \S+ \+(\d+)", line):
            number = int(header[1])
        elif number is not None:
            if first <= number <= last:
                old += line[1:].split() if line[:1] != "+" else []
                new += line[1:].split() if line[:1] != "-" else []
            number += line[:1] != "-"
    parts = []
    for kind, a, b, c, d in difflib.SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        gone, come = shorten(" ".join(old[a:b])), shorten(" ".join(new[c:d]))
        parts.append(gone if kind == "equal" else f"[-{gone}-]" * bool(gone) + f"{{+{come}+}}" * bool(come))
    return " ".join(parts)


def shorten(text: str) -> str:
    words = text.split()
    is_long = len(words) > 3 * CONTEXT_WORDS
    return " ".join([*words[: 2 * CONTEXT_WORDS], "…", *words[-CONTEXT_WORDS:]] if is_long else words)


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    runner = commands.add_parser("run", help="check each commit against its parent")
    runner.set_defaults(command=run)
    add_history_arguments(runner)
    runner.add_argument("--binary", type=absolute, required=True)
    runner.add_argument("--output", type=Path, required=True)
    runner.add_argument("--only", nargs="+", metavar="COMMIT", help="take these commits instead")
    shower = commands.add_parser("show", help="print a random sample of the warnings, each beside its diff")
    shower.set_defaults(command=show)
    shower.add_argument("runs", type=Path, nargs="+")
    shower.add_argument("--doubtful", action="store_true", help="draw from those that do not fail the check")
    shower.add_argument("--seed", type=int, default=1)
    shower.add_argument("--per-commit", type=int, default=2)
    shower.add_argument("--skip", type=int, default=0)
    shower.add_argument("--count", type=int, default=100)
    args = parser.parse_args()
    args.command(args)


if __name__ == "__main__":
    main()
