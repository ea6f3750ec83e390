//! LaTeX and plain TeX, read without running them. The arguments of unknown commands are prose.

mod arguments;
mod commands;

use std::ops::Range;

use commands::{Command, Environment};

use super::scan::{ByteSet, Definitions, Lookahead, byte_at, line_end, run};
use crate::text::Role;
use crate::text::markers::Seam;
use crate::text::prose::{Prose, Style};

pub fn read(prose: &mut Prose) {
    static MARKS: ByteSet = ByteSet::new(b"\\{}%$&~_\n\r");
    let source = prose.source();
    let mut reader = Reader {
        source,
        at: 0,
        prose,
        ahead: Lookahead::new(source),
        macros: Definitions::default(),
        groups: Vec::new(),
        suffixes: Vec::new(),
        in_math: false,
        in_row: false,
        is_outside_document: false,
    };
    reader.seam(0);
    while let Some(mark) = MARKS.find(source, reader.at..source.len()) {
        reader.text_to(mark);
        reader.at += 1;
        reader.mark(mark);
    }
    reader.text_to(source.len());
}

struct Reader<'a, 'p> {
    source: &'a str,
    at: usize,
    prose: &'p mut Prose<'a>,
    ahead: Lookahead<'a>,
    macros: Definitions<'a>,
    groups: Vec<Group>,
    /// The text that follows each open [`Closes::Argument`].
    suffixes: Vec<String>,
    in_math: bool,
    /// After a `&` of a table, where `\\` ends a cell and not only a line.
    in_row: bool,
    is_outside_document: bool,
}

/// An open brace.
struct Group {
    outer_style: Style,
    closes: Closes,
}

/// What ends with a group.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Closes {
    Nothing,
    Heading,
    Block,
    /// The argument of a macro that has more text after it.
    Argument,
}

