//! What `conf.py` says of a Sphinx project, as far as that can be read without running it.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};

use super::generator::Include;
use super::paths::{folder_of, joined, plain_route, route};
use super::slot::{Slot, string_literals};

#[derive(Clone)]
pub struct SphinxProject {
    root: PathBuf,
    /// Of the files that are pages, each with its dot.
    suffixes: Vec<String>,
    excluded: Vec<GlobMatcher>,
    pub(super) has_myst: bool,
    /// Whether code of the project sees each page's source, which it does not for an included file.
    rewrites_source: bool,
}

impl SphinxProject {
    pub fn new(root: &Path, conf: &str) -> Self {
        let lines = conf.lines().map(without_comment);
        let code = lines.collect::<Vec<_>>().join("\n");
        let has_myst = ["myst_parser", "myst_nb"]
            .iter()
            .any(|it| code.contains(it));
        let mut suffixes = strings_given_to("source_suffix", &code);
        suffixes.retain(|it| it.starts_with('.'));
        suffixes.push(".rst".to_owned());
        suffixes.extend((has_myst || code.contains("recommonmark")).then(|| ".md".to_owned()));
        let excluding = ["exclude_patterns", "templates_path"];
        let patterns = excluding.iter().flat_map(|it| strings_given_to(it, &code));
        let matcher = |pattern: String| {
            // Python's `**/` needs a folder before it, and its `**` crosses folders anywhere.
            let pattern = pattern.replace("**/", "*/**/");
            let pattern = match pattern.strip_prefix("**") {
                Some(rest) => format!("**/*{rest}"),
                None => pattern,
            };
            let glob = GlobBuilder::new(&pattern).literal_separator(true).build();
            Some(glob.ok()?.compile_matcher())
        };
        Self {
            root: root.to_owned(),
            suffixes,
            excluded: patterns.filter_map(matcher).collect(),
            has_myst,
            rewrites_source: code.contains("source-read") || code.contains("jinja"),
        }
    }

    pub(super) fn resolve(&self, page: &Path, path: &str) -> PathBuf {
        match path.starts_with('/') {
            true => joined(&self.root, path),
            false => joined(folder_of(page), path),
        }
    }

    /// How `slot` names `file`. A relative path starts from the page even in an included file.
    pub(super) fn path_to(
        &self,
        file: &Path,
        slot: &Slot,
        usage: &[Include],
    ) -> Result<String, String> {
        let rooted = usage.iter().filter(|it| it.form.starts_with('/')).count();
        match slot.is_included || 2 * rooted > usage.len() {
            true => Ok(format!("/{}", plain_route(&self.root, file)?)),
            false => plain_route(slot.folder(), file),
        }
    }

    pub(super) fn check(&self, slot: &Slot) -> Result<(), String> {
        match slot.first_of(&["{{", "{%"]) {
            Some(mark) if self.rewrites_source => Err(format!(
                "it has `{mark}`, which conf.py may expand in pages but not in included files"
            )),
            _ => Ok(()),
        }
    }

    pub(super) fn check_file(&self, path: &Path) -> Result<(), String> {
        let name = route(&self.root, path);
        let is_excluded =
            |glob: &GlobMatcher| Path::new(&name).ancestors().any(|it| glob.is_match(it));
        if !path.starts_with(&self.root)
            || !self.suffixes.iter().any(|it| name.ends_with(it))
            || self.excluded.iter().any(is_excluded)
        {
            return Ok(());
        }
        let pattern = name.rsplit_once('/').map_or(&*name, |it| it.0);
        Err(format!(
            "Sphinx would build it as a page of its own. End its name in .inc, or add \"{pattern}\" \
             to exclude_patterns in conf.py"
        ))
    }

    pub(super) fn new_files(&self, stem: &str, extension: &str) -> Vec<PathBuf> {
        let in_folder = |folder| self.root.join(format!("{folder}/{stem}.{extension}"));
        let folders = ["_includes", "includes", "_snippets", "snippets", "_shared"];
        let fallback = self.root.join(format!("_includes/{stem}.{extension}.inc"));
        let files = folders.into_iter().map(in_folder);
        files.chain([fallback]).collect()
    }
}

fn without_comment(line: &str) -> &str {
    let mut quote = None;
    for (at, c) in line.char_indices() {
        match (quote, c) {
            (None, '#') => return &line[..at],
            (None, '"' | '\'') => quote = Some(c),
            (Some(open), _) if open == c => quote = None,
            _ => {}
        }
    }
    line
}

/// The strings that statements at the top level assign or add to `name`.
fn strings_given_to(name: &str, code: &str) -> Vec<String> {
    let (mut strings, mut lines) = (Vec::new(), code.lines());
    while let Some(line) = lines.next() {
        let Some(rest) = line.strip_prefix(name).map(str::trim_start) else {
            continue;
        };
        if rest.starts_with(['=', ':']) {
            strings.clear();
        } else if !["+=", ".append", ".extend", "["]
            .iter()
            .any(|it| rest.starts_with(it))
        {
            continue;
        }
        let mut statement = rest.to_owned();
        let is_open =
            |it: &str| it.matches(['[', '(', '{']).count() > it.matches([']', ')', '}']).count();
        while is_open(&statement)
            && let Some(next) = lines.next()
        {
            statement += next;
        }
        // What holds only in some builds cannot be relied on.
        if !statement.contains(" if ") || name == "source_suffix" {
            strings.extend(string_literals(&statement).map(str::to_owned));
        }
    }
    strings
}
