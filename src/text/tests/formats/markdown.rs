//! What is read and left out in Markdown and MDX.

use crate::text::Format;
use crate::text::tests::check;

#[test]
fn markdown() {
    check(
        Format::Markdown,
        &[
            (
                "# Title {#id}\nOne\n\n3. a\n4. b\n   - [x] c",
                "Title | One | a | b | c",
            ),
            ("| A | B |\n|---|---|\n| c \\| d | e |", "A | B | c d | e"),
            (
                "a[^n] ![alt](i.png) [b][r]\n\n[r]: http://x \"T\"\n[^n]: Note",
                "a b | Note",
            ),
            ("---\ntitle: T\n\ntags: [a]\n---\nText", "Text"),
            ("+++\ntitle = 'T'\n+++\nText", "Text"),
            ("---\nText after a rule\n\n---\n", "Text after a rule"),
            (
                "```sh\nls {{ a }}\n\ncd\n```\n\n    more\n\nText",
                "Code(ls a cd) | Code(more) | Text",
            ),
            (
                "<!-- a\n\nb -->\n<table><tr><td>c</td><td>d</td></table>\n\ne<br>f.</br>G",
                "c | d | e f G",
            ),
            (
                "The <footer> and <title> tags\n\nNext",
                "The | Noise(and tags) | Next",
            ),
            ("> [!NOTE]\n> Noted", "Noted"),
            ("See [it][elsewhere] and a[i][j]", "See it and a i j"),
            (
                "$$\n\\frac{a}{b}\n$$\nCosts\n\n$$ or more",
                "Code(frac a b) | Costs | or more",
            ),
            (
                "<details>\n<summary>Head</summary>\n\n[One](no)\n</details>\n_Two_",
                "Head | One | Two",
            ),
            ("Term\n:   Meaning\n\n    More", "Term | Meaning | More"),
        ],
    );
}

#[test]
fn markdown_dialects() {
    check(
        Format::Markdown,
        &[
            (
                "!!! note \"Head\"\n    One\n    two\n\n        code\n\n    Three\n\nOut",
                "Head | One two | Code(code) | Three | Out",
            ),
            (
                "=== \"Tab\"\n\n    ???+ tip\n\n        One\n\n    ```\n    code\n    ```",
                "Tab | One | Code(code)",
            ),
            (
                "1.  Item\n\n    !!! note\n\n        One\n\n    Two",
                "Item | One | Two",
            ),
            ("!!! note\n\n\tTabbed", "Tabbed"),
            (
                "<div markdown>\n  [One](no){ width=\"3\" } :material-check: a:b: c\n</div>",
                "One a:b c",
            ),
            (
                "*[API]: No\n\n{!no.md!}\n\n[[_TOC_]]\n\n:::image source=\"no\":::\nYes",
                "Yes",
            ),
            (
                "```admonish tip\nOne\n```\n```{versionadded} 1.2\nTwo\n```",
                "One | Two",
            ),
            (
                ":::tip[Head]\n\n    One\n\n:::\nOut\n::: {.note}\nTwo\n:::",
                "Head | One | Out | Two",
            ),
            (
                "````{note} Head\n:class: a\n\nOne\n```{code-block} c\nint\n```\n````\nOut",
                "Head | One | Code(int) | Out",
            ),
            (
                "```{toctree}\na\n```\n(label)=\n% comment\n```{r}\nx\n```",
                "Code(x)",
            ),
            (
                "See {ref}`the guide <label>` and {py:func}`~a.b`.",
                "See the guide and b",
            ),
            (
                "{{< note a=\"b\" >}}\nOne [two]({{< ref \"x\" >}})\n{{< /note >}}",
                "One two",
            ),
            (
                "{% include a.html\n   b=\"c\" %}\nOne {{ site.x }} `{{ y }}`\n{: .note }",
                "One y",
            ),
            (
                "{% comment %}\nNo\n\nno\n{% endcomment %}\n{{#include a.rs}}\nYes",
                "Yes",
            ),
            (
                "{{< highlight go >}}\nfunc\n{{< /highlight >}}\nOut",
                "Code(func) | Out",
            ),
            ("> <!-- open\n\n{{< ref a >}} Yes\n\nA --> B", "Yes | A B"),
            (
                "<!--\nNo\n\n{{< highlight go >}}\nfunc\n{{< /highlight >}}\n-->\n\nOut",
                "Out",
            ),
            (
                "import Tabs from '@theme/Tabs';\n\nimport the data first",
                "import the data first",
            ),
            (
                "A {string} and {{ unclosed\n\nlater }}",
                "A string and unclosed | later",
            ),
        ],
    );
    check(
        Format::Mdx,
        &[
            (
                "import {A,\n  B} from 'a'\nexport const c = 1\n\nText {c} {/* no\n\nno */} more",
                "Text more",
            ),
            (
                "<Tabs\n  values={[{a: 'b>'}]}>\n    <Tab label=\"x\">\n        One *two*\n    </Tab>\n</Tabs>",
                "One two",
            ),
            (
                "<div>\n_One_ [two](no)\n</div>\n<p>[Three](no)</p>",
                "One two | Three",
            ),
            (
                "export function A() {\n  no();\n\n  no();\n\n}\n\nText",
                "Text",
            ),
            ("<div style={{a: 1}}>\n\n      Deep\n\n</div>", "Deep"),
        ],
    );
}

