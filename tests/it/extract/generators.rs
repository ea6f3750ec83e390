//! What is written for each generator, and what each cannot do.

use super::{MKDOCS, TEXT, extract, reasons, refused, site};

#[test]
fn sphinx_gets_paths_from_its_root_where_the_folders_differ() {
    let project = site(&[
        (
            "docs/conf.py",
            "exclude_patterns = [\n  '_parts/**',  # it's 'a.rst'\n]\n",
        ),
        ("docs/a.rst", "@ :doc:`setup`::\n\n   run it\n"),
        (
            "docs/x/b.rst",
            "- @ :doc:`../setup`::\n\n     run it\n- Next.\n",
        ),
    ]);
    refused(
        &project,
        "docs/a.rst:1 --to docs/parts/s.rst",
        "add \"parts\" to exclude_patterns",
    );
    extract(
        &project,
        "docs/a.rst:1 --to docs/_parts/s.rst",
        &[
            ("docs/_parts/s.rst", "@ :doc:`/setup`::\n\n   run it\n"),
            ("docs/a.rst", ".. include:: _parts/s.rst\n"),
            ("docs/x/b.rst", "- .. include:: ../_parts/s.rst\n- Next.\n"),
        ],
    );
}

#[test]
fn restructured_text_keeps_what_an_include_would_break() {
    let project = site(&[
        ("a.rst", "@\n"),
        ("b.rst", "@\n"),
        ("c-quote.rst", "@\n\n   A quotation.\n"),
        ("d-argument.rst", ".. versionadded:: 1.0\n   @\n"),
        ("e-unknown.rst", ".. poem::\n\n   @\n"),
    ]);
    assert_eq!(
        reasons(&extract(&project, "a.rst:1", &[])),
        [
            "the indented text after it belongs to it",
            "it is in `versionadded`, where an include may be read as text",
            "it is in `poem`, where an include may be read as text",
        ]
    );
    let project = site(&[
        ("a.rst", "- @\n- Two.\n- Ours.\n"),
        ("b.rst", "- @\n- Two.\n- Theirs.\n"),
    ]);
    refused(&project, "a.rst:1-3", "a part of a list");
}

#[test]
fn the_underline_of_a_heading_stays_with_it() {
    let page = "Title\n=====\n\n@\n";
    let project = site(&[("a.rst", page), ("b.rst", page)]);
    extract(
        &project,
        "a.rst:2-5 --to s.inc",
        &[("b.rst", "Title\n=====\n\n.. include:: s.inc\n")],
    );
}

#[test]
fn myst_takes_a_fence_that_does_not_close_the_note() {
    let project = site(&[
        ("conf.py", "extensions = ['myst_parser']\n"),
        ("a.md", "@\n"),
        ("b.md", "```{note}\n@\n```\n"),
    ]);
    extract(
        &project,
        "a.md:1 --to s.inc",
        &[
            ("a.md", "```{include} s.inc\n```\n"),
            ("b.md", "```{note}\n~~~{include} s.inc\n~~~\n```\n"),
        ],
    );
}

#[test]
fn mkdocs_follows_its_base_path_and_what_it_inherits() {
    let project = site(&[
        (
            "mkdocs.yml",
            "INHERIT: base.yml\ndocs_dir: pages\nexclude_docs: |\n  parts/\n",
        ),
        (
            "base.yml",
            "markdown_extensions:\n  pymdownx.emoji:\n    emoji_index: !!python/name:a.b\n  pymdownx.snippets:\n    base_path: !relative $docs_dir\n",
        ),
        ("pages/a.md", "@\n"),
        ("pages/b.md", "@\n"),
    ]);
    refused(
        &project,
        "pages/a.md:1 --to parts/s.md",
        "Add \"parts\" to base_path",
    );
    extract(
        &project,
        "pages/a.md:1 --to pages/parts/s.md",
        &[("pages/b.md", "--8<-- \"parts/s.md\"\n")],
    );
}

#[test]
fn mkdocs_keeps_macros_in_the_page() {
    let config = format!("{}plugins: [search, macros]\n", MKDOCS.1);
    let page = "@ {{ version }}\n";
    let project = site(&[
        ("mkdocs.yml", &config),
        ("docs/a.md", page),
        ("docs/b.md", page),
    ]);
    refused(&project, "docs/a.md:1", "which macros may expand");
}

#[test]
fn mdbook_can_indent_only_a_paragraph() {
    let project = site(&[
        ("book.toml", ""),
        ("src/a.md", "@\n\n```sh\nrun\n```\n"),
        (
            "src/x/b.md",
            "1. Do it.\n\n   @\n\n   ```sh\n   run\n   ```\n",
        ),
    ]);
    refused(
        &project,
        "src/a.md:1-6",
        "mdBook indents only the first line",
    );
    extract(
        &project,
        "src/a.md:1 --to src/s.md",
        &[(
            "src/x/b.md",
            "1. Do it.\n\n   {{#include ../s.md}}\n\n   ```sh\n   run\n   ```\n",
        )],
    );
}

