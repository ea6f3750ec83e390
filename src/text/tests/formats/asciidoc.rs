//! What is read and left out in AsciiDoc.

use crate::text::Format;
use crate::text::tests::check;

#[test]
fn asciidoc() {
    check(
        Format::AsciiDoc,
        &[
            (
                "= Title\nAuthor\n:name: One\n\n[[id]]\n== {name}\nRun\n----\nls\n----\nText",
                "Title | Author | One | Run | Code(ls) | Text",
            ),
            (
                "Old\n---\nText\n\n=== New\n\nMore\n~~~~",
                "Old | Text | New | More",
            ),
            (
                "One\n// no\nifdef::x[]\ntwo\nendif::[]\n\n////\nno\n////\ninclude::a.adoc[]",
                "One two",
            ),
            (
                "[source,c]\n----\nint\n\nx\n----\n\n literal\n\n[source]\nls",
                "Code(int x) | Code(literal) | Code(ls)",
            ),
            (
                ".Head\n[NOTE]\n====\nOne\n====\n\nTIP: Two",
                "Head | One | Two",
            ),
            ("* a\n  b\n** [x] c\n+\nd\n\n. e", "a b | c | d | e"),
            (
                "-a::\n--all::\n\n\tOne\n\ttwo\n\nb:: Three",
                "a | all | One two | b | Three",
            ),
            ("|===\n|a |b\n\n2+|c\nd a|e\n|===", "a | b | c d | e"),
            (
                "https://x.org[a,window=_blank] <<id,b>> <<c>> image:i.png[no] {url}/p[d] kbd:[e] and so on",
                "a b c d e and so on",
            ),
            (
                "linkgit:git-add[1] a[0] menu:File[Save] b.footnote:[c] (((no)))",
                "git add 1 a 0 File Save b | c",
            ),
            (
                "_a b_ snake_case_name [.role]#c# H~2~O +_d_+ ``e'' \"`f`\" {g}",
                "a b snake_case_name c H2O _d_ e f g",
            ),
            (
                "SYNOPSIS\n--------\n[verse]\ngit add\n\n++++\n<p>Raw</p>\n++++",
                "SYNOPSIS | Code(git add) | Raw",
            ),
        ],
    );
}

#[test]
fn a_cross_reference_shows_its_target_s_title() {
    check(
        Format::AsciiDoc,
        &[
            (
                ":p: Acme\n\n<<a>> xref:b[]\n\n[[a]]\n== Use `{p}`\n\n[#b.wide]\n.Sizes",
                "Use Acme Sizes | Use Acme | Sizes",
            ),
            (
                "== Side door\n\n[[a,Label]]\n<<_side_door>> <<a>>",
                "Side door | Side door Label",
            ),
            (
                "See <<_far_away>> and xref:guide/set-up.adoc[] or xref:a.adoc#b[]",
                "See far away and set up or b",
            ),
        ],
    );
}

#[test]
fn markup_works_between_backticks_unless_the_syntax_is_the_older() {
    check(
        Format::AsciiDoc,
        &[
            (
                ":a: b\n\n`{a}` `_c_` `&lt;d&gt;` `pass:[e]` `+{a} _f_+` `map:g[h]`",
                "b c d e a _f_ map:g h",
            ),
            (
                "`[a|b]` and `c left open `d` <<e,f>> or `g` <<h,i>>",
                "a b and c left open d f or g i",
            ),
            ("Old\n===\n\n`__a__`", "Old | __a__"),
        ],
    );
}
