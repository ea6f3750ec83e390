//! One file for each thing that the server offers. Each turns findings into LSP types.

pub mod actions;
pub mod carry_over;
pub mod compare;
pub mod copies;
pub mod diagnostics;
pub mod find;
pub mod hover;
pub mod lenses;
pub mod navigate;
pub mod report;
