//! What is read and left out in HTML, DocBook and DITA.

use crate::text::Format;
use crate::text::tests::check;

#[test]
fn html() {
    check(
        Format::Html,
        &[
            (
                "<TITLE>No</TITLE><style>a{}</style><script>'<p>no'</script><H1>a</H1><P>b<P>c",
                "a | b | c",
            ),
            (
                "<ul><li>a<li>b</ul><table><tr><td>c<td>d</table><my-note>e</my-note>",
                "a | b | c | d | e",
            ),
            (
                "<pre><code>a\n<b>b</b></code></pre>c<img alt=no>d<svg><text>no</text></svg>",
                "Code(a b) | c d",
            ),
            ("a < b, c <d <i>e</i> AT&T &bogus", "a b c d e AT T bogus"),
            (
                "<div class='x navheader'><div>a</div>b</div><p>c<footer>d</footer>",
                "Noise(a) | Noise(b) | c | Noise(d)",
            ),
            (
                "<header>a</header><nav>b<main><header>c</header><div id=navigation class=section>d",
                "Noise(a) | Noise(b) | c | d",
            ),
            ("---\nlayout: page\n---\n<p>a", "a"),
            (
                "<section><header>One</header></section><div id=footer class=wide>Two",
                "One | Noise(Two)",
            ),
            (
                "{% if no %}One {{ no }} <code>{{ two }}</code> {{ three",
                "One two three",
            ),
            (
                "<p>Help<main>One</main><div>Theme</div><article>Two</article>",
                "Noise(Help) | One | Noise(Theme) | Two",
            ),
            ("<p class=footer>a<p>b", "Noise(a) | b"),
            ("<ruby>漢<rt>かん</rt></ruby>", "漢"),
        ],
    );
}

#[test]
fn docbook_and_dita() {
    check(
        Format::Xml,
        &[
            (
                "<sect1><title>a</title><para>b <mine>c</mine><remark>no</remark></para><screen>d</screen></sect1>",
                "a | b c | Code(d)",
            ),
            (
                "<para><guimenu>File</guimenu><guimenuitem>Save</guimenuitem> &app;</para>",
                "File Save app",
            ),
            (
                "<!DOCTYPE a [<!ENTITY b SYSTEM 'file.txt'><!ENTITY c '&c;&c;'>]><para>&b; &c;</para>",
                "b c c",
            ),
            (
                "<task><prolog><author>No</author></prolog><step><cmd>a</cmd><info>b</info></step><codeblock>c</codeblock></task>",
                "a | b | Code(c)",
            ),
            ("<p>One <?note text=\"no > no\"?>two</p>", "One two"),
            (
                "<d:para>a</d:para><d:legalnotice><d:para>b</d:para></d:legalnotice>",
                "a | Noise(b)",
            ),
        ],
    );
}

#[test]
fn only_some_xml_is_documentation() {
    for (source, expected) in [
        ("<?xml version='1.0'?><!-- c --><book/>", true),
        (
            "<task id='a'><taskbody><steps><step><cmd>Go</cmd></step></steps></taskbody></task>",
            true,
        ),
        ("<doc><para>Text</para></doc>", true),
        ("<doc><assembly></assembly><para>Text</para></doc>", false),
        (
            "<project><description><p>Text</p></description></project>",
            false,
        ),
        ("<svg><text>Text</text></svg>", false),
        ("<configuration><parameter/></configuration>", false),
        ("", false),
    ] {
        assert_eq!(Format::Xml.is_documentation(source), expected, "{source}");
    }
}

#[test]
fn writerside_and_flare() {
    check(
        Format::Xml,
        &[(
            "<topic title='A &amp; b'><var name='p' value='Acme'/><chapter title='On %p%'><p>Open <path>c</path> in %p%, 5% or 6%</p>\
             <code-block>d</code-block><deflist><def title='E'>f</def></deflist><seealso><a href='x'>g</a></seealso></chapter></topic>",
            "A b | On Acme | Open c in Acme 5 or 6 | Code(d) | E | f | Noise(g)",
        )],
    );
    check(
        Format::Html,
        &[(
            "<MadCap:dropDown><MadCap:dropDownHead><MadCap:dropDownHotspot>A</MadCap:dropDownHotspot></MadCap:dropDownHead>\
             <MadCap:dropDownBody>Use <MadCap:variable name='General.Product' /> now</MadCap:dropDownBody></MadCap:dropDown>\
             <MadCap:codeSnippetBody>b</MadCap:codeSnippetBody><p class=codeblock>c<p>d",
            "A | Use Product now | Code(b) | Code(c) | d",
        )],
    );
}

#[test]
fn a_link_with_no_text_shows_its_address() {
    check(
        Format::Xml,
        &[(
            "<para>Go to <ulink url='ftp://a.io'/> or <xref href='no.dita'/> now</para>",
            "Go to ftp a.io or now",
        )],
    );
}
