//! The macros of the man package.

use std::ops::Range;

use super::{Reader, arguments, inline};
use crate::text::readers::scan::{Line, list_marker};
use crate::text::structure::{Destination, InlineKind, NodeKind};

impl<'a> Reader<'a, '_> {
    /// Reads `line`, which calls this macro with `rest`. Returns false if man has no such macro.
    pub(super) fn man_macro(&mut self, name: &str, rest: Line<'a>, line: Line<'a>) -> bool {
        let mut arguments = arguments::split(rest).map(|argument| argument.bytes);
        match name {
            "SH" | "SS" => {
                self.start_heading(if name == "SH" { 1 } else { 2 }, line.start);
                self.words(arguments, true, line);
            }
            "PP" | "LP" | "P" => {
                self.end_block();
                if self.table.is_none() {
                    self.builder.structure.outdent(line.start, self.depth);
                }
            }
            "HP" => self.space_down(),
            "TP" | "TQ" => self.term(line.start),
            "IP" => match arguments.next().filter(|tag| !tag.is_empty()) {
                Some(tag) if self.is_bullet(tag.clone()) => self.item(line.start),
                Some(tag) => {
                    self.term(line.start);
                    self.words([tag], true, line);
                }
                None => self.end_block(),
            },
            "RS" | "RE" => {
                self.space_down();
                self.depth = if name == "RS" {
                    self.depth + 1
                } else {
                    self.depth.saturating_sub(1)
                };
                self.builder.structure.outdent(line.start, self.depth + 1);
            }
            "EX" | "EE" | "SY" | "YS" => {
                self.set_unfilled(matches!(name, "EX" | "SY"));
                if name == "SY" {
                    self.words(arguments, true, line);
                }
            }
            "B" | "I" | "SM" | "SB" | "OP" => self.words(arguments, true, line),
            "BR" | "RB" | "IR" | "RI" | "BI" | "IB" => self.words(arguments, false, line),
            "MR" => {
                for (argument, after) in arguments.zip(["(", ")", ""]) {
                    self.text(argument.clone());
                    self.builder.replaced(argument.end..argument.end, after);
                }
                self.end_line(line);
            }
            "UR" | "MT" => self.start_link(arguments.next(), line),
            "UE" | "ME" => self.end_link(arguments.next(), line),
            "URL" | "MTO" => {
                self.start_link(arguments.next(), line);
                if let Some(text) = arguments.next().filter(|text| !text.is_empty()) {
                    self.is_joined = true;
                    self.words([text], true, line);
                }
                self.end_link(arguments.next(), line);
            }
            "TS" => self.start_table(line),
            "T&" => self.skip_layout(),
            "TE" => self.end_table(line),
            _ => return false,
        }
        true
    }

    /// Reads arguments as a line of text. With none, the macro applies to the next line.
    fn words(
        &mut self,
        arguments: impl IntoIterator<Item = Range<usize>>,
        are_spaced: bool,
        line: Line,
    ) {
        let mut count = 0;
        for argument in arguments {
            if are_spaced && count > 0 {
                self.builder.space();
            }
            self.text(argument);
            count += 1;
        }
        if count > 0 {
            if self.line_block.is_none() {
                self.builder.structure.extend_block(line.bytes());
            }
            self.end_line(line);
        }
    }

    fn term(&mut self, start: usize) {
        self.item(start);
        self.line_block = Some((NodeKind::Term, start));
    }

    fn is_bullet(&self, tag: Range<usize>) -> bool {
        let text = inline::plain_text(&self.source[tag], &self.strings);
        let marker = text.trim().trim_matches(['[', ']']);
        marker == "o"
            || !marker.contains(char::is_alphabetic)
                && marker.len() <= 3
                && !marker.starts_with(char::is_numeric)
            || list_marker(marker) == Some(marker.len())
    }

    fn start_link(&mut self, address: Option<Range<usize>>, line: Line) {
        if let Some(address) = address {
            let destination = Destination::at(self.source, address.clone());
            self.builder
                .structure
                .open_inline(InlineKind::Link, line.bytes(), destination);
            self.builder.style.link = true;
            self.link = Some((address, false));
        }
    }

    /// A link with no text shows its address.
    fn end_link(&mut self, punctuation: Option<Range<usize>>, line: Line) {
        if let Some((address, false)) = self.link.take()
            && self.builder.has_not_passed(address.start)
        {
            self.text(address);
        }
        self.builder.style.link = false;
        self.builder
            .structure
            .close_inline(InlineKind::Link, line.end());
        if let Some(punctuation) = punctuation {
            self.builder.drop_space();
            self.text(punctuation);
        }
        self.end_line(line);
    }
}
