//! Adds a key to `accept` in `twicetold.toml`, and keeps all else in that file as it is.

use std::path::Path;
use std::{fs, io};

use toml_edit::{Array, DocumentMut, Value};

use super::{describe, replace_file};
use crate::text;

/// The file is made if there is none. A comment beside the key names the `edited` file.
pub fn accept(config: &Path, key: &str, edited: &str) -> Result<(), String> {
    let failed =
        |cause: &dyn ToString| format!("cannot change {}: {}", config.display(), cause.to_string());
    let bytes = match fs::read(config) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        bytes => bytes.map_err(|error| failed(&describe(&error)))?,
    };
    let old = text::decode(bytes.clone()).map_err(|error| failed(&error))?;
    let note = format!("{edited} differs on purpose.");
    let mut new = with_key(&old, key, &note).map_err(|error| failed(&error))?;
    if old.contains("\r\n") {
        new = new.replace("\r\n", "\n").replace('\n', "\r\n");
    }
    let bytes =
        text::encode_like(&bytes, &new).ok_or_else(|| failed(&"its encoding would not survive"))?;
    replace_file(config, &bytes).map_err(|error| failed(&describe(&error)))
}

fn with_key(source: &str, key: &str, note: &str) -> Result<String, String> {
    let mut document: DocumentMut = source.parse().map_err(|error| format!("{error}"))?;
    let item = document
        .entry("accept")
        .or_insert(toml_edit::value(Array::new()));
    let keys = item.as_array_mut().ok_or("`accept` is not a list")?;
    if keys.iter().all(|known| known.as_str() != Some(key)) {
        // The comment on a key follows its comma, and so belongs to what comes next.
        let text = |raw: Option<&toml_edit::RawString>| {
            raw.and_then(|it| it.as_str())
                .unwrap_or_default()
                .to_owned()
        };
        let mut comment = text(Some(keys.trailing()));
        if let Some(last) = keys.iter_mut().last() {
            comment.insert_str(0, &text(last.decor().suffix()));
            last.decor_mut().set_suffix("");
        }
        keys.push_formatted(Value::from(key).decorated(format!("{}\n  ", comment.trim_end()), ""));
        keys.set_trailing_comma(true);
        keys.set_trailing(format!(" # {}\n", note.replace(char::is_control, " ")));
    }
    Ok(document.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_tables_stay() {
        let added = "\n  \"k\", # Why.\n]\n";
        for (old, before, after) in [
            ("", "accept = [", ""),
            ("# Ours\naccept = [\"a\"]\n", "# Ours\naccept = [\"a\",", ""),
            (
                "accept = [\n  \"a\", # Meant.\n]\n",
                "accept = [\n  \"a\", # Meant.",
                "",
            ),
            (
                "accept = [\n  \"a\" # Meant.\n]\n",
                "accept = [\n  \"a\", # Meant.",
                "",
            ),
            (
                "code = true\n\n[formats]\n",
                "code = true\naccept = [",
                "\n[formats]\n",
            ),
        ] {
            let new = with_key(old, "k", "Why.").unwrap();
            assert_eq!(new, [before, added, after].concat());
            assert_eq!(with_key(&new, "k", "Again.").unwrap(), new);
        }
    }
}
