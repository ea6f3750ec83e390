//! One paragraph as each format would mark it up, and a page of each format's constructs.

use crate::text::Format;

pub const PARAGRAPHS: [(Format, &str); 13] = [
    (
        Format::Plain,
        "The café's server re-reads max_size every 30 seconds & logs\nunbelievable values; see the set-up guide for Acme Cloud.",
    ),
    (
        Format::Markdown,
        "The **caf&eacute;**'s server re-reads `max_size` every 30&nbsp;seconds &amp; logs\nun*believ*able values[^1]; see the [set-up guide](a.md \"Title\") for <b>Acme</b> Cloud.\n\n[^1]:",
    ),
    (
        Format::Mdx,
        "import A from './a'\n\n<Note kind={{a: 1}}>\n    The _café’s_ server {/* why */} re-reads `max_size` every 30 seconds & logs\n    unbelievable values; see the <Link to=\"a\">set-up guide</Link> for Acme Cloud.\n</Note>",
    ),
    (
        Format::Rst,
        "The *café*'s server re-reads ``max_size`` every 30 seconds & logs\nun\\ **believ**\\ able values [1]_; see the :ref:`set-up guide <a>` for |product|.\n\n.. |product| replace:: Acme Cloud",
    ),
    (
        Format::AsciiDoc,
        ":product: Acme Cloud\n\nThe _café_'s server re-reads `max_size` every 30{nbsp}seconds &amp; logs\nun**believ**able values; see the xref:a.adoc#b[set-up guide] for {product}.",
    ),
    (
        Format::Html,
        "<p>The <em>caf&#233;</em>&rsquo;s server re-reads <code>max_size</code> every 30&nbsp;seconds &amp; logs\nun<b>be&shy;liev</b>able values; see the <a href='a>b'>set-up guide</a> for Acme<br>Cloud.",
    ),
    (
        Format::Xml,
        "<!DOCTYPE para [<!ENTITY product '<b>Acme</b> Cloud'>]><para>The cafe&#x301;'s server<indexterm><primary>x</primary></indexterm> re-reads <varname>max_size</varname> every 30 seconds <![CDATA[&]]> logs\nun<emphasis>believ</emphasis>able values; see the <link linkend='a'>set-up guide</link> for &product;.</para>",
    ),
    (
        Format::Xml,
        "<concept><conbody><p>The café's server re-reads <codeph>max_size</codeph> every 30 seconds &amp; logs\nunbelievable values; see the <xref href='a.dita'>set-up guide</xref> for <ph>Acme Cloud</ph>.</p></conbody></concept>",
    ),
    (
        Format::Latex,
        "\\newcommand{\\product}{\\textsc{Acme} Cloud\\xspace}\nThe \\emph{caf\\'e}'s server re-reads \\texttt{max\\_size} every $30$~seconds \\& logs % why\nun\\-believ%\n  able values\\cite[p.~3]{a}; see the \\href{a.pdf}{set-up \\mine{guide}} for \\product.",
    ),
    (
        Format::Man,
        ".ds P Acme Cloud\nThe\n.IR caf\\('e \\(aqs\nserver re\\-reads \\f(CWmax_size\\fP every 30\\ seconds & logs \\\" why\nun\\fBbe\\%liev\\fP\\c\nable values; see the\n.UR a.html\nset-up guide\n.UE\nfor \\*P.",
    ),
    (
        Format::Man,
        "The\n.Em caf\\[u00E9] Ap s\nserver re-reads\n.Va max_size\nevery 30 seconds & logs\n.No un Ns Sy believ Ns No able values ;\nsee the\n.Lk a.html set-up guide\nfor\n.Tn Acme Cloud .",
    ),
    (
        Format::Org,
        "#+macro: product Acme Cloud\nThe /caf\\eacute{}/'s server re-reads =max_size= every 30\\nbsp{}seconds & logs\n_unbelievable_ values[fn:1]; see the [[file:a.org][set-up *guide*]] for {{{product}}}.",
    ),
    (
        Format::Typst,
        "#let product = [Acme Cloud]\nThe _caf\\u{e9}_'s server re-reads `max_size` every 30~seconds & logs // why\nun#strong[believ]able values<a>; see the #link(\"a.pdf\")[set-up guide] for #product.",
    ),
];