#[test]
fn hugo_calls_the_shortcode_that_the_project_has() {
    for (template, to, call, shared) in [
        (
            "{{ readFile (.Get 0) | safeHTML }}",
            "parts/s.md",
            "{{% reuse \"parts/s.md\" %}}\n",
            "@\n",
        ),
        (
            "{{/* \"a\" */}}{{ $f := printf \"parts/%s.md\" (.Get \"file\") }}{{ readFile $f | markdownify }}",
            "parts/s.md",
            "{{< reuse file=\"s\" >}}\n",
            "@\n",
        ),
        (
            "{{ with site.GetPage (.Get 0) }}{{ .RenderShortcodes }}{{ end }}",
            "content/s.md",
            "{{% reuse \"/s.md\" %}}\n",
            "---\nheadless: true\n---\n\n@\n",
        ),
    ] {
        let project = site(&[
            ("hugo.yaml", "theme: plain\n"),
            ("themes/plain/layouts/shortcodes/reuse.html", template),
            (
                "layouts/shortcodes/code.html",
                "<pre>{{ readFile (.Get 0) }}</pre>",
            ),
            ("content/a.md", "@\n"),
            ("content/b.md", "@\n"),
        ]);
        refused(
            &project,
            "content/a.md:1 --to content/new/s.md",
            "cannot be the shared file",
        );
        extract(
            &project,
            &format!("content/a.md:1 --to {to}"),
            &[("content/b.md", call), (to, shared)],
        );
    }
}

#[test]
fn a_docusaurus_partial_takes_along_its_imports_and_definitions() {
    let page = |up: &str| {
        format!(
            "---\ndescription: A\n---\n\nimport Box from '@theme/Box';\n\n@ [A]({up}a.md#x) [B][b] <Box />\n\n[b]: {up}b.md\n"
        )
    };
    let project = site(&[
        ("docusaurus.config.js", ""),
        ("docs/a.md", &page("./")),
        ("docs/x/b.mdx", &page("../")),
    ]);
    refused(
        &project,
        "docs/a.md:7 --to docs/retry.mdx",
        "a page of its own",
    );
    extract(
        &project,
        "docs/a.md:7 --to docs/_parts/deep/retry-rules.mdx",
        &[
            (
                "docs/_parts/deep/retry-rules.mdx",
                "import Box from '@theme/Box';\n\n@ [A](../../a.md#x) [B][b] <Box />\n\n[b]: ../../b.md\n",
            ),
            (
                "docs/x/b.mdx",
                "---\ndescription: A\n---\n\nimport Box from '@theme/Box';\nimport RetryRules from '../_parts/deep/retry-rules.mdx';\n\n<RetryRules />\n\n[b]: ../b.md\n",
            ),
        ],
    );
}

#[test]
fn mdx_keeps_in_the_page_what_only_the_page_has() {
    for (page, lines, words) in [
        ("@[^a]\n\n[^a]: A note.\n", "1", "a footnote"),
        (
            "@ {frontMatter.title}\n",
            "1",
            "`frontMatter`, which only its page has",
        ),
        ("@\n\n## Part\n\nMore.\n", "1-6", "a heading"),
        (
            "@\n\n<Tab>\n\nMore.\n\nLast.\n\n</Tab>\n",
            "1-6",
            "reaches beyond it",
        ),
    ] {
        refused(
            &site(&[("a.mdx", page), ("b.mdx", page)]),
            &format!("a.mdx:{lines}"),
            words,
        );
    }
}

#[test]
fn antora_names_a_partial_by_its_module() {
    let project = site(&[
        ("antora.yml", "name: a\n"),
        ("modules/ROOT/pages/a.adoc", "= A\n\n[NOTE]\n@\n"),
        ("modules/more/pages/b.adoc", ". Step.\n+\n[NOTE]\n@\n"),
        ("modules/more/pages/c.adoc", "[TIP]\n@\n"),
    ]);
    let at = "modules/ROOT/pages/a.adoc:4 --to modules/ROOT";
    refused(&project, &format!("{at}/pages/s.adoc"), "`partials`");
    extract(
        &project,
        &format!("{at}/partials/s.adoc"),
        &[
            ("modules/ROOT/partials/s.adoc", "[NOTE]\n@\n"),
            (
                "modules/ROOT/pages/a.adoc",
                "= A\n\ninclude::partial$s.adoc[]\n",
            ),
            (
                "modules/more/pages/b.adoc",
                ". Step.\n+\ninclude::ROOT:partial$s.adoc[]\n",
            ),
            ("modules/more/pages/c.adoc", "[TIP]\n@\n"),
        ],
    );
}

