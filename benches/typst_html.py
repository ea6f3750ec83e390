"""Prints a Typst document as HTML: typst_html.py FILE

A project's own functions and packages are not at hand, so each name that Typst does not know is bound to a
function that shows its content. That leaves the markup, which is what the benchmark measures.
"""

import importlib
import re
import sys
import tempfile
from pathlib import Path

PRELUDE = """#let added = html.elem("span", attrs: (class: "added"))[.]
#let shown(..all) = { let it = all.pos().filter(it => type(it) == content); if it == () { added } else { it.join(" ") } }
#show ref: it => if type(it.supplement) == content { it.supplement } else { added }
#set figure(numbering: none)
#show link: it => it.body
#let image(..all) = none
"""


def main() -> None:
    typst = importlib.import_module("typst")
    source = Path(sys.argv[1]).read_text()
    source = re.sub(r"(?m)^#(import|include|show:)(.*\(\n[\s\S]*?^\)|.*)", "", source)
    with tempfile.TemporaryDirectory() as folder:
        page, prelude = Path(folder, "page.typ"), PRELUDE
        for _ in range(40):
            page.write_text(prelude + source)
            try:
                sys.stdout.buffer.write(typst.compile(page, format="html", ignore_system_fonts=True))
                return
            except RuntimeError as error:
                unknown = re.search(r"unknown variable: ([\w-]+)", str(error))
                if not unknown:
                    sys.exit(str(error))
                is_called = re.search(rf"\b{unknown[1]}[(\[.]", source)
                prelude += f"#let {unknown[1]} = {'shown' if is_called else 'added'}\n"


if __name__ == "__main__":
    main()
