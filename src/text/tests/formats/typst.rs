//! What is read and left out in Typst.

use crate::text::Format;
use crate::text::tests::check;

#[test]
fn markup() {
    check(
        Format::Typst,
        &[
            (
                "== A <no>\nb\n- c\n  d\n2. e\n/ F: g\nh",
                "A | b | c d | e | F | g | h",
            ),
            (
                "_a_ snake_case \\_b c~d @no. @no[e] /* no /* no */ no */ f // no",
                "a snake_case _b c d e f",
            ),
            (
                "See https://a.io/b_c_#d now or later",
                "See https a.io b_c_ d now or later",
            ),
            (
                "a\n```sh\nb\n```\n$ c $ d $e$ ```rs f```",
                "a | Code(b) | Code(c) | d e f",
            ),
        ],
    );
}

#[test]
fn code() {
    check(
        Format::Typst,
        &[
            (
                "#set text(\n  font: \"No\",\n)\n#show raw: it => no(it)\n#import \"no\": no; a",
                "a",
            ),
            (
                "a #text(fill: red)[b]#h(1em)c #kbd(\"d\") #raw(\"e\", lang: \"no\") #cite(<no>).",
                "a b c d e",
            ),
            (
                "#term[A] is #link(\"b.io\") or #conf.name",
                "A is b.io or name",
            ),
            (
                "#figure(image(\"no.png\"), caption: [A])\n#note[b]\n#note[c]",
                "A | b | c",
            ),
            (
                "#table(columns: 2, table.header([A], [B]), [c], `d`) e",
                "A | B | c | d | e",
            ),
            (
                "a #context if no() == 1 [b] else [c] d\n\n#for no in (1, 2) { [e] } f",
                "a b c d | e | f",
            ),
            (
                "#let f(x) = { panic(\"No such thing can be made\"); [a] }\nb",
                "a | b",
            ),
            (
                "#show: paper.with(abstract: \"We boil water in a kettle\", font: \"No\")",
                "We boil water in a kettle",
            ),
        ],
    );
}