#[test]
fn latex_paths_start_from_the_main_file() {
    let project = site(&[
        (
            "main.tex",
            "\\documentclass{book}\n\\begin{document}\n\n@\n\n\\input{parts/a}\n\\end{document}\n",
        ),
        ("parts/a.tex", "@\n\nMore.\n"),
        ("parts/stray.tex", "@\n"),
    ]);
    let result = extract(
        &project,
        "parts/a.tex:1 --to parts/s.tex",
        &[("parts/a.tex", "\\input{parts/s}\n\nMore.\n")],
    );
    assert!(reasons(&result)[0].starts_with("no main file includes"));
}

#[test]
fn dita_refers_to_each_element_and_keeps_its_id() {
    let topic = |id: &str, up: &str| {
        format!(
            "<topic id=\"t\"><title>T</title><body>\n<p{id}>{TEXT}</p>\n<ul><li><xref href=\"{up}c.dita\">See</xref></li></ul>\n</body></topic>\n"
        )
    };
    let project = site(&[
        ("a.dita", &topic("", "")),
        ("x/b.dita", &topic(" id=\"own\"", "../")),
    ]);
    extract(
        &project,
        "a.dita:2-4 --to parts/s.dita",
        &[(
            "x/b.dita",
            "<topic id=\"t\"><title>T</title><body>\n<p id=\"own\" conref=\"../parts/s.dita#s/p-1\"/>\n<ul conref=\"../parts/s.dita#s/ul-2\"><li/></ul>\n</body></topic>\n",
        )],
    );
    assert!(
        project
            .read("parts/s.dita")
            .contains("<ul id=\"ul-2\"><li><xref href=\"../c.dita\">")
    );
    project.write("new.dita", topic("", ""));
    assert_eq!(extract(&project, "new.dita:2", &[])["file"], "parts/s.dita");
}

#[test]
fn docbook_keeps_its_namespace_and_refuses_entities() {
    let page = |end: &str| {
        format!(
            "<article xmlns=\"http://docbook.org/ns/docbook\">\n<para>{TEXT}{end}</para>\n</article>\n"
        )
    };
    let project = site(&[("a.xml", &page("")), ("b.xml", &page(""))]);
    extract(
        &project,
        "a.xml:2 --to s.xml",
        &[
            (
                "s.xml",
                &format!(
                    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<para xmlns=\"http://docbook.org/ns/docbook\">{TEXT}</para>\n"
                ),
            ),
            (
                "b.xml",
                "<article xmlns=\"http://docbook.org/ns/docbook\">\n<xi:include xmlns:xi=\"http://www.w3.org/2001/XInclude\" href=\"s.xml\"/>\n</article>\n",
            ),
        ],
    );
    refused(
        &site(&[("a.xml", &page("&name;")), ("b.xml", &page("&name;"))]),
        "a.xml:2",
        "&name;",
    );
}

#[test]
fn text_that_is_read_in_metadata_tags_and_foreign_fences_stays_there() {
    let line = TEXT.replace('\n', " ");
    let myst = ("conf.py", "extensions = ['myst_parser']\n");
    for (extension, page, number, words) in [
        (
            "mdx",
            format!("---\ndescription: {line}\n---\n"),
            2,
            "metadata",
        ),
        (
            "mdx",
            format!("<Card\n  title=\"{line}\"\n/>\n"),
            2,
            "reaches beyond it",
        ),
        ("md.j2", line.clone(), 1, "not named like a page"),
    ] {
        let [a, b] = ["a", "b"].map(|it| format!("{it}.{extension}"));
        refused(
            &site(&[myst, (&a, &page), (&b, &page)]),
            &format!("{a}:{number}"),
            words,
        );
    }
    let project = site(&[
        myst,
        ("a.md", "@\n"),
        ("b.md", "```{eval-rst}\n@\n\nMore.\n```\n"),
    ]);
    refused(&project, "a.md:1", "read in its own way");
}

#[test]
fn an_old_hugo_site_hides_the_shared_page_in_its_own_way() {
    let project = site(&[
        ("config.toml", ""),
        (
            "layouts/shortcodes/include.html",
            "{{ (site.GetPage (.Get 0)).Content }}",
        ),
        (
            "content/parts/_index.md",
            "---\n_build:\n  render: never\n---\n",
        ),
        ("content/a.md", "@\n"),
        ("content/b.md", "@\n"),
    ]);
    let shared = "---\n_build:\n  render: never\n  list: never\n---\n\n@\n";
    extract(
        &project,
        "content/a.md:1 --to content/parts/s.md",
        &[("content/parts/s.md", shared)],
    );
}
