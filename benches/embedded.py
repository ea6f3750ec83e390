#!/usr/bin/env python3
"""Measures how much of what a reference tool renders of embedded documentation is found with no edits.

Each kind needs its tool: rustdoc, javadoc, go, doxygen, jsdoc, or the Python packages docutils,
markdown-it-py and PyYAML.
"""

from __future__ import annotations

import argparse
import ast
import importlib
import json
import os
import random
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from html.parser import HTMLParser
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

SHORTEST = 10
BLOCKS = {"p", "li", "dd", "dt", "div", "td", "th", "pre", "ul", "ol", "table", "blockquote"}
BLOCKS |= {"h1", "h2", "h3", "h4", "h5", "h6", "caption", "section", "summary"}
VOID = {"br", "hr", "img", "input", "link", "meta", "wbr"}


class Paragraphs(HTMLParser):
    """The runs of text between block tags, inside an element of class `within` if one is given."""

    def __init__(self, within: str | None) -> None:
        super().__init__()
        self.within = within
        self.open: list[tuple[str, list[str]]] = []
        self.found = [""]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in VOID:
            self.found[-1] += " " * (tag != "wbr")
            return
        self.open.append((tag, (dict(attrs).get("class") or "").split()))
        self.found += [""] * (tag in BLOCKS)

    def handle_endtag(self, tag: str) -> None:
        while any(name == tag for name, _ in self.open) and self.open.pop()[0] != tag:
            pass
        self.found += [""] * (tag in BLOCKS)

    def handle_data(self, data: str) -> None:
        is_inside = self.within is None or any(self.within in it for _, it in self.open)
        if is_inside and not any(tag in ("pre", "style", "script") for tag, _ in self.open):
            self.found[-1] += data


def of_html(html: str, within: str | None = None) -> list[str]:
    parser = Paragraphs(within)
    parser.feed(html)
    return parser.found


def of_markdown(text: str) -> list[str]:
    markdown = importlib.import_module("markdown_it").MarkdownIt("commonmark").enable("table")
    return of_html(markdown.render(text))


def run(*command: str | Path, folder: Path, stdin: str = "") -> str:
    done = subprocess.run(command, cwd=folder, input=stdin, capture_output=True, text=True)
    return done.stdout


def rust(source: Path, scratch: Path) -> Iterator[str]:
    """`source` is the `src` folder of a crate that has no dependencies."""
    run("rustdoc", "--edition=2021", "-o", scratch, "lib.rs", folder=source)
    for page in sorted(scratch.rglob("*.html")):
        # The traits of the standard library bring their own text.
        own = re.split(r'<h2 id="(?:trait-impl|synthetic-impl|deref-methods)', page.read_text())[0]
        yield from of_html(own, "docblock")


def java(source: Path, scratch: Path) -> Iterator[str]:
    files = sorted(source.rglob("*.java"))
    flags = ["--ignore-source-errors", "-Xdoclint:none", "-nonavbar", "-noindex", "-notree"]
    run("javadoc", *flags, "-d", scratch, *files, folder=source)
    for page in sorted(scratch.rglob("*.html")):
        # It writes the text of a link to a member, and that of the methods of every enum.
        html = re.sub(r"<a [^>]*><code>.*?</code></a>", "<p>", page.read_text(), flags=re.DOTALL)
        yield from (it for it in of_html(html, "block") if "enum c" not in it)


def javascript(source: Path, scratch: Path) -> Iterator[str]:
    for doclet in json.loads(run("jsdoc", "--explain", "--recurse", ".", folder=source)):
        parts = [doclet, *doclet.get("params", []), *doclet.get("returns", [])]
        for text in (part.get("description") or "" for part in parts):
            # Its templates, and not its parser, turn these into links.
            text = re.sub(r"\{@link\w*\s+[^\s|}]+[\s|]+([^}]+)\}", r"\1", text)
            yield from of_markdown(re.sub(r"\{@link\w*\s+([^}]+)\}", r"\1", text))


def go(source: Path, scratch: Path) -> Iterator[str]:
    for package in sorted({file.parent for file in source.rglob("*.go")}):
        text = run("go", "doc", "-all", folder=package)
        for block in re.split(r"\n[A-Z]+\n", text, maxsplit=1)[-1].split("\n\n"):
            # It indents prose under a declaration by four spaces, and code by more.
            yield " ".join(re.findall(r"^    (\S.*)", block, re.MULTILINE))


