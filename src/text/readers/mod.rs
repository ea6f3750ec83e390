//! One [`Syntax`](super::syntax::Syntax) for each format, and the tools that they share.

pub mod asciidoc;
pub mod embedded;
pub mod latex;
pub mod man;
pub mod markdown;
pub mod org;
pub mod plain;
pub mod rst;
pub mod scan;
pub mod tagged;
pub mod typst;

mod cursor;
mod directives;
mod escapes;
mod front_matter;
mod sentences_in_tags;
