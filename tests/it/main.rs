//! Tests that drive the real binary. They share one executable, which links once.

mod check;
mod find;
mod git;
mod lsp;
mod project;
mod report;
mod scan;
mod snapshots;
mod workspace;
