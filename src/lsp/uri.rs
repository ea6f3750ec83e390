//! From URIs to paths and back. Clients spell one file in many ways, so paths are the keys.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use tower_lsp::lsp_types::Url;

/// The file that `uri` names. For a buffer with no file it is the URI itself, and so not absolute.
pub fn to_path(uri: &Url) -> PathBuf {
    let path = match uri.scheme() {
        "file" if cfg!(windows) => windows_path(uri).map(PathBuf::from),
        "file" => uri.to_file_path().ok(),
        _ => None,
    };
    match path {
        // Collecting drops doubled and trailing separators.
        Some(path) => path.components().collect(),
        None => uri.as_str().into(),
    }
}

/// The inverse of [`to_path`].
pub fn from_path(path: &Path) -> Url {
    (Url::from_file_path(path).ok())
        .or_else(|| Url::parse(path.to_str()?).ok())
        .expect("a path is absolute or a URI")
}

/// The notebook that holds the cell at `uri`. VS Code names a cell by that file and a fragment.
pub fn notebook_of(uri: &Url) -> Option<Url> {
    (uri.scheme() == "vscode-notebook-cell").then_some(())?;
    Url::parse(&format!("file://{}", uri.path())).ok()
}

/// `uri` with its folder `ours` spelled as `theirs`.
pub fn respell(uri: Url, ours: &Url, theirs: &Url) -> Url {
    let [ours, theirs] = [ours, theirs].map(|folder| folder.as_str().trim_end_matches('/'));
    match uri.as_str().strip_prefix(ours) {
        Some(rest) if ours != theirs => Url::parse(&format!("{theirs}{rest}")).unwrap_or(uri),
        _ => uri,
    }
}

/// The drive letter is made a capital, as Windows itself reports it.
fn windows_path(uri: &Url) -> Option<String> {
    let path = percent_decode_str(uri.path()).decode_utf8().ok()?;
    let path = path.replace('/', "\\");
    if let Some(host) = uri.host_str() {
        return Some(format!("\\\\{host}{path}"));
    }
    let (drive, rest) = path.strip_prefix('\\')?.split_once(':')?;
    let rest = rest.trim_start_matches('\\');
    (drive.len() == 1).then(|| format!("{}:\\{rest}", drive.to_ascii_uppercase()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn uri(text: &str) -> Url {
        Url::parse(text).unwrap()
    }

    #[test]
    fn windows_spellings_name_one_path() {
        for (text, path) in [
            ("file:///c%3A/My%20Docs/%5Bid%5D.md", r"C:\My Docs\[id].md"),
            ("file:///C:/My%20Docs/[id].md", r"C:\My Docs\[id].md"),
            ("file://localhost/c:/My Docs/[id].md", r"C:\My Docs\[id].md"),
            ("file:///d%3a", r"D:\"),
            ("file://share/docs/%C3%A9.md", r"\\share\docs\é.md"),
        ] {
            assert_eq!(windows_path(&uri(text)).as_deref(), Some(path));
        }
        assert_eq!(windows_path(&uri("file:///no/drive.md")), None);
    }

    #[test]
    fn closed_files_take_the_spelling_of_their_folder() {
        let (ours, theirs) = (uri("file:///C:/docs"), uri("file:///c%3A/docs/"));
        let respelled = respell(uri("file:///C:/docs/a%20b.md"), &ours, &theirs);
        assert_eq!(respelled.as_str(), "file:///c%3A/docs/a%20b.md");
    }

    #[test]
    #[cfg(unix)]
    fn unix_paths_survive_the_round_trip() {
        assert_eq!(to_path(&uri("file:///a//%5Bb%5D/")), Path::new("/a/[b]"));
        for path in ["/Users/a b/100% #1?.md", "/e\u{301}/語.md", "/a\\b\n.md"] {
            assert_eq!(to_path(&from_path(Path::new(path))), Path::new(path));
        }
    }

    #[test]
    fn a_buffer_with_no_file_goes_by_its_uri() {
        let untitled = uri("untitled:Untitled-1");
        assert!(!to_path(&untitled).is_absolute());
        assert_eq!(from_path(&to_path(&untitled)), untitled);
    }
}
