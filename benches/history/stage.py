"""Lays out the documentation folder of any commit of a clone, and runs twicetold on it."""

import argparse
import json
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SUFFIXES = (".md", ".mdx", ".rst", ".adoc", ".txt")
# These are not laid out, which saves time and lets a clone lack its largest files.
MEDIA = (".png", ".jpg", ".jpeg", ".gif", ".webp", ".svg", ".webm", ".mp4", ".mov", ".pdf", ".zip")
Json = dict[str, Any]


@dataclass(frozen=True)
class Stage:
    """A scratch repository that borrows the clone's objects. Its root is the documentation folder."""

    clone: Path
    folder: str
    root: Path

    def commits(self, skip: int, count: int) -> list[str]:
        """Commits that edit a document of the folder, the newest first. Merges are left out."""
        documents = [f"{self.folder}/*{suffix}" for suffix in SUFFIXES]
        log = ["log", "--no-merges", "--no-renames", "--diff-filter=M", "--format=%H", f"-{skip + count}"]
        return git(self.clone, *log, "--", *documents).split()[skip:]

    def tree(self, commit: str) -> str:
        return f"{commit}:{'' if self.folder == '.' else self.folder}"

    def lay_out(self, base: str, current: str) -> None:
        """Makes `base` the HEAD, and `current` the working tree."""
        identity = ["-c", "user.name=replay", "-c", "user.email=replay@example.com"]
        head = git(self.root, *identity, "commit-tree", "-m", "base", self.tree(base))
        (self.root / ".git/HEAD").write_text(head)
        git(self.root, "read-tree", "--reset", "-u", self.tree(current))
        self.stage_outside(base, current)

    def stage_outside(self, base: str, current: str) -> None:
        """Puts the files that changed outside the folder into the index alone, which is where `check` sees code."""
        if self.folder == ".":
            return
        diff = ["diff-tree", "-r", "-z", "--no-renames", "--diff-filter=AM", base, current]
        fields = git(self.root, *diff, "--", ".", f":(exclude){self.folder}").split("\0")[:-1]
        changes = zip(map(str.split, fields[::2]), fields[1::2], strict=True)
        entries = "".join(f"{mode} {blob}\t.outside/{path}\0" for (_, mode, _, blob, _), path in changes)
        git(self.root, "update-index", "-z", "--index-info", stdin=entries)

    def run(self, binary: Path, *flags: str) -> str:
        command = [str(binary), "check", "--since", "HEAD", *flags]
        done = subprocess.run(command, cwd=self.root, capture_output=True, text=True, check=False)
        if done.returncode not in (0, 1):
            raise RuntimeError(f"{' '.join(command)} failed in {self.root}: {done.stderr}")
        return done.stdout

    def findings(self, binary: Path) -> tuple[list[Json], list[Json]]:
        """The warnings that fail the check, and the doubtful ones."""
        found = json.loads(self.run(binary, "--format", "json"))
        return found["left_behind"], found.get("doubtful", [])


@contextmanager
def staged(clone: Path, folder: str) -> Iterator[Stage]:
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        git(root, "init", "-q")
        objects = git(clone, "rev-parse", "--path-format=absolute", "--git-path", "objects")
        (root / ".git/objects/info/alternates").write_text(objects)
        git(root, "sparse-checkout", "set", "--no-cone", "*", *(f"!*{suffix}" for suffix in MEDIA))
        yield Stage(clone, folder, root)


def git(folder: Path, *arguments: str, stdin: str = "") -> str:
    done = subprocess.run(["git", "-C", folder, *arguments], input=stdin.encode(), capture_output=True, check=True)
    return done.stdout.decode(errors="replace")


def add_history_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("clone", type=absolute)
    parser.add_argument("folder", help="the documentation folder in the clone, or .")
    parser.add_argument("--skip", type=int, default=0, help="leave out this many of the newest commits")
    parser.add_argument("--count", type=int, default=300, help="how many commits to take")


def absolute(name: str) -> Path:
    return Path(name).resolve()
