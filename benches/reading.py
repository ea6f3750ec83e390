#!/usr/bin/env python3
"""Measures how many rendered paragraphs `find` finds in their sources with no edits.

reading.py BINARY CACHE [SET...]    See docs/reading-benchmark.md for the method and the tools that it needs.
"""

import argparse
import gzip
import json
import random
import re
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import corpora
from renderers import ADDED, RENDERERS, paragraphs

MIN_WORDS = 12
MIN_PIECE_WORDS = 3


@dataclass(frozen=True)
class Documents:
    renderer: str
    # A Debian package, or a repository on GitHub and a commit.
    origin: str
    paths: str
    # Replaces a `.txt` that hides the format.
    extension: str = ".txt"


SETS = {
    "node-md": Documents("cmark-gfm", "nodejs-doc", r"/api/.*\.md$"),
    "docker-md": Documents("cmark-gfm", "docker-doc", r"\.md$"),
    "linux-rst": Documents("docutils", "linux-doc-6.1", r"/Documentation/(?!translations).*\.rst$"),
    "python-rst": Documents("docutils", "python3.11-doc", r"/_sources/.*\.rst\.txt$", ""),
    "spring-adoc": Documents("Asciidoctor", "spring-projects/spring-framework@91eb426", r"\.adoc$"),
    "git-adoc": Documents("Asciidoctor", "git-doc", r"/git-doc/(?!contrib|RelNotes).*\.txt$", ".adoc"),
    "postgres-html": Documents("pandoc, HTML", "postgresql-doc-15", r"\.html$"),
    "gnucash-docbook": Documents("DocBook XSL", "gnucash-docs", r"/help/C/.*\.xml$"),
    "hott-tex": Documents("pandoc, LaTeX", "HoTT/book@578b85c", r"^[^/]*\.tex$"),
    "linux-man": Documents("mandoc", "manpages-dev", r"/man\d/"),
    "generated-man": Documents("mandoc", "git-man", r"/man\d/"),
    "perl-man": Documents("mandoc", "perl-doc", r"/man\d/"),
    "freebsd-mdoc": Documents("mandoc", "freebsd-manpages", r"/man\d/"),
    "doom-org": Documents("Emacs", "doomemacs/doomemacs@c2ff579", r"\.org$"),
    "spacemacs-org": Documents("Emacs", "syl20bnr/spacemacs@8744ec9", r"\.org$"),
    "typst-typ": Documents("Typst", "typst/typst@a51e028", r"^docs/content/.*\.typ$"),
    "tinymist-typ": Documents("Typst", "Myriad-Dreamin/tinymist@aabac3b", r"^docs/.*\.typ$"),
    "mersive-flare": Documents("pandoc, HTML", "Mersive-Technologies/MersiveDocPortal@7d17f80", r"\.htm$"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("cache", type=Path)
    parser.add_argument("sets", nargs="*", default=list(SETS), help=" ".join(SETS))
    parser.add_argument("--paragraphs", type=int, default=400, help="how many to sample from each set")
    parser.add_argument("--per-file", type=int, default=20, help="the most to sample from one file")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_intermixed_args()
    for name in options.sets:
        folder = lay_out(options.cache.resolve(), name)
        sampled = missed = 0
        for path, paragraph in sample(folder, SETS[name], options.per_file, random.Random(options.seed)):
            faults = [fault for piece in pieces(paragraph) if (fault := miss(options.binary, piece, path))]
            sampled, missed = sampled + 1, missed + bool(faults)
            if faults:
                print(f"  {path.relative_to(folder)}{faults[0]}")
            if sampled == options.paragraphs:
                break
        print(f"{name}: {sampled - missed} of {sampled} found ({1 - missed / max(sampled, 1):.2%})", flush=True)


def sample(folder: Path, documents: Documents, per_file: int, rng: random.Random) -> Iterator[tuple[Path, str]]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    rng.shuffle(paths)
    for path in paths:
        rendered = folder.with_suffix(".rendered") / f"{path.relative_to(folder)}.json"
        if not rendered.exists():
            rendered.parent.mkdir(parents=True, exist_ok=True)
            rendered.write_text(json.dumps(paragraphs(RENDERERS[documents.renderer], path)))
        found: list[str] = json.loads(rendered.read_text())
        long = [text for text in found if sum(len(piece.split()) for piece in pieces(text)) >= MIN_WORDS]
        yield from ((path, text) for text in rng.sample(long, min(per_file, len(long))))


def pieces(paragraph: str) -> list[str]:
    """The paragraph without the tool's additions, the parts of words that touch one, or an item's number."""
    parts = re.split(rf"\S*{ADDED}\S*|^\d+\.", paragraph)
    return [part for part in parts if len(re.findall(r"\w+", part)) >= MIN_PIECE_WORDS]


def miss(binary: Path, text: str, path: Path) -> str | None:
    """Where the nearest text is and how it differs, unless `text` is found with no edits."""
    with tempfile.NamedTemporaryFile("w", suffix=".txt") as pattern:
        # The full stop keeps the first word from passing for a list's marker.
        pattern.write(f". {text}")
        pattern.flush()
        command = [str(binary), "find", "--from", pattern.name, "--format=json", "--threads=1", str(path)]
        if subprocess.run([*command, "--max-edits=0"], capture_output=True, check=False).returncode == 0:
            return None
        result = subprocess.run([*command, "--similarity=60"], capture_output=True, check=False).stdout
    for match in json.loads(result or "{}").get("matches", []):
        return f":{match['start']['line']}: {json.dumps(match['changes'], ensure_ascii=False)[:300]}"
    return f": nothing like {text[:200]!r}"


def lay_out(cache: Path, name: str) -> Path:
    documents = SETS[name]

    def files() -> corpora.Files:
        with tempfile.TemporaryDirectory() as scratch:
            root = download(documents.origin, Path(scratch))
            for path in sorted(path for path in root.rglob("*") if path.is_file() and not path.is_symlink()):
                relative = str(path.relative_to(root)).removesuffix(".gz")
                if re.search(documents.paths, relative):
                    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
                    yield Path(re.sub(r"\.txt$", documents.extension, relative)), data

    return corpora.folder(cache / name, files)


def download(origin: str, scratch: Path) -> Path:
    root = scratch / "files"
    repository, _, commit = origin.partition("@")
    if commit:
        subprocess.run(
            ["git", "clone", "-q", "--filter=blob:none", f"https://github.com/{repository}", root], check=True
        )
        subprocess.run(["git", "checkout", "-q", commit], cwd=root, check=True)
    else:
        subprocess.run(["apt-get", "-qq", "download", origin], cwd=scratch, check=True)
        subprocess.run(["dpkg-deb", "--extract", *scratch.glob("*.deb"), root], check=True)
    return root


if __name__ == "__main__":
    main()
