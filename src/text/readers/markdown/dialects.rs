//! Rewrites the block syntax of Markdown's dialects as CommonMark, line by line: front matter,
//! admonitions, tabs, MyST directives and MDX modules.

use std::ops::Range;

use super::code_tags::CodeTags;
use super::mask::{Mask, Masked};
use super::parts::Cuts;
use super::statements::{
    fenced_directive, is_instruction, is_module_statement, opens_api_reference,
};
use super::templates::Templates;
use crate::text::Role;
use crate::text::readers::directives::{Directive, field_name, versions_len};
use crate::text::readers::scan::{Line, Lines, list_marker, run, run_back, skip_metadata};
use crate::text::structure::{NodeKind, StructureBuilder};

/// The text starts at `start`, after any front matter.
pub fn to_common_mark(
    source: &str,
    start: usize,
    is_mdx: bool,
    structure: &mut StructureBuilder,
) -> (Masked, Cuts) {
    let mut rewriter = Rewriter {
        structure,
        source,
        is_mdx,
        lines: Lines::new(source, start),
        mask: Mask::new(source),
        templates: Templates::new(source, is_mdx),
        code_tags: CodeTags::new(source),
        mdx_fence: None,
        bodies: Vec::new(),
        opener_indent: None,
        directives: Vec::new(),
        cuts: Cuts::default(),
    };
    rewriter.hide_settings(0..source[..start].trim_ascii_end().len());
    let (mut starts_block, mut follows_blank) = (true, false);
    while let Some(line) = rewriter.lines.next() {
        if follows_blank && line.indent == 0 && !line.is_blank() {
            rewriter.cuts.block_starts.push(line.start);
            if rewriter.directives.is_empty() && rewriter.templates.ahead.is_before(line.start) {
                rewriter.cuts.resume_points.push(line.start);
            }
        }
        follows_blank = line.is_blank();
        starts_block = follows_blank || rewriter.rewrite(line, starts_block);
    }
    rewriter.structure.close_while(source.len(), |_| true);
    (rewriter.mask.finish(), rewriter.cuts)
}

struct Rewriter<'a> {
    structure: &'a mut StructureBuilder,
    source: &'a str,
    is_mdx: bool,
    lines: Lines<'a>,
    mask: Mask<'a>,
    templates: Templates<'a>,
    code_tags: CodeTags<'a>,
    /// How many directives are open around the fence in which a Markdown file has MDX.
    mdx_fence: Option<usize>,
    /// The indented bodies that are open, outermost first.
    bodies: Vec<Body>,
    /// The indentation of the last line, if that may have an indented body.
    opener_indent: Option<usize>,
    /// The fences of the open directives that hold prose.
    directives: Vec<&'a str>,
    cuts: Cuts,
}

/// The name of an open note that ends with its indentation, and not at a fence.
const INDENTED: &str = "indented";

/// Prose that is indented under an admonition, tab or tag. CommonMark would take it for code.
struct Body {
    indent: usize,
    /// The columns that this body and those around it add.
    extra: usize,
}

impl<'a> Rewriter<'a> {
    /// Returns true if the next line starts a new block.
    fn rewrite(&mut self, line: Line<'a>, starts_block: bool) -> bool {
        let indent = self.indent(line);
        self.enter_body(indent);
        self.structure.close_while(line.start, |note| {
            note.name == INDENTED && note.column >= indent
        });
        self.outdent(line);
        let content = inside_containers(line);
        let may_have_body = match content.text.as_bytes() {
            [b'`', b'`', b'`', ..] | [b'~', b'~', b'~', ..] if self.fence(content) => return true,
            [b':', b':', b':', ..] if self.hide_api_reference(content) => return true,
            [b'<', b'!', b'-', b'-', ..] if self.pass_comment(line, indent) => false,
            [b'{' | b'<', ..] if self.code_tag(content) => return true,
            [b':', b':', b':', ..] if self.fence(content) => true,
            [b'!', b'!', b'!', ..]
            | [b'?', b'?', b'?', ..]
            | [b'=', b'=', b'=', ..]
            | [b'/', b'/', b'/', ..]
                if self.admonition(content) =>
            {
                true
            }
            [b'$', b'$', ..] => {
                self.formula(content);
                false
            }
            // A definition, in a definition list.
            [b':', b' ' | b'\t', ..] if content.start == line.start => {
                self.mask.replace(line.start..line.start + 1, "-");
                self.inline(content.after(1))
            }
            _ if starts_block && self.hide_statement(line) => return true,
            _ => self.inline(content),
        };
        self.opener_indent = may_have_body.then_some(indent);
        may_have_body
    }