#[test]
fn code_and_settings_are_not_prose() {
    check(
        Format::Markdown,
        &[
            (
                "{{< code-toggle file=a >}}\nb = 1\n\n[c]\n{{< /code-toggle >}}\nOut",
                "Code(b 1 c) | Out",
            ),
            (
                "- In\n  {% codeblock lang:c %}\n  int\n  {% endcodeblock %}\n- Out",
                "In | Code(int) | Out",
            ),
            (
                "<CodeBlock\n  language=\"sh\">\n{`ls\n\ncd`}\n</CodeBlock> Out",
                "Code(ls cd) | Out",
            ),
            ("<code-block>\na\n\nb\n</code-block>", "Code(a b)"),
            (
                "{{< code file=a >}}\nOne\n{{< code >}}\nb\n{{< /code >}}",
                "One | Code(b)",
            ),
            (
                "{% code %}\n```\na\n```\nOne\n{% endcode %}",
                "Code(a) | One",
            ),
            ("<CodeGroup>\nOne\n</CodeGroup>", "One"),
            (
                "::: a.b\n    options:\n      c: d\n\n      e: f\n\nOut\n\n::: g_h.i\nMore",
                "Out | More",
            ),
            ("::: tip\n    Kept: it\n:::", "Kept it"),
            ("{ \"title\": \"No\" }\nOut", "Out"),
            ("---json\n{\n\"title\": \"No\"\n}\n---\nOut", "Out"),
        ],
    );
}

#[test]
fn a_stray_brace_in_mdx_hides_no_paragraph() {
    check(
        Format::Mdx,
        &[("Open \"{{\" a\n\nb\n\nClose \"}}\"", "Open a | b | Close")],
    );
}

#[test]
fn some_fences_hold_prose() {
    check(
        Format::Markdown,
        &[
            (
                "```mdx-code-block\nimport {\n  A,\n} from 'a'\n```\n````mdx-code-block\n<A>\n\nOne {no}\n```\nb\n```\n</A>\n````\n{c}",
                "One | Code(b) | c",
            ),
            ("```ad-note\nOne\n```\n```warning\nTwo\n```", "One | Two"),
            (
                "> ```{eval-rst}\n> .. note:: One :ref:`two <no>`\n>\n>    Three\n> ```\nOut",
                "One two | Three | Out",
            ),
            ("```markdown\nShown\n```", "Code(Shown)"),
        ],
    );
}

#[test]
fn inline_syntax_of_wikis_and_mkdocs_adds_no_words() {
    check(
        Format::Markdown,
        &[
            (
                "[[No#no|One]]s [[Two]] ![[no.png|100]] [[3]](no) [[ -f a ]]",
                "Ones Two 3 f a",
            ),
            ("| A |\n|---|\n| [[No\\|One]] |", "A | One"),
            (
                "One %%no no%% two ^no-1\n\n%%\nno\n\nno\n%%\n\n%%NAME%%",
                "One two | NAME",
            ),
            (
                "> [!faq]- Head\n> Body\n\n> [!tip] Two\n> More",
                "Head | Body | Two | More",
            ),
            (
                "__a__{ title=\"no no\" } `#!py b` {>>no<<} [:material-no: c](no)",
                "a b c",
            ),
            (
                "# Head { data-label=\"no\" }\nOne {a=b}\n{style=\"note\"}",
                "Head | One a b",
            ),
        ],
    );
}
