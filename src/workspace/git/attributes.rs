//! What `.gitattributes` has git do to a file on its way into the working tree.

use std::path::Path;

use encoding_rs::Encoding;

use super::command::output;
use super::error::GitError;
use super::repository::{Repository, name_of};
use crate::text;

const ATTRIBUTES: [&str; 3] = ["filter", "ident", "working-tree-encoding"];

/// Line ends are left out, as they make no difference to the words.
#[derive(Clone, Debug, Default)]
pub struct Conversion {
    has_filter: bool,
    has_ident: bool,
    encoding: Option<String>,
}

impl Repository {
    /// One for each of `paths`, which lie in this working tree.
    pub fn conversions(&self, paths: &[&Path]) -> Result<Vec<Conversion>, GitError> {
        if paths.is_empty() {
            return Ok(Vec::new());
        }
        let names = paths.iter().flat_map(|path| path.strip_prefix(&self.top));
        let requests: Vec<_> = (names.flat_map(|name| [name_of(name), vec![0]].concat())).collect();
        let mut git = self.git(&["check-attr", "--stdin", "-z"])?;
        let answers = output(git.args(ATTRIBUTES), &requests)?;
        // Each answer is a path, an attribute and its value.
        let values: Vec<_> = (answers.split(|&byte| byte == 0).skip(2).step_by(3))
            .map(|value| String::from_utf8_lossy(value).into_owned())
            .map(|value| (!["unspecified", "unset", ""].contains(&&*value)).then_some(value))
            .collect();
        let conversion = |[filter, ident, encoding]: &[Option<String>; 3]| Conversion {
            has_filter: filter.is_some(),
            has_ident: ident.is_some(),
            encoding: encoding.clone(),
        };
        Ok(values.as_chunks().0.iter().map(conversion).collect())
    }
}

impl Conversion {
    /// A filter is a command, so only git can tell what such a file looked like.
    pub fn needs_command(&self) -> bool {
        self.has_filter
    }

    /// The text that we would read if `stored` were checked out in place of `current`.
    pub fn apply(&self, mut stored: String, current: &str) -> Option<String> {
        // The id changes with every commit of the file, and is no edit of the writer's.
        if self.has_ident
            && let Some((_, rest)) = current.split_once("$Id:")
            && let Some((id, _)) = rest.split_once('$')
        {
            stored = stored.replace("$Id$", &format!("$Id:{id}$"));
        }
        match &self.encoding {
            // We may guess a legacy encoding wrongly, and must then misread both versions alike.
            Some(label) if stored != current && !label.to_lowercase().starts_with("utf") => {
                let bytes = Encoding::for_label(label.as_bytes())?.encode(&stored).0;
                text::decode(bytes.into_owned()).ok()
            }
            _ => Some(stored),
        }
    }
}