    fn inline(&mut self, line: Line) -> bool {
        let scanned = self.templates.hide(line.bytes(), &mut self.mask);
        if scanned.end > line.end() {
            self.lines = Lines::new(self.source, scanned.end);
            self.lines.next();
        }
        scanned.stands_alone
    }

    /// Reads the body of a shortcode or component that shows code, if `line` opens one.
    fn code_tag(&mut self, line: Line) -> bool {
        let Some((body, end)) = self.code_tags.body(line, &mut self.templates) else {
            return false;
        };
        self.mask.divide(line.start..end);
        self.mask.aside(Role::Code, body);
        self.structure.add(NodeKind::Code, line.start..end);
        while self.lines.next_if(|line| line.start < end).is_some() {}
        true
    }

    /// Goes on to the last line of a longer comment, as the tags in it show nothing.
    fn pass_comment(&mut self, first: Line, indent: usize) -> bool {
        // Code has no comments, and one in a quote or an item ends with that.
        let is_code = indent >= 4 + self.bodies.last().map_or(0, |body| body.extra);
        if is_code || !first.text.starts_with("<!--") {
            return false;
        }
        let close = (self.templates.ahead).find("-->", first.start..self.source.len());
        let Some(close) = close.filter(|&close| close > first.end()) else {
            return false;
        };
        while let Some(line) = self.lines.next_if(|line| line.end() < close) {
            self.outdent(line);
        }
        true
    }

    /// Hides `::: package.module` and its options, which mkdocstrings replaces with an API's reference.
    fn hide_api_reference(&mut self, line: Line) -> bool {
        if !opens_api_reference(line, self.lines.peek()) {
            return false;
        }
        let (mut end, mut ahead) = (line.end(), self.lines.clone());
        while let Some(next) = ahead.next_if(|next| next.is_blank() || next.indent > line.indent) {
            if !next.is_blank() {
                (end, self.lines) = (next.end(), ahead.clone());
            }
        }
        self.mask.divide(line.start..end);
        true
    }

    fn set_mdx(&mut self, is_mdx: bool) {
        (self.is_mdx, self.templates.is_mdx) = (is_mdx, is_mdx);
    }

    /// Makes inline code of a displayed formula that closes before the next blank line.
    fn formula(&mut self, first: Line<'a>) {
        let mut ahead = self.lines.clone();
        let others = ahead.by_ref().take_while(|line| !line.is_blank());
        let mut lines = std::iter::once(first.after(2)).chain(others);
        let close = lines.find_map(|line| Some(line.start + line.text.find("$$")?));
        if let Some(close) = close.filter(|&close| close > first.start + 2) {
            self.mask.replace(first.start..first.start + 2, "``");
            self.mask.replace(close..close + 2, "``");
            while let Some(line) = self.lines.next_if(|line| line.start <= close) {
                self.outdent(line);
            }
        }
    }

    /// The line's indentation, with Markdown's tabs of four columns.
    fn indent(&self, line: Line) -> usize {
        let before = &self.source.as_bytes()[..line.start];
        let margin =
            &before[before.len() - run_back(before, |byte| matches!(byte, b' ' | b'\t'))..];
        margin
            .iter()
            .map(|&byte| if byte == b'\t' { 4 } else { 1 })
            .sum()
    }