def doxygen(source: Path, scratch: Path) -> Iterator[str]:
    settings = [f"OUTPUT_DIRECTORY={scratch}", "RECURSIVE=YES", "EXTRACT_ALL=YES"]
    settings += ["GENERATE_XML=YES", "GENERATE_HTML=NO", "GENERATE_LATEX=NO"]
    settings += ["FILE_PATTERNS=*.c *.h *.cpp *.hpp *.cs", "INHERIT_DOCS=NO"]
    run("doxygen", "-", folder=source, stdin="\n".join(settings))
    inline = {"bold", "computeroutput", "emphasis", "ref", "ulink"}
    for page in sorted((scratch / "xml").glob("*.xml")):
        for paragraph in ElementTree.parse(page).iter("para"):
            text = paragraph.text or ""
            for child in paragraph:
                text += "".join(child.itertext()) if child.tag in inline else "\0"
                text += child.tail or ""
            yield from text.split("\0")


def python(source: Path, scratch: Path) -> Iterator[str]:
    core = importlib.import_module("docutils.core")
    holders = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)
    for file in sorted(source.rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, holders) and (text := ast.get_docstring(node)):
                tree = core.publish_doctree(text, settings_overrides={"report_level": 5})
                # Without Sphinx, docutils knows neither its roles nor its directives.
                if not any(it.tagname == "problematic" for it in tree.findall()):
                    found = (it for it in tree.findall() if it.tagname == "paragraph")
                    yield from (it.astext() for it in found if it.parent.tagname != "system_message")


def notebook(source: Path, scratch: Path) -> Iterator[str]:
    for file in sorted(source.rglob("*.ipynb")):
        for cell in json.loads(file.read_bytes())["cells"]:
            if cell["cell_type"] == "markdown":
                # Jupyter hands formulae to MathJax.
                pieces = of_markdown("".join(cell["source"]))
                yield from (it for it in pieces if "$" not in it and "\\begin" not in it)


def openapi(source: Path, scratch: Path) -> Iterator[str]:
    def descriptions(node: Any) -> Iterator[str]:
        for key, value in node.items() if isinstance(node, dict) else enumerate(node):
            if isinstance(value, str) and key in ("description", "summary"):
                yield from of_markdown(value)
            elif isinstance(value, (dict, list)) and key not in ("example", "examples"):
                yield from descriptions(value)

    yaml = importlib.import_module("yaml")
    for file in sorted(source.iterdir()):
        load = json.loads if file.suffix == ".json" else yaml.safe_load
        yield from descriptions(load(file.read_text()))


KINDS: dict[str, Callable[[Path, Path], Iterator[str]]] = {
    render.__name__: render for render in (rust, java, javascript, go, doxygen, python, notebook, openapi)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("source", type=Path, help="a folder of files of that kind")
    parser.add_argument("--binary", default="target/release/twicetold", type=os.path.abspath)
    parser.add_argument("--sample", type=int, default=400)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    source = arguments.source.resolve()
    with tempfile.TemporaryDirectory() as name:
        rendered = (" ".join(it.split()) for it in KINDS[arguments.kind](source, Path(name)))
        paragraphs = sorted({it for it in rendered if len(re.findall(r"\w+", it)) >= SHORTEST})
        sample = random.Random(arguments.seed).sample(paragraphs, min(arguments.sample, len(paragraphs)))
        fragment, found = Path(name) / "fragment.txt", 0
        for paragraph in sample:
            # A mark before it keeps a number or a dash at its start from being a list's.
            fragment.write_text(f"“{paragraph}")
            find = ["find", "--from", str(fragment), "--comments", "--format", "json"]
            output = run(arguments.binary, *find, "--similarity", "60", folder=source)
            best = next(iter(json.loads(output)["matches"]), None)
            if best and best["edits"] == 0:
                found += 1
            elif best:
                changes = [(it["from"], it["to"]) for it in best["changes"]]
                print(f"{best['path']}:{best['start']['line']}: {changes}")
            else:
                print(f"not found: {paragraph}")
    print(f"{arguments.kind}: {found} of {len(sample)} found, among {len(paragraphs)} paragraphs")


if __name__ == "__main__":
    main()