pub const PAGES: [(Format, &str); 12] = [
    (
        Format::Plain,
        "Title\n=====\n\nOne line\nand more.\n\n  1. First é\n  2. Second\n     line\n\nLast",
    ),
    (
        Format::Markdown,
        "---\ntitle: T\n---\n# Title {#id}\n\nOne `line`\nand [more](a) {{ x }}.[^n]\n\n- First é\n- [x] Second\n  - Inner\n\n1. Loose\n\n   Again\n\n> Quoted\n> text\n>\n> > Deeper\n\n| A | B |\n|---|---|\n| c | d |\n\n```sh\nls\n```\n\n!!! note \"Head\"\n\n    Body {ref}`a <b>`\n\n    More\n\n:::tip\nTip\n:::\n\n```{note}\n:class: a\n\nNoted\n```\n\n<div>\n<p>Raw &amp; one</p>\n</div>\n\n{% highlight c %}\nint\n{% endhighlight %}\n\n    code\n\n[^n]: Foot\n\nSee [[a|b]] ^[Foot note] $x^2$ %%c d%% <Tip a=\"It keeps the lid closed\"/> too\n\n```eval_rst\nSome *e*\n```\n\nLast",
    ),
    (
        Format::Mdx,
        "import A from 'a'\n\n# Title\n\n<Tabs a={{b: \"c\"}}>\n  <Tab name=\"d\">\n    One é\n\n    - Item\n    - Other {x}\n  </Tab>\n</Tabs>\n\n{/* c */}\n\n| A | B |\n|---|---|\n| c | d |\n\nLast",
    ),
    (
        Format::Rst,
        ".. _label:\n\n=====\nTitle\n=====\n\nOne ``line`` |s|\nand `more <a>`_ [1]_ *e* name_.\n\n- First é\n    Deeper\n- Second :func:`~a.b`\n\n  Again::\n\n     code\n\nterm\n   Meaning\n\n.. note:: Noted\n   here\n\n   More\n\n.. function:: f(x)\n   :async:\n\n   Does\n\n   :param x: Value\n\n+---+---+\n| a | b |\n+---+---+\n| Some | text that é wraps | z |\n| more | beside *the other* | |\n+---+---+\n\n=== ===\nc   d\n=== ===\n\n>>> 1\n\n.. [1] Foot\n.. |s| replace:: t\n\nLast",
    ),
    (
        Format::AsciiDoc,
        "= Title\n:a: b\n\nOne `line` {a} <<x,y>>\nand http://a[more] _e_ +p+.\n\n* First é\n* Second\n+\nAgain footnote:[Foot] `_more_` <<z>>\n\nterm::\n\tMeaning\n\n[source]\n----\ncode\n----\n\n.Head\n====\nNOTE: Noted [[z]]\n====\n\n|===\n|A |B\n\n2+|c\n|===\n\n literal\n\nOld\n---\nLast",
    ),
    (
        Format::Html,
        "<!DOCTYPE html><title>T</title><script>a<b</script>\n<nav><a href=x>Home</a></nav>\n<h1 class=\"a\">Title</h1>\n  <p>One <code>line</code> &amp; é<!-- c --><p>Two\n<ul><li>First<li>Second</ul><pre>code</pre><table><tr><td>a</td><td>b</td></tr></table>Last",
    ),
    (
        Format::Xml,
        "<?xml version='1.0'?>\n<!DOCTYPE book [<!ENTITY a 'b'>]><book><title>Title</title>\n  <para>One &a; é<footnote><para>Foot</para></footnote> more</para><screen><![CDATA[code]]></screen><note><para>Last</para></note></book>",
    ),
    (
        Format::Latex,
        "\\documentclass{book}\n\\def\\a{b}\n\\begin{document}\n\\section[s]{Title}\\label{x}\nOne \\a\\ \\verb|l| $x_1$\nand \\\"{o} é\\footnote{Foot} more. % c\n\n\\begin{itemize}\n  \\item First\n  \\item[b] Second \\url{u}\n\\end{itemize}\n\\begin{verbatim}\ncode\n\\end{verbatim}\n\\[ y \\]\n\\begin{tabular}{ll}\na & b \\\\\n\\end{tabular}\n\nLast\n\\end{document}\n",
    ),
    (
        Format::Man,
        ".\\\" c\n.TH A 1\n.de Vb\n.nf\n..\n.ds x y\n.SH Title\nOne \\fBline\\fP \\*x\nand\n.BR é (1).\n.TP\n.B term\nMeaning\n.RS\n.IP \\(bu 2\nFirst\n.UR u\n.UE .\n.RE\n.ie n \\{\\\n.PP\n.\\}\n.el .sp\nSecond \\h'1n'\\s-1\\[em]\n.Vb\ncode\n.fi\n.TS\ntab(:);\nl l.\na:T{\nb\nT}\n.TE\n.SS\nSub\nLast",
    ),
    (
        Format::Man,
        ".Dd May 1\n.Sh Title\n.Nm one\n.Op Fl a Ar é ,\n.Xr b 1\n.Bl -tag\n.It Fl c Xo\n.Nm\n.Xc\nMeaning\n.Sm off\n.Dq Li d Ns e\n.Sm on\n.It Pf f Bx 4 Ta g\n.El\n.Bd -literal\ncode\n.Ed\n.Dl h\n.Lk u i\n.Pp\nLast",
    ),
    (
        Format::Org,
        "#+macro: m n\n* TODO Title :tag:\n:PROPERTIES:\n:ID: a\n:END:\nOne =line= {{{m}}} \\alpha $x$\nand [[a][*more*]][fn::Foot [b]] é src_c{d}.\n\n- [X] First\n  1. Inner\n- term :: Meaning\n\n#+caption: Head\n#+begin_src sh\ncode\n#+end_src\n#+begin_quote\nQuoted <<t>>\n#+end_quote\n| A | B |\n|---+---|\n| c | d |\n: fixed\n# c\n[fn:1] Note\n\nLast",
    ),
    (
        Format::Typst,
        "#import \"a.typ\": b\n#let n = [m]\n= Title <t>\nOne `line` #n $x$ @t[see]\nand #link(\"a\")[*more*]#footnote[Foot] é\\#. /* c */\n\n- First\n  + Inner\n/ Term: Meaning\n\n```sh\ncode\n```\n#table(columns: 2,\n  [A], [B],\n  [c], raw(\"d\"),\n)\n#if b [Yes] else { f(\"no\") }\n\n#note(title: \"Wait until the kettle boils.\")[\n  Noted [x].\n]\n$ y $\nLast",
    ),
];
