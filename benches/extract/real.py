#!/usr/bin/env python3
"""Extracts the best groups of a real site, in a copy of it, and compares the builds before and after.

The best groups are the first that `twicetold report` marks as extractable. It exits with 1 if a page differs, or if
`extract` refuses a marked group.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

import rendering
from builds import build, run_json


def extract_best(binary: Path, folder: Path, pages: str, count: int) -> bool:
    for number in range(1, count + 1):
        # Each extraction moves lines, so the report is made again.
        groups = run_json(binary, folder, "report", pages)["groups"]
        mark = next((group["extractable"] for group in groups if "extractable" in group), None)
        if mark is None:
            print("No other group can be extracted.")
            break
        result = run_json(binary, folder, "extract", "--at", mark["at"], pages)
        if result["status"] != "done":
            print(f"{number}. {mark['at']} was marked, but refused: {result['reason']}")
            return False
        copies, left = len(result["replaced"]), len(result["left"])
        print(f"{number}. {result['file']}: {copies} replaced, {left} left, {result['words_saved']} words saved")
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("site", type=Path)
    parser.add_argument("build", help="a shell command that builds the site into the folder `out`")
    parser.add_argument("--pages", default=".", help="the folder to report on")
    parser.add_argument("--groups", type=int, default=20)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the changed site in this new folder")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(arguments.site, arguments.keep or Path(scratch, "site"), symlinks=True))
        is_done = extract_best(arguments.binary.resolve(), folder, arguments.pages, arguments.groups)
        before, after = (build(arguments.build, it) for it in (arguments.site, folder))
    found = rendering.differences(before, after)
    print(*found, f"{len(before)} pages, {'differ' if found else 'same'}", sep="\n")
    sys.exit(0 if is_done and not found else 1)


if __name__ == "__main__":
    main()
