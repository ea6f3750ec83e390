//! How each site generator includes a file in a page, and what that changes.
//!
//! [`generator`] is the trait, and [`slot`] is the passage that it is asked about. A generator is made
//! from the text of its configuration, which is never run.

mod asciidoc;
mod config;
mod dita;
mod docbook;
mod generator;
mod hugo;
mod latex;
mod markdown;
mod mdbook;
mod mdx;
mod mkdocs;
mod myst;
mod paths;
mod rst;
mod shortcodes;
mod slot;
mod sphinx;
mod xml;

pub use asciidoc::{Antora, Asciidoctor};
pub use config::Config;
pub use dita::Dita;
pub use docbook::DocBook;
pub use generator::{Generator, Include, Link, LinkBase, NoIncludes, Site};
pub use hugo::Hugo;
pub use latex::Latex;
pub use mdbook::MdBook;
pub use mdx::{Docusaurus, Mdx};
pub use mkdocs::MkDocs;
pub use myst::Myst;
pub use paths::{folder_of, joined, route};
pub use rst::Rst;
pub use slot::{Slot, is_list_margin};
pub use sphinx::SphinxProject;
pub use xml::element_runs;
