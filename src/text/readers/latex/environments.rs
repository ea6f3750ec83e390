//! Reads environments, and the displayed formulae and listings that work like them.

use super::commands::Environment;
use super::{Reader, outline};
use crate::text::Role;
use crate::text::readers::scan::run;
use crate::text::structure::NodeKind;

impl Reader<'_, '_> {
    pub(super) fn display_math(&mut self, start: usize, close: &'static str) {
        self.at = start + 2;
        if let Some(end) = self.ahead.find(close, self.at..self.source.len()) {
            self.code_block(end, end + close.len());
            self.builder.structure.add(NodeKind::Code, start..self.at);
        }
    }

    pub(super) fn listing(&mut self, close: &'static str) {
        if let Some(end) = self.ahead.find(close, self.at..self.source.len()) {
            self.code_block(end, end + close.len());
        }
    }

    pub(super) fn code_block(&mut self, end: usize, resume: usize) {
        if !self.is_outside_document {
            self.builder.block(Role::Code, self.at..end);
        }
        self.at = resume;
    }

    pub(super) fn begin(&mut self, start: usize) {
        let name = self.argument().unwrap_or("");
        if !self.in_math {
            self.builder.end_block();
        }
        self.is_outside_document &= name != "document";
        match Environment::named(name) {
            Environment::Prose(count) => {
                if count > 0 || !self.has_title() {
                    self.skip_options();
                }
                self.skip_arguments(count);
                outline::begin(name, start..self.at, &mut self.builder.structure);
            }
            Environment::Bibliography => {
                self.skip_arguments(1);
                self.builder.start_block(Role::Noise);
            }
            environment => {
                self.skip_options();
                self.skip_arguments(usize::from(name == "minted"));
                let close = format!("\\end{{{name}}}");
                self.builder.structure.open(NodeKind::Code, start, name, 0);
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

    /// True if the option that comes next is the title of a theorem or a proof, and not a setting.
    fn has_title(&self) -> bool {
        let option = self.rest().strip_prefix('[').unwrap_or("").as_bytes();
        let len = run(option, |byte| !b"]=\\\n\r".contains(&byte));
        len > "Htbp".len() && option[0].is_ascii_uppercase() && option.get(len) != Some(&b'=')
    }

    pub(super) fn end(&mut self, start: usize) {
        let name = self.argument().unwrap_or("");
        self.builder.structure.close(name, start..self.at);
        self.is_outside_document |= name == "document";
        if Environment::named(name) == Environment::Bibliography {
            self.builder.start_block(Role::Prose);
        } else if !self.in_math {
            self.builder.end_block();
        }
    }
}