impl<'a> Reader<'a, '_> {
    fn mark(&mut self, at: usize) {
        match byte_at(self.source, at) {
            b'\\' => self.command(at),
            b'{' => self.groups.push(Group {
                outer_style: self.prose.style,
                closes: Closes::Nothing,
            }),
            b'}' => self.close_group(),
            b'%' => {
                self.seam(at);
                self.at = line_end(self.source, at);
                self.prose.comment(at..self.at);
                self.end_line();
            }
            b'$' if !self.in_math && self.rest().starts_with('$') => {
                self.display_math(at + 2, "$$")
            }
            b'$' => self.set_math(!self.in_math),
            b'&' if !self.in_math => {
                self.in_row = true;
                self.prose.end_block();
            }
            b'_' if !self.in_math => self.show(at..at + 1, "_"),
            b'\n' | b'\r' => {
                self.prose.line_break();
                self.at = at;
                self.end_line();
            }
            _ => self.prose.space(),
        }
    }

    /// Goes from the end of a line to the text of the next. If there is none, the paragraph ends.
    fn end_line(&mut self) {
        self.at += if self.rest().starts_with("\r\n") {
            2
        } else {
            self.rest().len().min(1)
        };
        self.skip_spaces();
        if matches!(byte_at(self.source, self.at), b'\n' | b'\r') {
            self.prose.end_block();
            self.in_math = false;
            self.prose.style = Style::default();
        } else {
            self.seam(self.at);
        }
    }

    fn command(&mut self, start: usize) {
        let letters = run(self.rest().as_bytes(), |byte| byte.is_ascii_alphabetic());
        let symbol = self.rest().bytes().next().filter(u8::is_ascii_graphic);
        let name = &self.rest()[..letters.max(usize::from(symbol.is_some()))];
        self.at += name.len();
        if letters > 0 && self.rest().starts_with('*') && !self.in_math {
            self.at += 1;
        }
        match name {
            "(" | ")" => self.set_math(name == "("),
            "[" => self.display_math(self.at, "\\]"),
            "\\" => {
                self.skip_options();
                self.prose.line_break();
                if std::mem::take(&mut self.in_row) {
                    self.prose.end_block();
                }
            }
            "%" | "&" | "$" | "#" | "{" | "}" => self.show(start..self.at, name),
            _ => match self.macros.get(name).map(str::to_owned) {
                Some(text) => self.expand(&text, start),
                None => self.obey(Command::named(name), name, start),
            },
        }
    }

    fn obey(&mut self, command: Command, name: &'a str, start: usize) {
        match command {
            Command::Accent(mark) => self.accent(start, mark),
            Command::Letter(letter) => {
                self.show(start..self.at, letter);
                if name != "_" {
                    self.skip_spaces();
                }
            }
            Command::Text(text) => self.show(start..self.at, text),
            Command::Hidden(0) => {}
            Command::Hidden(count) => {
                if name == "input" && self.rest().starts_with(' ') {
                    self.skip_spaces();
                    self.at += run(self.rest().as_bytes(), |byte| byte > b' ');
                }
                self.skip_arguments(count);
            }
            Command::Heading | Command::Aside => {
                self.prose.end_block();
                self.seam(start);
                self.skip_options();
                let closes = if command == Command::Heading {
                    Closes::Heading
                } else {
                    Closes::Block
                };
                self.open_group(self.prose.style, closes);
            }
            Command::Paragraph => self.prose.end_block(),
            Command::Item => {
                self.prose.end_block();
                self.seam(start);
                self.skip_arguments(usize::from(name == "bibitem"));
            }
            Command::Code => self.open_group(
                Style {
                    code: true,
                    ..self.prose.style
                },
                Closes::Nothing,
            ),
            Command::CodeFont => self.prose.style.code = true,
            Command::Verbatim(count) => {
                self.skip_arguments(count);
                self.verbatim(Style {
                    code: true,
                    link: false,
                });
            }
            Command::Listing(end) => self.listing(end),
            Command::Comment => {
                let end = self.ahead.find("\\fi", self.at..self.source.len());
                self.at = end.unwrap_or(self.at);
            }
            Command::Url => self.verbatim(Style {
                code: false,
                link: true,
            }),
            Command::Link => {
                self.skip_arguments(1);
                self.open_group(
                    Style {
                        link: true,
                        ..self.prose.style
                    },
                    Closes::Nothing,
                );
            }
            Command::Define => self.define(name.ends_with("def")),
            Command::Preamble => {
                self.skip_arguments(1);
                let rest = self.at..self.source.len();
                self.is_outside_document = self.ahead.find("\\begin{document}", rest).is_some();
            }
            Command::Begin => self.begin(),
            Command::End => self.end(),
            Command::Other if !self.prose.is_in_block() && self.signature() => {}
            Command::Other if self.rest().starts_with(['{', '[']) && !self.in_math => {
                self.skip_options()
            }
            Command::Other => {
                self.prose.space();
                // In a formula, `\alpha` is as much a word as `x` is.
                if self.in_math && !self.rest().starts_with('{') {
                    self.show(start..self.at, name);
                    self.prose.space();
                } else {
                    self.skip_dimension();
                }
            }
        }
    }

    /// Reads an argument between braces, or between two of any other sign.
    fn verbatim(&mut self, style: Style) {
        let (open, rest) = (self.at, self.rest().as_bytes());
        let end = match rest.first() {
            Some(b'{') => self.ahead.group_end(open),
            Some(&sign) if sign.is_ascii_punctuation() => {
                memchr::memchr3(sign, b'\n', b'\r', &rest[1..])
                    .filter(|&len| rest[len + 1] == sign)
                    .map(|len| open + len + 2)
            }
            _ => None,
        };
        if let Some(end) = end {
            let outer = std::mem::replace(&mut self.prose.style, style);
            self.at += 1;
            self.text_to(end - 1);
            (self.at, self.prose.style) = (end, outer);
        }
    }

    fn display_math(&mut self, start: usize, close: &'static str) {
        self.at = start;
        if let Some(end) = self.ahead.find(close, start..self.source.len()) {
            self.code_block(end, end + close.len());
        }
    }

    fn listing(&mut self, close: &'static str) {
        if let Some(end) = self.ahead.find(close, self.at..self.source.len()) {
            self.code_block(end, end + close.len());
        }
    }

    fn code_block(&mut self, end: usize, resume: usize) {
        if !self.is_outside_document {
            self.prose.block(Role::Code, self.at..end);
        }
        self.at = resume;
    }

    fn begin(&mut self) {
        let name = self.argument().unwrap_or("");
        if !self.in_math {
            self.prose.end_block();
        }
        self.is_outside_document &= name != "document";
        match Environment::named(name) {
            Environment::Prose(count) => {
                self.skip_options();
                self.skip_arguments(count);
            }
            Environment::Bibliography => {
                self.skip_arguments(1);
                self.prose.start_block(Role::Noise);
            }
            environment => {
                self.skip_options();
                self.skip_arguments(usize::from(name == "minted"));
                let close = format!("\\end{{{name}}}");
                let end = self
                    .rest()
                    .find(&close)
                    .map_or(self.source.len(), |len| self.at + len);
                self.code_block(
                    if environment == Environment::Code {
                        end
                    } else {
                        self.at
                    },
                    end,
                );
            }
        }
    }

    fn end(&mut self) {
        let name = self.argument().unwrap_or("");
        self.is_outside_document |= name == "document";
        if Environment::named(name) == Environment::Bibliography {
            self.prose.start_block(Role::Prose);
        } else if !self.in_math {
            self.prose.end_block();
        }
    }

    fn open_group(&mut self, style: Style, closes: Closes) {
        if self.rest().starts_with('{') {
            self.at += 1;
            let outer_style = std::mem::replace(&mut self.prose.style, style);
            self.groups.push(Group {
                outer_style,
                closes,
            });
        }
    }

    fn close_group(&mut self) {
        let Some(group) = self.groups.pop() else {
            return;
        };
        self.prose.style = group.outer_style;
        if let Some(suffix) = self.suffixes.pop_if(|_| group.closes == Closes::Argument) {
            self.show(self.at - 1..self.at, &suffix);
        } else if group.closes == Closes::Heading {
            self.prose.end_heading();
        } else if group.closes == Closes::Block {
            self.prose.end_block();
        } else if self.rest().starts_with('{')
            && !self.rest().starts_with("{\\")
            && !self.rest().starts_with("{}")
        {
            // Two arguments of one command.
            self.prose.space();
        }
    }

    fn set_math(&mut self, in_math: bool) {
        self.in_math = in_math;
        self.prose.style.code = in_math;
    }

    fn skip_spaces(&mut self) {
        self.at += run(self.rest().as_bytes(), |byte| matches!(byte, b' ' | b'\t'));
    }

    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn text_to(&mut self, end: usize) {
        if !self.is_outside_document {
            self.prose.text(self.at..end);
        }
        self.at = end;
    }

    fn show(&mut self, bytes: Range<usize>, text: &str) {
        if !self.is_outside_document {
            self.prose.replaced(bytes, text);
        }
    }

    fn seam(&mut self, at: usize) {
        if !self.prose.is_in_block() {
            self.prose.seam(Seam::Line(at));
        }
    }
}
