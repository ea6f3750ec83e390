#!/usr/bin/env python3
"""Builds a small site with each real generator, before and after `twicetold extract`, and compares every page.

The generators must be on PATH: docs/extract.md says how to install them. It exits with 1 if a page differs, or if
another number of copies than expected was replaced.
"""

import argparse
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import rendering
from sites import SITES, Site


def made_up(passage: str, name: str, root: str) -> str:
    def line(match: re.Match[str]) -> str:
        rng = random.Random(name + match[1])
        words = ("".join(rng.choice("bdklmnprst") + rng.choice("aeiou") for _ in range(2)) for _ in range(11))
        return " ".join(words).capitalize()

    return re.sub(r"%(\d)%", line, passage).replace("~/", root)


def placed(passage: str, place: str) -> str:
    column = len(place[: place.index("@")].rsplit("\n", 1)[-1])
    return place.replace("@", re.sub(r"\n(?=.)", "\n" + " " * column, passage))


def write_site(site: Site, folder: Path) -> None:
    files = dict(site.files)
    for name, place in [("first", "@"), *site.places.items()]:
        path, root = (name, "") if name == "first" else (f"guide/{name}", "../")
        sections = (
            f"{site.section.format(kind)}\n\n{placed(made_up(passage, kind, root), place)}\n\n"
            for kind, passage in site.passages.items()
        )
        files[site.pages.format(path)] = site.page.format(name=name, body="".join(sections))
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def build(command: str, source: Path, ignored_tags: frozenset[str] = frozenset()) -> rendering.Rendering:
    """Builds a copy, so that nothing of one build is left for the next."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(source, Path(scratch, "site"), symlinks=True))
        if modules := os.environ.get("NODE_MODULES"):
            (folder / "node_modules").symlink_to(modules)
        run = subprocess.run(["bash", "-c", command], cwd=folder, capture_output=True, text=True, check=False)
        pages = rendering.read(folder / "out", ignored_tags)
        if run.returncode != 0 or not pages:
            sys.exit(f"`{command}` failed in a copy of {source}:\n{run.stdout[-3000:]}{run.stderr[-3000:]}")
        return pages


def run_json(binary: Path, folder: Path, *arguments: str) -> Any:
    command = [str(binary), *arguments, "--format", "json"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if run.returncode not in (0, 1):
        sys.exit(f"{' '.join(command)}: {run.stderr}")
    return json.loads(run.stdout)


def check(name: str, binary: Path, folder: Path, is_verbose: bool) -> bool:
    site = SITES[name]
    write_site(site, folder)
    before = build(site.build, folder, site.ignored_tags)
    first, replaced = site.pages.format("first"), 0
    for kind, passage in site.passages.items():
        source, text = (folder / first).read_text(), made_up(passage, kind, "")
        line = source[: source.index(text)].count("\n") + 1
        result = run_json(binary, folder, "extract", "--at", f"{first}:{line}-{line + text.count(chr(10))}")
        replaced += len(result.get("replaced", []))
        if any(copy["last_line"] - copy["first_line"] > text.count("\n") for copy in result.get("replaced", [])):
            sys.exit(f"{name}: more than the passage {kind} was moved")
        if is_verbose:
            print(f"  {kind}: {result.get('reason') or result['file']}")
            for copy in result["left"]:
                print(f"    {Path(copy['path']).stem}: {copy['reason']}")
    found = rendering.differences(before, build(site.build, folder, site.ignored_tags))
    if replaced != site.replaced:
        found.append(f"expected {site.replaced} copies to be replaced")
    copies = len(site.passages) * (len(site.places) + 1)
    print(f"{name}: {replaced} of {copies} copies replaced, {len(before)} pages, {'differ' if found else 'same'}")
    for difference in found:
        print(f"  {difference}")
    return not found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("sites", nargs="*", metavar="SITE", help=f"by default all: {', '.join(SITES)}")
    parser.add_argument("--verbose", action="store_true", help="print why each copy was left")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the sites in this new folder")
    arguments = parser.parse_args()
    if unknown := set(arguments.sites) - SITES.keys():
        parser.error(f"no such site: {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        names = arguments.sites or SITES
        results = [check(name, arguments.binary.resolve(), folder / name, arguments.verbose) for name in names]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
