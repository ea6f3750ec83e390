//! One [`Syntax`](super::syntax::Syntax) for each format, and the tools that they share.

pub mod asciidoc;
pub mod embedded;
pub mod latex;
pub mod markdown;
pub mod plain;
pub mod rst;
pub mod scan;
pub mod tagged;

mod cursor;
mod directives;
mod escapes;
