//! The runs of whole blocks that hold some words.

use crate::text::include::{Generator, element_runs, is_list_margin};
use crate::text::{Document, Format, Node, NodeKind, Span, WordRange};

/// Blocks or containers that follow each other in one parent.
#[derive(Clone, Debug)]
pub struct Run {
    pub words: WordRange,
    /// From after the first line's margin to the last line's end.
    pub span: Span,
    pub shape: Shape,
    /// Why no include can stand for it.
    pub obstacle: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Blocks,
    /// Some of the items of a list.
    Items,
    List,
}

/// The shortest first, and then each container around it.
pub fn runs(document: &Document, words: WordRange, generator: &dyn Generator) -> Vec<Run> {
    if words.is_empty() {
        return Vec::new();
    }
    if !generator.elements().is_empty() {
        let spans = element_runs(
            document.source(),
            document.span(words),
            generator.elements(),
        );
        let run = |span| Run {
            words: document.words_in(span),
            span,
            shape: Shape::Blocks,
            obstacle: None,
        };
        return spans.into_iter().map(run).collect();
    }
    let structure = document.structure();
    let path_to = |word: u32| {
        let block = structure.block_at(word as usize).into_iter();
        let mut path: Vec<_> = block.flat_map(|it| structure.ancestors(it)).collect();
        path.reverse();
        path
    };
    let (first, last) = (path_to(words.start), path_to(words.end - 1));
    let common = first.iter().zip(&last).take_while(|(a, b)| a == b).count();
    let siblings = first.get(common).zip(last.get(common));
    let siblings = siblings.map(|(a, b)| of_nodes(document, a, b, &first[..common]));
    let containers = (0..common)
        .rev()
        .map(|it| of_nodes(document, first[it], first[it], &first[..it]));
    let mut runs: Vec<Run> = Vec::new();
    for run in siblings.into_iter().chain(containers) {
        // All the items of a list are the list.
        runs.pop_if(|inner| inner.span == run.span && inner.shape == Shape::Items);
        runs.push(run);
    }
    runs
}

impl Run {
    /// How many lines with text `lines` has before the run, and after it. They have no words, as
    /// those of an image, a label or a tag have none.
    pub fn extra_lines(&self, document: &Document, lines: Span) -> (usize, usize) {
        let source = document.source();
        let own = whole_lines(document, self.span);
        let count = |start: u32, end: u32| {
            let text = source.get(start as usize..end as usize).unwrap_or("");
            text.lines().filter(|it| !it.trim().is_empty()).count()
        };
        (count(lines.start, own.start), count(own.end, lines.end))
    }

    /// The run with as many lines more, unless those have words or belong to something else.
    pub fn with_extra_lines(&self, document: &Document, extra: (usize, usize)) -> Option<Self> {
        let text = |line: &Span| &document.source()[line.bytes()];
        let nth = |numbers: &mut dyn Iterator<Item = u32>, count: usize| {
            let lines = numbers.map_while(|it| document.line(it));
            lines
                .filter(|it| !text(it).trim().is_empty())
                .nth(count - 1)
        };
        let mut span = self.span;
        if extra.0 > 0 {
            let line = nth(&mut (1..document.position(span.start).line).rev(), extra.0)?;
            span.start = line.end - text(&line).trim_start().len() as u32;
            let is_front_matter = line.start == 0 && ["---", "+++"].contains(&text(&line).trim());
            (!is_front_matter).then_some(())?;
        }
        if extra.1 > 0 {
            span.end = nth(&mut (document.position(span.end).line + 1..), extra.1)?.end;
        }
        // The underline of a heading and the fence of a note have no words either.
        let is_cut = |node: &Node| {
            let (own, both) = (node.span, node.span.hull(span));
            let is_entered = own.hull(self.span) == own
                && own.start == span.start
                && span.start < self.span.start;
            own.start < span.end
                && span.start < own.end
                && both != span
                && (both != own || is_entered)
        };
        (document.words_in(span) == self.words && !document.structure().nodes().iter().any(is_cut))
            .then(|| Self {
                span,
                ..self.clone()
            })
    }
}

/// `outer` are the containers around the two, outermost first.
fn of_nodes(document: &Document, first: &Node, last: &Node, outer: &[&Node]) -> Run {
    let (source, words) = (document.source(), first.words.hull(last.words));
    let lines = whole_lines(document, first.span.hull(last.span));
    let prefix = &source[lines.start as usize..first.span.start as usize];
    let is_asciidoc = document.format() == Format::AsciiDoc;
    let opens_a_container = outer.iter().any(|it| it.span.start >= lines.start);
    let start = match () {
        () if opens_a_container && !prefix.trim().is_empty() => first.span.start,
        // AsciiDoc nests by marks, and indentation would make text literal.
        () if is_asciidoc => with_attribute_lines(document, lines.start, outer),
        () => first.span.start - prefix.trim_start().len() as u32,
    };
    let span = Span { start, ..lines };
    let is_in = |kinds: &[NodeKind]| outer.iter().any(|it| kinds.contains(&it.kind));
    let quote = document.format().syntax().quote_mark();
    let obstacle = if is_in(&[NodeKind::Table, NodeKind::Row, NodeKind::Cell]) {
        Some("it is in a table")
    } else if quote.is_some_and(|mark| prefix.contains(mark)) {
        Some("it is a part of a quotation")
    } else if matches!(first.kind, NodeKind::Title | NodeKind::Term) && !outer.is_empty() {
        Some("it has the title or term of what it is in")
    } else if document.words_in(lines) != words
        || prefix.trim_start().starts_with(": ")
        || opens_a_container && !is_list_margin(prefix)
    {
        Some("it shares a line with other markup")
    } else {
        None
    };
    let shape = match first.kind {
        NodeKind::Item => Shape::Items,
        NodeKind::List if first == last => Shape::List,
        _ => Shape::Blocks,
    };
    Run {
        words,
        span,
        shape,
        obstacle,
    }
}

fn whole_lines(document: &Document, span: Span) -> Span {
    let line = |offset| {
        document
            .line(document.position(offset).line)
            .unwrap_or(span)
    };
    line(span.start).hull(line(span.end))
}

/// In AsciiDoc, lines such as `[source,sh]` belong to the block under them. An anchor stays in its page.
fn with_attribute_lines(document: &Document, mut start: u32, outer: &[&Node]) -> u32 {
    for number in (1..document.position(start).line).rev() {
        let Some(line) = document.line(number) else {
            break;
        };
        let text = document.source()[line.bytes()].trim_end();
        let is_anchor = text.starts_with("[[") || text.starts_with("[#");
        let is_inside = outer.last().is_none_or(|it| it.span.start < line.start);
        if !text.starts_with('[') || !text.ends_with(']') || is_anchor || !is_inside {
            break;
        }
        start = line.start;
    }
    start
}
