//! Merges an edit into a copy of the same format, by the source text of the three.
//!
//! Markup needs no understanding here: links, code and formulae arrive as the writer typed them.

use std::ops::Range;

use foldhash::HashMap;

use super::extents::{Passage, extents};
use super::links::Relinker;
use super::wrapping::{line_end, rewrap};
use super::{Refusal, Replacement};
use crate::align::{self, Hunk, Symbol};
use crate::text::{Document, NodeKind, Span, is_unspaced};

/// A word, a mark, a link's target or a run of white space.
struct Token {
    bytes: Range<usize>,
    text: String,
}

/// Refuses where the copy differs from the old text in or right beside a change.
pub fn merge(
    [old, new, copy]: [Passage; 3],
    relinker: &Relinker,
) -> Result<Vec<Replacement>, Refusal> {
    let [old_span, new_span, copy_span] = extents([&old, &new, &copy]);
    let source = copy.0.source();
    // Twins that are wrapped alike stay so.
    let keeps_wrapping = old.0.source()[old_span.bytes()] == source[copy_span.bytes()]
        && margin(old.0, old_span) == margin(copy.0, copy_span)
        && line_end(new.0.source()) == line_end(source);
    let theirs = tokens(copy.0, copy_span, keeps_wrapping, &|target| {
        Ok(target.to_owned())
    })?;
    let known = |target: &str| {
        Ok(relinker
            .target(target)
            .unwrap_or_else(|_| target.to_owned()))
    };
    let base = match std::ptr::eq(old.0, copy.0) && old.1 == copy.1 {
        true => tokens(old.0, old_span, keeps_wrapping, &|target| {
            Ok(target.to_owned())
        })?,
        false => tokens(old.0, old_span, keeps_wrapping, &known)?,
    };
    let ours = tokens(
        new.0,
        new_span,
        keeps_wrapping,
        &|target| match old.0.source()[old_span.bytes()].contains(target) {
            true => known(target),
            false => relinker.target(target),
        },
    )?;

    let mut ids = HashMap::default();
    let [base_ids, our_ids, their_ids] = [&base, &ours, &theirs].map(|tokens| {
        let id_of = |token| {
            let next = ids.len() as Symbol;
            *ids.entry(text_of(token)).or_insert(next)
        };
        tokens.iter().map(id_of).collect::<Vec<_>>()
    });
    let differences = align::diff(&base_ids, &their_ids);
    let mut replacements = Vec::new();
    for Hunk { old, new } in align::diff(&base_ids, &our_ids) {
        let next = differences.partition_point(|own| own.old.end < old.start);
        if let Some(own) = differences.get(next).filter(|own| own.old.start <= old.end) {
            if own.old == old && their_ids[own.new.clone()] == our_ids[new] {
                continue;
            }
            return Err(Refusal::Conflict);
        }
        let offset = |token: usize| {
            let last = differences[..next].last();
            let token = last.map_or(token, |own| own.new.end + token - own.old.end);
            (theirs.get(token)).map_or(copy_span.end as usize, |token| token.bytes.start)
        };
        let bytes = offset(old.start)..offset(old.end);
        let mut text: String = ours[new].iter().map(text_of).collect();
        if !keeps_wrapping {
            text = match text.contains('\n') {
                true => text.replace('\n', line_end(source)),
                false if base[old].iter().any(|token| token.text.contains('\n')) => text,
                false => rewrap(text, &source[bytes.clone()]),
            };
        }
        let span = Span::new(bytes);
        replacements.push(Replacement { span, text });
    }
    Ok(replacements)
}

fn text_of(token: &Token) -> &str {
    &token.text
}

/// What stands before the text on the first line of the block that `span` starts in.
fn margin(document: &Document, span: Span) -> &str {
    let word = document.words_in(span).start as usize;
    let block = document.structure().block_at(word);
    let start = block.map_or(span.start, |block| block.content.start) as usize;
    let before = &document.source()[..start];
    before.rsplit(['\n', '\r']).next().unwrap_or(before)
}

/// Unless `is_exact`, white space is one blank, except between blocks and in code.
fn tokens(
    document: &Document,
    span: Span,
    is_exact: bool,
    relink: &dyn Fn(&str) -> Result<String, Refusal>,
) -> Result<Vec<Token>, Refusal> {
    let (source, structure) = (document.source(), document.structure());
    let targets = structure.inlines_in(span).iter();
    let targets: HashMap<usize, usize> = targets
        .filter_map(|inline| {
            inline
                .target
                .as_ref()?
                .span
                .filter(|it| it.end <= inline.span.end)
        })
        .filter(|target| target.start < target.end && target.end <= span.end)
        .map(|target| (target.start as usize, target.end as usize))
        .collect();
    let quote_mark = document.format().syntax().quote_mark();
    let (mut tokens, mut at) = (Vec::new(), span.start as usize);
    while let Some(first) = source[at..span.end as usize].chars().next() {
        let rest = &source[at..span.end as usize];
        let run = |goes_on: &mut dyn FnMut(char) -> bool| {
            at + rest.find(|c| !goes_on(c)).unwrap_or(rest.len())
        };
        let is_letter = |c: char| c.is_alphanumeric() && !is_unspaced(c);
        let (end, text) = if let Some(&end) = targets.get(&at) {
            (end, relink(&source[at..end])?)
        } else if first.is_ascii_whitespace() {
            let mut is_margin = false;
            let end = run(&mut |c| {
                is_margin |= matches!(c, '\n' | '\r');
                c.is_ascii_whitespace() || (is_margin && Some(c) == quote_mark)
            });
            let text = match is_exact {
                true => source[at..end].to_owned(),
                false if is_margin && is_hard(document, at..end) => {
                    source[at..end].replace(line_end(source), "\n")
                }
                false => " ".to_owned(),
            };
            (end, text)
        } else {
            let end = run(&mut { is_letter }).max(at + first.len_utf8());
            (end, source[at..end].to_owned())
        };
        tokens.push(Token {
            bytes: at..end,
            text,
        });
        at = end;
    }
    Ok(tokens)
}

/// Whether a line break is more than wrapping.
fn is_hard(document: &Document, bytes: Range<usize>) -> bool {
    let next = document.words_in(Span::new(bytes.clone())).end as usize;
    let blocks = [next.saturating_sub(1), next].map(|word| document.structure().block_at(word));
    !blocks.iter().flatten().any(|block| {
        let content = block.content.bytes();
        block.kind != NodeKind::Code && content.start <= bytes.start && bytes.end <= content.end
    })
}
