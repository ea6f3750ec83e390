//! Tells from its template whether a Hugo shortcode includes a file, and how it is called.

use super::slot::{between, string_literals};

/// A shortcode that includes a file, and adds nothing of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shortcode {
    pub name: String,
    /// The name of the parameter that takes the path, unless it is the first by position.
    pub parameter: Option<String>,
    pub source: Source,
    pub output: Output,
    /// Whether Hugo escapes its output for HTML, as it does unless told that it is safe.
    pub escapes: bool,
    /// What the template puts before the path, and after it.
    pub affixes: (String, String),
}

/// Where the path is looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// `readFile`: from the project's folder.
    File,
    /// `readFile`, from the folder of the page.
    FileNearPage,
    /// `GetPage`: among the content.
    Page,
    /// `Resources`: among the files of one bundle in the content.
    Bundle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    /// The Markdown as it is, which the page then renders.
    Markdown,
    /// The same, after its shortcodes have run.
    ExpandedMarkdown,
    Html,
}

/// A use of a shortcode in a page.
pub struct Call<'a> {
    pub name: &'a str,
    pub arguments: &'a str,
    /// Whether it is written with `%`, and not with angle brackets.
    pub is_markdown: bool,
}

pub fn calls(source: &str) -> impl Iterator<Item = Call<'_>> {
    between(source, "{{", "}}").filter_map(|tag| {
        let inside = tag
            .strip_prefix(['%', '<'])?
            .strip_suffix(['%', '>'])?
            .trim();
        let (name, arguments) = inside
            .split_once(char::is_whitespace)
            .unwrap_or((inside, ""));
        Some(Call {
            name,
            arguments,
            is_markdown: tag.starts_with('%'),
        })
    })
}

impl Shortcode {
    /// `None` unless all that the template does is understood.
    pub fn of_template(name: &str, template: &str) -> Option<Self> {
        let (actions, text) = split(template);
        // Some take off front matter, which a shared file then need not have.
        let strips = |it: &&str| it.contains("replaceRE") && it.contains("---");
        let mut code = actions.join("\n");
        if actions.iter().any(strips) {
            code = code.replacen("replaceRE", "", 1);
        }
        let has = |words: &[&str]| words.iter().any(|it| code.contains(it));
        let parameters = parameters(&code);
        // Docsy's `readfile` has a second way of working, for code, which a parameter turns on.
        let is_optional = parameters.contains(&"code");
        let transforms = [
            ".Inner", "ighlight", "replace", "partial ", "range ", "split",
        ];
        if (!text.trim().is_empty() || has(&transforms)) && !is_optional {
            return None;
        }
        let source = match (has(&["readFile", "ReadFile"]), has(&["GetPage"])) {
            (true, false) if has(&[".Dir"]) && !has(&["hasPrefix", "HasPrefix"]) => {
                Source::FileNearPage
            }
            (true, false) => Source::File,
            (false, true) if has(&["Resources"]) => Source::Bundle,
            (false, true) => Source::Page,
            _ => return None,
        };
        let output = match source {
            _ if has(&["markdownify", "RenderString", ".Content"]) => Output::Html,
            Source::Page | Source::Bundle if has(&[".RenderShortcodes"]) => {
                Output::ExpandedMarkdown
            }
            Source::Page | Source::Bundle if !has(&[".RawContent"]) => return None,
            _ => Output::Markdown,
        };
        let named = parameters
            .iter()
            .find(|it| ["file", "path", "page", "src"].contains(it));
        let parameter = match &parameters[..] {
            all if all.contains(&"0") => None,
            [only] => Some(*only),
            _ => Some(*named?),
        };
        Some(Self {
            name: name.to_owned(),
            parameter: parameter.map(str::to_owned),
            affixes: match has(&["hasPrefix", "HasPrefix"]) && has(&[".Dir"]) {
                _ if source == Source::Bundle => bundle(&actions)?,
                // A path is then taken from the page, unless it opens with `/`.
                true => ("/".to_owned(), String::new()),
                false => affixes(&actions)?,
            },
            escapes: output == Output::Markdown && !has(&["safeHTML"]),
            source,
            output,
        })
    }
}

/// The actions of a template without comments and messages, and the text outside them.
fn split(template: &str) -> (Vec<&str>, String) {
    let (mut actions, mut text, mut rest) = (Vec::new(), String::new(), template);
    while let Some((before, after)) = rest.split_once("{{") {
        text += before;
        let after = after.trim_start_matches(['-', ' ']);
        let body = match after.strip_prefix("/*") {
            Some(comment) => comment.split_once("*/").map_or("", |it| it.1),
            None => after,
        };
        let (action, after) = body.split_once("}}").unwrap_or((body, ""));
        if !action.starts_with("errorf") && !action.starts_with("warnf") {
            actions.push(action);
        }
        rest = after;
    }
    (actions, text + rest)
}

fn parameters(code: &str) -> Vec<&str> {
    let is_in_name = |c: char| c.is_alphanumeric() || "_-".contains(c);
    let names = code.split(".Get ").skip(1).filter_map(|rest| {
        let rest = rest.trim_start_matches([' ', '"', '`']);
        rest.split(|c| !is_in_name(c)).next()
    });
    let mut names: Vec<_> = names.collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// What the template adds to the path. `None` if it does so in more than one place.
fn affixes(actions: &[&str]) -> Option<(String, String)> {
    let builds = |it: &&&str| {
        ["print", "Join", "add "]
            .iter()
            .any(|name| it.contains(name))
    };
    let mut building = actions.iter().filter(builds);
    let Some(action) = building.next() else {
        return Some(Default::default());
    };
    let parameters = parameters(action);
    let literals: Vec<_> =
        (string_literals(action).filter(|it| !parameters.contains(it))).collect();
    match &literals[..] {
        _ if building.next().is_some() => None,
        [] | ["%s%s" | "%s/%s"] if action.contains(".Dir") => Some(Default::default()),
        _ if action.contains(".Dir") || action.contains("Lang") => None,
        [format] if action.contains("printf") => {
            let (before, after) = format.split_once("%s").or(format.split_once("%v"))?;
            (!after.contains('%')).then(|| (before.to_owned(), after.to_owned()))
        }
        [_, ..] if action.contains("Join") => Some((literals.join("/") + "/", String::new())),
        [folder] if folder.ends_with('/') => Some(((*folder).to_owned(), String::new())),
        _ => None,
    }
}

/// The folder of the bundle that the template names, as what goes before the path.
fn bundle(actions: &[&str]) -> Option<(String, String)> {
    let call = actions.iter().find_map(|it| it.split_once("GetPage"))?.1;
    let folder = string_literals(call).last()?.trim_matches('/');
    // A pattern such as `%s*` finds the file by its whole name too.
    let mut patterns = actions
        .iter()
        .filter(|it| it.contains("print"))
        .flat_map(|it| string_literals(it));
    patterns
        .all(|it| it == "%s*")
        .then(|| (format!("{folder}/"), String::new()))
}
