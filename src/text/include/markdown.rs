//! What the generators of Markdown have in common.

use super::generator::{Link, LinkBase};
use super::paths::is_path;
use super::slot::{Slot, between, refuse_if};
use crate::text::readers::scan::{Line, Lines, line_end, list_marker, offset_in};
use crate::text::{InlineKind, Node, NodeKind, Span};

/// What no generator takes from an included file.
pub fn check(slot: &Slot) -> Result<(), String> {
    slot.check_title()?;
    let prose = slot.prose().replace(' ', "");
    let cuts = ["<!--more-->", "<!--truncate-->", "{/*truncate*/}"];
    refuse_if(
        cuts.iter().any(|it| prose.contains(it)),
        "it has the mark that ends the page's summary",
    )
}

/// For generators that parse the included file by itself.
pub fn check_parsed_apart(slot: &Slot) -> Result<(), String> {
    check(slot)?;
    let prose = slot.prose();
    refuse_if(
        prose.contains("[^"),
        "it has a footnote, which an included file cannot share with the page",
    )?;
    let defines = |line: &str| line.starts_with('[') && line.contains("]:");
    refuse_if(
        Lines::new(&prose, 0).any(|line| defines(line.text)),
        "it has a link definition, which the rest of the page would lose",
    )?;
    check_list_is_whole(slot)?;
    let holds_markdown = |fence: &&str| fence.contains('{') && !fence.contains("eval-rst");
    refuse_if(
        !open_fences(slot).iter().all(holds_markdown),
        "it is in a fenced block that is read in its own way",
    )?;
    let above = slot.lines_above().next().filter(|_| !slot.follows_bullet());
    let below = slot.lines_below().next().map(|line| line.text);
    let is_attached = |line: &str| {
        let line = line.trim();
        let is_attributes = line.starts_with('{') && !line.starts_with("{{") && line.ends_with('}');
        is_attributes && !line.starts_with("{/*") || line.starts_with(": ")
    };
    refuse_if(
        above.into_iter().chain(below).any(is_attached),
        "the line next to it belongs to it",
    )
}

/// The first lines of the blocks between backticks or tildes that the passage is in, outermost first.
pub fn open_fences<'a>(slot: &Slot<'a>) -> Vec<&'a str> {
    let mut open: Vec<&str> = Vec::new();
    for line in Lines::new(slot.before(), 0) {
        let line = list_marker(line.text)
            .map_or(line, |len| line.after(len))
            .text;
        let (fence, info) = split_fence(line);
        if fence.len() < 3 || fence.starts_with('`') && info.contains('`') {
            continue;
        }
        let closes = |it: &&str| info.is_empty() && fence.starts_with(split_fence(it).0);
        if let Some(index) = open.iter().position(closes) {
            open.truncate(index);
        } else if open
            .last()
            .is_none_or(|it| split_fence(it).1.starts_with('{'))
        {
            open.push(line);
        }
    }
    open
}

/// The backticks or tildes that `line` starts with, and the rest.
pub fn split_fence(line: &str) -> (&str, &str) {
    let mark = line.chars().next().filter(|it| "`~".contains(*it));
    let rest = mark.map_or(line, |it| line.trim_start_matches(it));
    (&line[..line.len() - rest.len()], rest.trim())
}

/// This goes by indentation, as MDX is read without it and so may show a list in several parts.
fn check_list_is_whole(slot: &Slot) -> Result<(), String> {
    let column = slot.margin().chars().count();
    let outer = || Lines::new(slot.text(), 0).filter(|it| it.indent == 0 && !it.is_blank());
    let is_item = |line: Line| {
        list_marker(line.text)
            .is_some_and(|len| len == 1 || line.text.as_bytes()[0].is_ascii_digit())
    };
    let goes_on = |ours: Option<Line>, theirs: Option<Line>| {
        ours.is_some_and(is_item) && theirs.is_some_and(|it| it.indent == column && is_item(it))
    };
    let below = slot.lines_below().find(|it| !it.is_blank());
    let above = slot.lines_above().filter_map(|it| Lines::new(it, 0).next());
    let mut above =
        above.filter(|it| !it.is_blank() && it.indent <= column && !slot.follows_bullet());
    refuse_if(
        goes_on(outer().next(), above.next())
            || goes_on(outer().last(), below)
            || outer().last().is_some_and(is_item) && below.is_some_and(|it| it.indent > column),
        "it is a part of a list, which an include would split",
    )
}

