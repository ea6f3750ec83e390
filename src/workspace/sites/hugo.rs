//! Finds the configuration, the content and the shortcodes of a Hugo site.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::files::{Files, text_of};
use crate::clones::File;
use crate::text::include::{Config, Hugo, NoIncludes, joined};
use crate::workspace::Settings;

const EXTENSIONS: [&str; 4] = ["toml", "yaml", "yml", "json"];

pub fn config_in(files: &mut Files, home: &Path) -> Option<PathBuf> {
    let split = files
        .has(home, "config")
        .then(|| home.join("config/_default"));
    // Zola and many other tools have a `config.toml` too.
    let is_likely = files.has(home, "content") && !files.has(home, "templates");
    let places = [Some((home, "hugo")), is_likely.then_some((home, "config"))];
    let split = split
        .iter()
        .flat_map(|it| [(&**it, "hugo"), (it, "config")]);
    (places.into_iter().flatten().chain(split))
        .find_map(|(folder, stem)| files.find(folder, stem, &EXTENSIONS))
}

/// The folder of the content that holds `page`: each language may have its own.
pub fn content_folder(
    files: &mut Files,
    (home, config): (&Path, &Config),
    page: &Path,
    settings: &Settings,
) -> PathBuf {
    let split = files.find(&home.join("config/_default"), "languages", &EXTENSIONS);
    let split = split.and_then(|path| files.config(&path, settings).ok());
    let own = config.get(&["languages"]).unwrap_or_default();
    let languages = split.as_deref().unwrap_or(&own);
    let names = languages.names(&[]);
    let folders = names
        .iter()
        .filter_map(|name| languages.text(&[name, "contentDir"]));
    let main = joined(
        home,
        &config.text(&["contentDir"]).unwrap_or("content".into()),
    );
    let mut folders = folders.map(|it| joined(home, &it));
    folders.find(|it| page.starts_with(it)).unwrap_or(main)
}

pub fn generator(
    files: &mut Files,
    (home, config): (&Path, &Config),
    content: &Path,
    pages: &[Arc<File>],
    settings: &Settings,
) -> Result<Hugo, NoIncludes> {
    let themes = joined(
        home,
        &config.text(&["themesDir"]).unwrap_or("themes".into()),
    );
    let themes = config
        .names(&["theme"])
        .into_iter()
        .map(|it| themes.join(it));
    let (mut templates, mut has_link_hooks) = (Vec::new(), false);
    for layouts in [home.to_owned()]
        .into_iter()
        .chain(themes)
        .map(|it| it.join("layouts"))
    {
        for folder in ["_shortcodes", "shortcodes"].map(|it| layouts.join(it)) {
            for name in files.names_in(&folder).iter() {
                if let Some((stem, "html" | "md")) = name.split_once('.') {
                    templates.push((stem.to_owned(), text_of(&folder.join(name), settings)));
                }
            }
        }
        for folder in ["_markup", "_default/_markup"].map(|it| layouts.join(it)) {
            let hooks = ["render-link.html", "render-image.html"];
            has_link_hooks |= hooks.iter().any(|it| files.has(&folder, it));
        }
    }
    // A module's templates are not in the project.
    has_link_hooks |= config.get(&["module", "imports"]).is_some()
        || config.get(&["markup", "goldmark", "renderHooks"]).is_some();
    let hugo = Hugo::new(
        (home, content),
        config,
        &templates,
        has_link_hooks,
        Path::exists,
    )?;
    let own = pages.iter().filter(|it| it.path.starts_with(content));
    Ok(hugo.following(own.map(|it| it.document.source())))
}
