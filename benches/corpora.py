"""The inputs of the benchmarks: real manuals from Debian's packages, and texts made from them."""

import gzip
import random
import re
import shutil
import string
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Manual:
    package: str
    folder: str
    ending: str
    left_out: str = "no such folder"


MANUALS = {
    "linux-rst": Manual("linux-doc-6.1", "Documentation", ".rst", left_out="translations"),
    "python-rst": Manual("python3.11-doc", "_sources", ".rst"),
    "node-md": Manual("nodejs-doc", "api", ".md"),
    "docker-md": Manual("docker-doc", "docker-doc", ".md"),
    "postgres-html": Manual("postgresql-doc-15", "html", ".html"),
}

Files = Iterator[tuple[Path, bytes]]


def manual(cache: Path, name: str) -> Path:
    """Unpacks a manual without installing its package."""
    wanted = MANUALS[name]

    def files() -> Files:
        scratch = cache / f"{name}.deb"
        scratch.mkdir(parents=True, exist_ok=True)
        subprocess.run(["apt-get", "-qq", "download", wanted.package], cwd=scratch, check=True)
        subprocess.run(["dpkg-deb", "--extract", *scratch.glob("*.deb"), scratch], check=True)
        root = min((p for p in (scratch / "usr/share/doc").rglob(wanted.folder) if not p.is_symlink()), key=str)
        for path in sorted(p for p in root.rglob("*") if p.is_file() and not p.is_symlink()):
            relative = Path(str(path.relative_to(root)).removesuffix(".gz").removesuffix(".txt"))
            if relative.suffix == wanted.ending and relative.parts[0] != wanted.left_out:
                packed = path.read_bytes()
                yield relative, gzip.decompress(packed) if path.suffix == ".gz" else packed
        shutil.rmtree(scratch)

    return folder(cache / name, files)


def tenfold_distinct(cache: Path, sources: list[Path]) -> Path:
    """Ten copies in ten substitution ciphers: each repeats itself as the original does, but no other."""

    def files() -> Files:
        for shift in range(10):
            lower, upper = string.ascii_lowercase, string.ascii_uppercase
            shifted = lower[shift:] + lower[:shift] + upper[shift:] + upper[:shift]
            cipher = bytes.maketrans((lower + upper).encode(), shifted.encode())
            # Directive and role names stay as they are, so that the markup reads the same.
            markup = re.compile(rb"(\.\. [\w:-]+::|:[\w:-]+:|https?://)")
            for path, text in contents(sources):
                parts = markup.split(text)
                parts[::2] = [part.translate(cipher) for part in parts[::2]]
                yield f"copy-{shift}" / path, b"".join(parts)

    return folder(cache / "tenfold-distinct", files)


def tenfold_edited(cache: Path, sources: list[Path]) -> Path:
    """Ten versions, each made from the one before by replacing a word in two hundred."""

    def files() -> Files:
        rng = random.Random(1)
        for path, text in contents(sources):
            parts = text.split(b" ")
            words = [number for number, part in enumerate(parts) if part.isalpha()]
            for version in range(10):
                yield f"edition-{version}" / path, b" ".join(parts)
                for number in rng.sample(words, len(words) // 200):
                    parts[number] = parts[rng.choice(words)]

    return folder(cache / "tenfold-edited", files)


def hostile(cache: Path) -> dict[str, Path]:
    """Inputs that make naive clone detectors run out of time or memory."""

    def sentences(rng: random.Random, words: int) -> list[str]:
        return [f"w{int(rng.paretovariate(0.3)) % 20_000}{'.' * (n % 12 == 11)}" for n in range(words)]

    def edited(rng: random.Random, words: list[str], rate: float) -> bytes:
        return " ".join(f"e{rng.randrange(10**6)}" if rng.random() < rate else word for word in words).encode()

    def one(name: str, text: Callable[[], bytes]) -> Callable[[], Files]:
        return lambda: iter([(Path(name), text())])

    def template(rate: float) -> Callable[[], Files]:
        rng = random.Random(2)
        words = sentences(rng, 300)
        return lambda: ((Path(f"{n}.md"), edited(rng, words, rate)) for n in range(5000))

    def long_lines() -> Files:
        rng = random.Random(3)
        words = [f"w{rng.randrange(100_000)}" for _ in range(1_450_000)]
        yield from ((Path(name), edited(rng, words, 0.01)) for name in ("a.md", "b.md"))

    def nested() -> Files:
        deep = 200_000
        yield Path("quotes.md"), b"> " * deep + b"text"
        yield Path("brackets.md"), b"[*" * deep + b"text" + b"*]" * deep
        yield Path("tags.html"), b"<div>" * deep + b"text" + b"</div>" * deep
        yield Path("tags.dita"), b"<topic>" + b"<p>" * deep + b"text"
        yield Path("groups.tex"), b"\\emph{" * deep + b"text" + b"}" * deep

    sentence = b"The same sentence stands here again and again without any change at all. "
    cases = {
        "one word 500,000 times": one("word.md", lambda: b"word " * 500_000),
        "one sentence 20,000 times": one("sentence.md", lambda: sentence * 20_000),
        "5,000 edits of a template, 3% of words": template(0.03),
        "5,000 edits of a template, 12% of words": template(0.12),
        "5,000 edits of a template, 30% of words": template(0.30),
        "a 10 MB line and an edited copy": long_lines,
        "markup nested 200,000 deep": nested,
        "10 MB of random bytes": one("random.md", lambda: random.Random(4).randbytes(10_000_000)),
        "100,000 tiny files": lambda: ((Path(f"{n % 100}/{n}.md"), b"Note %d.\n" % n) for n in range(100_000)),
    }
    return {name: folder(cache / "hostile" / re.sub(r"\W+", "-", name), files) for name, files in cases.items()}


def contents(sources: list[Path]) -> Files:
    for source in sources:
        for path in sorted(p for p in source.rglob("*") if p.is_file()):
            yield path.relative_to(source.parent), path.read_bytes()


def folder(target: Path, files: Callable[[], Files]) -> Path:
    """Writes `files` once. The folder gets its name last, so an interrupted run leaves no half of one."""
    if not target.exists():
        partial = target.with_name(target.name + ".partial")
        for relative, text in files():
            (partial / relative).parent.mkdir(parents=True, exist_ok=True)
            (partial / relative).write_bytes(text)
        partial.rename(target)
    return target
