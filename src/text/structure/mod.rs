//! How a document is put together: its blocks, the lists and tables around them, and its links.
//!
//! Readers tell [`builder`] the spans that they notice, in any order. [`nesting`] makes of those the
//! tree in [`nodes`], which is sound however broken the markup was.

mod builder;
mod nesting;
mod nodes;

pub use builder::{Destination, OpenBlock, StructureBuilder};
pub use nodes::{Inline, InlineKind, Node, NodeKind, Structure, Target};
