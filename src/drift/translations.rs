//! Tells by their paths that two files belong to different translations of a site.
//!
//! A translation holds text that nobody has translated yet. Its own people or tools keep that up.

use std::ffi::OsStr;
use std::path::Path;

/// Without codes that more often mean something else in a path, such as `cs` and `id`.
const LANGUAGES: &str =
    "ar bg bn da de el es fa fi fr he hi hu it ja ko nl pl pt ro ru sv th tr uk vi zh";

pub fn are_translations(a: &Path, b: &Path) -> bool {
    !tags(a).eq(tags(b))
}

/// As in `ja/setup.md` and `setup.pt-BR.md`. English and no tag are the same.
fn tags(path: &Path) -> impl Iterator<Item = &str> {
    let folders = path.parent().into_iter().flatten();
    let suffix = path.file_stem().map(Path::new).and_then(Path::extension);
    // Site generators skip a folder whose name starts with an underscore, such as an unfinished translation.
    let names = folders.chain(suffix).filter_map(OsStr::to_str);
    (names.map(|name| name.trim_start_matches('_'))).filter(|name| is_tag(name))
}

fn is_tag(name: &str) -> bool {
    let (language, region) = name.split_once(['-', '_']).unwrap_or((name, ""));
    let is_region = matches!(region, "" | "Hans" | "Hant") || region.len() == 2;
    is_region && LANGUAGES.split(' ').any(|it| it == language)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_is_a_folder_or_comes_before_the_extension() {
        for (a, b, expected) in [
            ("setup.md", "setup.pt-BR.md", true),
            ("en/setup.md", "zh-cn/setup.md", true),
            ("docs/a.md", "i18n/zh-Hans/docs/b.md", true),
            ("de/a.md", "fr/a.md", true),
            ("a.md", "_fr/a.md", true),
            ("de/a.md", "de/more/b.md", false),
            ("a.md", "en/a.md", false),
            ("a.md", "it.md", false),
            ("js/a.md", "go/a.md", false),
            ("a.md", "de-duplication/a.md", false),
        ] {
            let found = are_translations(Path::new(a), Path::new(b));
            assert_eq!(found, expected, "{a} {b}");
        }
    }
}
