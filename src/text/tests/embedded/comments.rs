//! Which comments each language has read, and what of them.

use crate::text::Format;
use crate::text::tests::check;

#[test]
fn rust() {
    check(
        Format::Rust,
        &[
            (
                "//! a\n/// b\n/// c\nfn f() {} // no\n//// no\n/* no */ /** d */ /*** no */ /**/",
                "a | b c | d",
            ),
            (
                "let a = \"\n/// no\n\\\"\"; let b = r##\"\"#\n/// no\n\"##;\n/// yes",
                "yes",
            ),
            ("fn f<'a>(b: &'a str) { '\"'; '\\''; }\n/// yes", "yes"),
            ("/* /* a */\n/// no\n*/\n/// yes", "yes"),
            (
                "/// ```\n#[doc = \"a\"]\n/// b\n/// ```\n/// c",
                "Code(b) | c",
            ),
            (
                "/// See [`A`] and [b][c].\n///\n/// [`A`]: crate::A",
                "See A and b",
            ),
            (
                "/// ```\n/// open\nfn a() {}\n/// prose\nfn b() {}",
                "Code(open) | prose",
            ),
            (
                "// twicetold:off\n/// a\nfn a() {}\n// twicetold:on\n/// b",
                "Ignored(a) | b",
            ),
            (
                "/// <!-- twicetold:ignore-next -->\n/// a\n///\n/// b",
                "Ignored(a) | b",
            ),
            ("let a = \"// twicetold:off\";\n/// b", "b"),
        ],
    );
}

#[test]
fn python() {
    check(
        Format::Python,
        &[
            (
                "#!/bin/python\n'''a'''\nclass B:\n    \"b\"\n    async def c(\n        d='\"\"\"',\n    ) -> E:  # no\n        r\"\"\"c\"\"\"",
                "a | b | c",
            ),
            (
                "import a\n\"\"\"no\"\"\"\nb = \"\"\"no\"\"\"\ndef c():\n    d = 1\n    \"\"\"no\"\"\"\n    if d:\n        '''no'''",
                "",
            ),
            (
                "def a():\n    f'''no'''\ndef b():\n    '''no'''.strip()\ndef c():\n    b'no'",
                "",
            ),
            (
                "class A:\n    b: int = 1\n    \"\"\"b\"\"\"\n    #: c\n    #: d\n    e = 2  # no",
                "b | c d",
            ),
            ("\"\"\"\\\nIt\\'s caf\\xe9 \\\\d\"\"\"", "It's café d"),
            (
                "'''a\n\n>>> b\nc\n\nd::\n\n    e\n'''",
                "a | Code(b c) | d | Code(e)",
            ),
            ("'''a [b](no)\n\n```\nc\n```\n'''", "a b | Code(c)"),
            (
                "'''a\n\n:param int no: b\n    c\n:type no: no\n:returns: :class:`d`\n'''",
                "a | b c | d",
            ),
            (
                "'''a\n\nArgs:\n    no (Dict[no, no]): b\n        c: d\n    *no: e\n\nReturns:\n    f g: h\n\nExample:\n    i()\n\nj'''",
                "a | b c d | e | f g h | Code(i) | j",
            ),
            (
                "'''a\n\nParameters\n----------\nno : no, optional\n    b\n    c\nno, no\n    d\n\nNotes\n-----\ne\n'''",
                "a | b c | d | e",
            ),
        ],
    );
}

#[test]
fn java() {
    check(
        Format::Java,
        &[
            (
                "/**\n * a {@code List<b>} {@literal c&d}\n * <p>e\n * @param no f\n *     g\n * @throws NoSuch h\n * @since 9\n * @return i\n */",
                "a List b c d | e | f g | h | i",
            ),
            (
                "/** {@link java.util.List#add(int, E)} {@link #size} {@linkplain No a {@code b}} {@inheritDoc} */",
                "List.add int E size a b",
            ),
            (
                "/** a <pre>{@code\n * @param b { c }\n * }</pre> d\n * {@snippet :\n * @e\n * }\n * @return f */",
                "a | Code(param b c) | d | Code(e) | f",
            ),
            (
                "String a = \"\"\"\n/** no */\\\"\"\"\n\"\"\"; char b = '\"'; /* no */ /** yes **/",
                "yes",
            ),
        ],
    );
}

#[test]
fn kotlin_and_javascript() {
    check(
        Format::Kotlin,
        &[(
            "val a = \"\"\"\\\"\"\"\n/** b [C] /* d */\n * @sample no.no\n * @property no e */",
            "b C d | e",
        )],
    );
    check(
        Format::JavaScript,
        &[
            (
                "`${ {a: `/** no */`} } /** no */`; '/** no */'; /[/**]no*/; a / 2; /*! no */ /** yes */",
                "yes",
            ),
            ("<p>It's</p>\n/** yes */", "yes"),
            ("/** {@link https://a.io#b} */", "https a.io b"),
            (
                "/**\n * a {@link https://no.no|b}\n * @param {{no: no,\n *   no: no}} [no=1] - c\n * @returns {No} d\n * @throws if e\n */",
                "a b | c | d | if e",
            ),
            (
                "/**\n * @example\n * a()\n * @remarks b\n * @example c\n * ```\n * @d\n * ```\n */",
                "Code(a) | b | c | Code(d)",
            ),
        ],
    );
}

#[test]
fn go() {
    check(
        Format::Go,
        &[
            (
                "// no\n\n// a\npackage p\n\n/* no */\nimport \"C\"\n\n// b\n//go:noinline\nfunc F() {\n\t// no\n\tvar c = `\n// no\nfunc`\n}",
                "a | b",
            ),
            (
                "type T struct {\n\t// a\n\tA int // no\n\tB int\n}\n\nconst (\n\t// b\n\tC = 1\n)\n\nvar d = T{\n\t// no\n\tA: 1,\n}",
                "a | b",
            ),
            (
                "// a <b> c*d*e [f]\n//\n//\tg()\n//\n// h:\n//   - i\n//\n// [f]: https://no.no\nfunc A()",
                "a b c d e f | Code(g) | h | i",
            ),
            (
                "/*\na\n*/\npackage p\n//twicetold:ignore-next\n// b\nfunc B()",
                "a | Ignored(b)",
            ),
        ],
    );
}

#[test]
fn c_and_c_sharp() {
    check(
        Format::C,
        &[
            (
                "/* no */ // no\n/*****\n no */\nint a; ///< a\nint b; /**< b */\nauto c = R\"x(\")/** no */)x\"; 1'000; //! c",
                "a | b | c",
            ),
            (
                "/** @file no.c\n * \\brief a \\p b @c c\n * @param[in] no d\n * @code{.c}\n * e\n * @endcode\n * f */",
                "a b c | d | Code(e) | f",
            ),
            (
                "/**\n * f() - a\n * @size: b\n *\tc\n *\n * Return: d\n */",
                "f a | b c | Return d",
            ),
        ],
    );
    check(
        Format::CSharp,
        &[
            (
                "/// <summary>a <see cref=\"T:No.B\"/> <paramref name=\"c\"/> <see href=\"no\">d</see> <c>e</c></summary>\n/// <param name=\"no\">f &lt; <code>g</code></param>",
                "a B c d e | f g",
            ),
            (
                "/// <example><code>\n/// <![CDATA[a<b>c]]>\n/// </code></example>",
                "Code(a b c)",
            ),
            (
                "var a = @\"\\\"\"\n/// no\n\"; var b = \"\"\"\n/// no\"\n\"\"\";\n/// yes",
                "yes",
            ),
        ],
    );
}
