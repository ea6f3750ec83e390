//! One reader for each format. All of them take linear time, do not recurse and never fail.

mod markdown;
mod plain;
mod scan;

use super::Format;
use super::prose::Prose;

/// Tells `prose` what a person would see of its source.
pub fn read(format: Format, prose: &mut Prose) {
    match format {
        Format::Markdown | Format::Mdx => markdown::read(prose),
        _ => plain::read(prose),
    }
}