/// An included paragraph keeps its spacing, which the text of a tight list's item does not have.
pub fn check_not_in_tight_list(slot: &Slot) -> Result<(), String> {
    let list = slot.containers().rfind(|it| it.kind == NodeKind::List);
    let is_tight = list.is_some_and(|list| {
        let source = slot.document.source();
        let before = &source[list.span.start as usize..slot.span.start as usize];
        let after = &source[slot.span.end as usize..list.span.end as usize];
        Lines::new(&[before, "passage", after].concat(), 0).all(|line| !line.is_blank())
    });
    refuse_if(is_tight, "it is in a list with no blank lines")
}

/// Only MkDocs has notes with an indented body, and in MDX indentation means nothing. To CommonMark,
/// text that is indented outside a list is code.
pub fn check_not_indented_code(slot: &Slot) -> Result<(), String> {
    let source = slot.document.source();
    let is_foreign = |it: &Node| {
        it.kind == NodeKind::Note && source[it.span.bytes()].starts_with(['!', '?', '='])
    };
    let is_deep = slot.margin().len() >= 4 || slot.margin().contains('\t');
    refuse_if(
        is_deep
            && (slot.containers().any(is_foreign)
                || !slot.containers().any(|it| it.kind == NodeKind::Item)),
        "it is indented so far that it may be read as code",
    )
}

/// For generators that add a line end to what they include.
pub fn check_blank_line_below(slot: &Slot) -> Result<(), String> {
    let ends_a_block = |line: &str| {
        line.is_empty()
            || ["#", "///", ":::", "</", "{{% /", "{{< /"]
                .iter()
                .any(|it| line.starts_with(it))
    };
    let below = slot.lines_below().next();
    refuse_if(
        below.is_some_and(|line| !ends_a_block(line.text)),
        "the include would add a blank line after it",
    )
}

/// Whether the passage is in a block of HTML, where Markdown is not read.
pub fn is_in_raw_html(slot: &Slot) -> bool {
    let above = slot.lines_above().take_while(|it| !it.trim().is_empty());
    above
        .last()
        .is_some_and(|it| it.trim().starts_with('<') && !it.trim().ends_with("-->"))
}

/// The lines of the page that define the passage's reference links.
pub fn definitions<'a>(slot: &Slot<'a>) -> Vec<&'a str> {
    let source = slot.document.source();
    let inlines = slot.document.structure().inlines_in(slot.span).iter();
    let targets = inlines.filter_map(|it| it.target.as_ref()?.span);
    let mut lines = Vec::new();
    for target in targets.filter(|it| it.end <= slot.span.start || slot.span.end <= it.start) {
        let label = source[..target.start as usize].rfind("]:").unwrap_or(0);
        let start = source[..label].rfind('[').unwrap_or(0);
        let mut end = line_end(source, target.end as usize);
        let next = Lines::new(source, end).nth(1);
        if let Some(title) = next.filter(|it| it.text.starts_with(['"', '\'', '('])) {
            end = title.end();
        }
        if !lines.contains(&&source[start..end]) {
            lines.push(&source[start..end]);
        }
    }
    lines
}

/// The paths of the passage's links and images, without their anchors. `base` may drop one.
pub fn links(slot: &Slot, base: impl Fn(&str, InlineKind) -> Option<LinkBase>) -> Vec<Link> {
    let (text, prose) = (slot.text(), slot.prose());
    let mut links = Vec::new();
    let mut add = |start: usize, target: &str, base: &dyn Fn(&str) -> Option<LinkBase>| {
        let path = target.split(['#', '?']).next().unwrap_or(target);
        if let Some(base) = base(path).filter(|_| is_path(path)) {
            let span = Span::new(start..start + path.len());
            links.push(Link { span, base });
        }
    };
    for inline in slot.alone.structure().inlines() {
        let Some(span) = inline.target.as_ref().and_then(|it| it.span) else {
            continue;
        };
        // An undefined reference has its label for a target.
        let before = text[..span.start as usize].trim_end_matches([' ', '\n', '<']);
        if before.ends_with("](") || before.ends_with("]:") {
            add(span.start as usize, &text[span.bytes()], &|path| {
                base(path, inline.kind)
            });
        }
    }
    // No generator looks into HTML, so a browser takes these from the page.
    for attribute in [" href=\"", " src=\""] {
        for target in between(&prose, attribute, "\"") {
            add(offset_in(&prose, target), target, &|_| Some(LinkBase::Page));
        }
    }
    links.sort_by_key(|link| link.span);
    links.dedup_by_key(|link| link.span);
    links
}
