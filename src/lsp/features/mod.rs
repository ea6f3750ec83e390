//! One file for each thing that the server offers. Each turns findings into LSP types.

pub mod actions;
pub mod compare;
pub mod copies;
pub mod diagnostics;
pub mod extract;
pub mod find;
pub mod fixes;
pub mod hover;
pub mod lenses;
pub mod navigate;
mod offers;
pub mod overview;
pub mod report;
pub mod rewrites;
