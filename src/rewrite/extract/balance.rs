//! Whether a passage closes all that it opens. Readers make no node of some pairs of marks, such as the
//! tags of a component, so a run of blocks may reach over one of them.

use crate::text::Format;
use crate::text::include::Slot;

pub fn is_balanced(slot: &Slot) -> bool {
    let (prose, page) = (slot.prose(), slot.document.source());
    let lines = || prose.lines().map(str::trim);
    match slot.document.format() {
        Format::Markdown | Format::Mdx => {
            let is_colon_fence = |it: &&str| it.starts_with(":::") || it.starts_with("///");
            let colons = lines().filter(is_colon_fence);
            let fences = lines().filter(|it| it.starts_with("```") || it.starts_with("~~~"));
            nests(colons.map(|it| !it.trim_matches([':', '/']).is_empty()))
                && fences.count() % 2 == 0
                && !ends_in_a_tag(&slot.adjoining_text())
                && !ends_in_a_tag(&prose)
                && pairs(&prose, "<!--", "-->")
                && tags_nest(&prose, page, "<", "/")
                && tags_nest(
                    &prose.replace("{{%", "{{<"),
                    &page.replace("{{%", "{{<"),
                    "{{<",
                    "/",
                )
                && tags_nest(&prose, page, "{%", "end")
        }
        Format::AsciiDoc => {
            let count = |mark: &str| lines().filter(|it| *it == mark).count();
            let opens = |it: &&str| {
                it.starts_with("if") && it.contains("::") && it.ends_with("[]")
                    || it.starts_with("ifeval::")
            };
            ["====", "****", "____", "--", "|===", "======"]
                .iter()
                .all(|it| count(it) % 2 == 0)
                && nests(
                    lines()
                        .filter(|it| opens(it) || it.starts_with("endif::"))
                        .map(|it| opens(&it)),
                )
        }
        Format::Latex => {
            let code = lines().map(|it| it.replace("\\\\", "").replace("\\%", ""));
            let code: String =
                (code.map(|it| it.split('%').next().unwrap_or("").to_owned())).collect();
            let code = code.replace("\\{", "").replace("\\}", "");
            pairs(&code, "{", "}") && pairs(&code, "\\begin{", "\\end{")
        }
        _ => true,
    }
}

/// A sentence in an attribute is a block, and may have lines of its own in the middle of its tag.
fn ends_in_a_tag(text: &str) -> bool {
    let (text, mut depth) = (text.replace("=>", ""), 0_usize);
    // Pieces between backticks are code.
    for piece in text.split('`').step_by(2) {
        for pair in piece
            .as_bytes()
            .iter()
            .zip(piece.bytes().skip(1).chain([b' ']))
        {
            match pair {
                (b'<', b'A'..=b'Z' | b'a'..=b'z') | (b'{', b'{' | b'%') => depth += 1,
                (b'>', _) | (b'}' | b'%', b'}') => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
    }
    depth > 0
}

/// Each mark is true if it opens.
fn nests(mut marks: impl Iterator<Item = bool>) -> bool {
    let depth = marks.try_fold(0_usize, |depth, opens| match opens {
        true => Some(depth + 1),
        false => depth.checked_sub(1),
    });
    depth == Some(0)
}

fn pairs(text: &str, open: &str, close: &str) -> bool {
    let opens = text.match_indices(open).map(|it| (it.0, true));
    let mut marks: Vec<_> = opens
        .chain(text.match_indices(close).map(|it| (it.0, false)))
        .collect();
    marks.sort_unstable();
    nests(marks.into_iter().map(|it| it.1))
}

/// A tag counts only if the page has an end tag of its name, as `<br>` and `<your name>` have none.
fn tags_nest(prose: &str, page: &str, start: &str, end_mark: &str) -> bool {
    let own = tags(prose, start, end_mark);
    if own.is_empty() {
        return true;
    }
    let mut ended: Vec<_> = tags(page, start, end_mark);
    ended.retain(|it| !it.1);
    ended.sort_unstable();
    ended.dedup();
    (ended.iter()).all(|(name, _)| nests(own.iter().filter(|it| it.0 == *name).map(|it| it.1)))
}

/// The name of each tag that is not empty, and whether it opens.
fn tags<'a>(text: &'a str, start: &str, end_mark: &str) -> Vec<(&'a str, bool)> {
    let tag = |rest: &'a str| {
        let rest = if start == "<" {
            rest
        } else {
            rest.trim_start_matches([' ', '-'])
        };
        let closing = rest.strip_prefix(end_mark);
        let mut words = closing
            .unwrap_or(rest)
            .split(|c: char| !c.is_alphanumeric() && !"._-".contains(c));
        let name = words.next().filter(|it| !it.is_empty())?;
        let inside = rest.replace("=>", "");
        let is_empty = inside
            .split('>')
            .next()
            .is_some_and(|it| it.trim_end().ends_with('/'));
        (!is_empty).then_some((name, closing.is_none()))
    };
    text.split(start).skip(1).filter_map(tag).collect()
}