    fn enter_body(&mut self, indent: usize) {
        while self.bodies.pop_if(|body| indent < body.indent).is_some() {}
        if let Some(outer) = self.opener_indent.take().filter(|&outer| outer < indent) {
            let extra = self.bodies.last().map_or(0, |body| body.extra) + indent - outer;
            self.bodies.push(Body { indent, extra });
        }
    }

    fn outdent(&mut self, line: Line) {
        // MDX has no indented code.
        let extra = self.bodies.last().map(|body| body.extra);
        if let Some(columns) = self.is_mdx.then_some(usize::MAX).or(extra)
            && !line.is_blank()
        {
            self.mask.outdent(line.start, columns);
        }
    }

    /// Handles a line that starts with three or more backticks, tildes or colons, if it is a fence.
    fn fence(&mut self, line: Line<'a>) -> bool {
        let mark = line.text.as_bytes()[0];
        let fence = &line.text[..run(line.text.as_bytes(), |byte| byte == mark)];
        let info = line.after(fence.len());
        if info.is_blank()
            && self
                .directives
                .pop_if(|open| fence.starts_with(*open))
                .is_some()
        {
            self.structure.close(&fence[..3], line.bytes());
            self.mask.divide(line.bytes());
            if self
                .mdx_fence
                .take_if(|depth| *depth == self.directives.len())
                .is_some()
            {
                self.set_mdx(false);
            }
            return true;
        }
        if info.text == "mdx-code-block" && !self.is_mdx {
            self.mdx_fence = Some(self.directives.len());
            self.set_mdx(true);
        }
        match (fenced_directive(info, mark), mark) {
            (Some((Directive::Code, _)), b':') => {
                self.mask.replace(line.bytes(), "~~~");
                if let Some(close) = self.skip_fenced(fence) {
                    self.mask.replace(close.bytes(), "~~~");
                }
            }
            (Some((Directive::Hidden, _)), _) => {
                let end = self.skip_fenced(fence).map_or(self.source.len(), Line::end);
                self.mask.divide(line.start..end);
            }
            (Some((Directive::Code, _)), _) => _ = self.skip_fenced(fence),
            (Some((directive, argument)), _) => {
                self.open_directive(line, fence, directive, argument)
            }
            (None, b':') => {
                self.fenced_note(line, info.is_blank());
                // Docusaurus and VitePress put a title after the type, and Pandoc has attributes.
                let title = info.after(run(info.text.as_bytes(), |byte| {
                    byte.is_ascii_alphanumeric()
                }));
                let is_title = !title.is_blank()
                    && !title.text.starts_with(['{', '.', '-'])
                    && !title.text.contains("=\"");
                self.mask
                    .divide(line.start..if is_title { title.start } else { line.end() });
            }
            (None, b'`') if info.text.contains('`') => return false,
            (None, _) => _ = self.skip_fenced(fence),
        }
        true
    }

    fn open_directive(&mut self, line: Line<'a>, fence: &'a str, kind: Directive, argument: Line) {
        self.directives.push(fence);
        self.fenced_note(line, false);
        let argument = match kind {
            Directive::Prose => argument,
            Directive::Version => argument.after(versions_len(argument.text)),
            _ => argument.after(argument.text.len()),
        };
        if !argument.is_blank() {
            self.mask.divide(line.start..argument.start);
            self.inline(argument);
        } else {
            self.mask.divide(line.bytes());
        }
        if let Some(settings) = skip_metadata(&mut self.lines, &["---"]) {
            self.hide_settings(settings);
        } else if self.lines.peek().is_some_and(|line| line.text == "---") {
            self.templates.ahead.reached(self.source.len());
        }
        while let Some(option) = self.lines.next_if(|line| field_name(line.text).is_some()) {
            self.mask.replace(option.bytes(), "");
        }
        self.opener_indent = Some(self.indent(line));
    }

    /// Opens or closes the note whose fence is on `line`.
    fn fenced_note(&mut self, line: Line, is_end: bool) {
        if is_end {
            self.structure.close(&line.text[..3], line.bytes());
        } else {
            self.structure
                .open(NodeKind::Note, line.start, &line.text[..3], 0);
        }
    }

