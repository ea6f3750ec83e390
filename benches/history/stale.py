#!/usr/bin/env python3
"""Times `twicetold stale` on a clone's whole history, and on its first eighth, quarter and half."""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from stage import absolute, git, staged


@dataclass(frozen=True)
class Run:
    seconds: float
    # Of the largest process, which may be git.
    megabytes: float
    commits: int
    findings: int


def run(binary: Path, folder: Path) -> Run:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen([binary, "stale", "--format", "json"], cwd=folder, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1):
            raise RuntimeError(f"twicetold stale failed in {folder}")
        output.seek(0)
        found = json.load(output)
    return Run(seconds, usage.ru_maxrss / 1024, found["commits"], len(found["stale"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=absolute)
    parser.add_argument("clone", type=absolute)
    parser.add_argument("folder", help="the documentation folder in the clone, or .")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--growth", action="store_true", help="also time the earlier parts of the history")
    args = parser.parse_args()

    def report(folder: Path) -> None:
        runs = [run(args.binary, folder) for _ in range(args.runs)]
        seconds, (last, *_) = statistics.median(it.seconds for it in runs), runs
        print(
            f"{args.clone.name}: {last.commits} commits, {last.findings} findings, {seconds:.2f} s, "
            f"{max(it.megabytes for it in runs):.0f} MB, {1000 * seconds / last.commits:.2f} ms a commit"
        )

    if args.growth:
        commits = git(args.clone, "rev-list", "--first-parent", "--reverse", "HEAD", "--", args.folder).split()
        with staged(args.clone, args.folder) as stage:
            for part in (8, 4, 2):
                git(stage.root, "checkout", "--quiet", "--force", commits[len(commits) // part])
                report(stage.root / args.folder)
    report(args.clone / args.folder)


if __name__ == "__main__":
    main()