    /// Goes past the line that closes `fence`, and returns it.
    fn skip_fenced(&mut self, fence: &str) -> Option<Line<'a>> {
        let start = self.lines.offset();
        while let Some(line) = self.lines.next() {
            self.outdent(line);
            let content = line.after(run(line.text.as_bytes(), |byte| {
                matches!(byte, b'>' | b' ')
            }));
            if content.text.starts_with(fence)
                && content.text.bytes().all(|b| b == fence.as_bytes()[0])
            {
                self.cuts.fences.push(start..content.end());
                return Some(content);
            }
        }
        None
    }

    /// Handles MkDocs' `!!! note "Title"`, `??? note`, `=== "Tab"` and `/// note | Title`.
    fn admonition(&mut self, line: Line) -> bool {
        let rest = line.after(
            3 + run(&line.text.as_bytes()[3..], |byte| {
                matches!(byte, b'+' | b'!')
            }),
        );
        let is_admonition = match line.text.as_bytes()[0] {
            b'=' => rest.text.starts_with('"'),
            b'/' => {
                rest.is_blank()
                    || rest
                        .text
                        .split('|')
                        .next()
                        .is_some_and(|kind| !kind.trim().contains(' '))
            }
            _ => rest
                .text
                .starts_with(|c: char| c.is_alphabetic() || c == '"'),
        };
        if is_admonition {
            if line.text.starts_with('/') {
                self.fenced_note(line, rest.is_blank());
            } else {
                self.structure
                    .open(NodeKind::Note, line.start, INDENTED, self.indent(line));
            }
            let title = rest
                .text
                .find(['"', '|'])
                .map_or(line.end(), |at| rest.start + at);
            self.mask.divide(line.start..line.end().min(title + 1));
            if line.text.ends_with('"') {
                self.mask.hide(line.end() - 1..line.end());
            }
        }
        is_admonition
    }

    /// Hides a line that is not text: a comment, a MyST label, or an import with the lines under it.
    fn hide_statement(&mut self, line: Line) -> bool {
        let text = line.text;
        let mut end = line.end();
        if text.starts_with("% ") || text == "%" {
            self.mask.comment(line.start, line.bytes());
        } else if text.starts_with('[')
            && let Some(at) = text.find("]: # ").or_else(|| text.find("]: <> "))
        {
            // A link definition that is never used is a common way to write a comment.
            self.mask.comment(line.start, line.start + at..end);
            return true;
        } else if line.indent == 0 && is_module_statement(text, self.is_mdx) {
            end = self.skip_statement().unwrap_or(end);
        } else if !is_instruction(text) {
            return false;
        }
        self.mask.divide(line.start..end);
        true
    }

    /// Goes past the other lines of an import or export, and returns where they end.
    fn skip_statement(&mut self) -> Option<usize> {
        let (mut end, mut follows_blank) = (None, false);
        let mut ahead = self.lines.clone();
        // The body of a function may have blank lines.
        let goes_on = |line: Line| line.indent > 0 || line.text.starts_with(['}', ')', ']']);
        while let Some(line) = ahead.next_if(|line| {
            (line.is_blank() || !follows_blank || goes_on(line)) && !line.text.starts_with("```")
        }) {
            follows_blank = line.is_blank();
            if !follows_blank {
                (end, self.lines) = (Some(line.end()), ahead.clone());
            }
        }
        end
    }

    /// Hides a block of settings, and notes the markers in its comments.
    fn hide_settings(&mut self, bytes: Range<usize>) {
        if self.source[bytes.clone()].contains("twicetold:") {
            for line in Lines::new(&self.source[..bytes.end], bytes.start) {
                self.mask.comment(bytes.start, line.bytes());
            }
        }
        self.mask.replace(bytes, "");
    }
}

/// The line without the marks of the quotations and list items that it is in.
fn inside_containers(mut line: Line) -> Line {
    while let Some(len) = line
        .text
        .starts_with('>')
        .then_some(1)
        .or_else(|| list_marker(line.text))
    {
        line = line.after(len);
    }
    line
}
