//! What matters letter for letter and is not in the words: link targets, inline code and formulae.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Component, Path, PathBuf};

use super::sentences::{overlap, touch};
use crate::clones::File;
use crate::text::{Document, Inline, InlineKind};

/// The links, code and formulae of the blocks that `words` lie in.
pub fn inlines<'a>(document: &'a Document, words: &Range<usize>) -> &'a [Inline] {
    let structure = document.structure();
    let last = words.end.saturating_sub(1).max(words.start);
    match (structure.block_at(words.start), structure.block_at(last)) {
        (Some(first), Some(last)) => structure.inlines_in(first.span.hull(last.span)),
        _ => &[],
    }
}

/// Those of this kind that show some of `words`, or stand there and show none.
pub fn inlines_at(
    document: &Document,
    kind: InlineKind,
    words: Range<usize>,
) -> impl Iterator<Item = &Inline> {
    let end = document.symbols().len().min(words.end + 1);
    let near = inlines(document, &(words.start.saturating_sub(1)..end));
    near.iter().filter(move |inline| {
        let own = inline.words.indices();
        let is_there = overlap(&own, &words) > 0 || (own.is_empty() && touch(&own, &words));
        inline.kind == kind && is_there
    })
}

/// A link's target, or the source of code without its quotes and wrapping.
pub fn value(document: &Document, inline: &Inline) -> String {
    match &inline.target {
        Some(target) => target.text.clone(),
        None => {
            let source = document.unquoted(inline.span);
            let lines = source
                .trim_matches('`')
                .lines()
                .enumerate()
                .map(|(number, line)| match number {
                    0 => line,
                    _ => line.trim_start().trim_start_matches('>'),
                });
            let parts: Vec<_> = lines.flat_map(str::split_whitespace).collect();
            parts.join(" ")
        }
    }
}

/// What a target is compared by. A line may break at a blank of a title, or anywhere in an address.
pub fn squeezed(target: &str) -> Cow<'_, str> {
    match target.contains(char::is_whitespace) {
        true => Cow::Owned(target.split_whitespace().collect()),
        false => Cow::Borrowed(target),
    }
}

/// False for a link such as "See also", whose words lead to other places in its file too.
pub fn is_named_by_its_words(document: &Document, link: &Inline) -> bool {
    fn address(inline: &Inline) -> Option<&str> {
        Some(&inline.target.as_ref()?.text)
    }
    let text = |inline: &Inline| &document.symbols()[inline.words.indices()];
    let mut namesakes = (document.structure().inlines().iter()).filter(|other| {
        other.kind == link.kind && !other.words.is_empty() && text(other) == text(link)
    });
    namesakes.all(|other| address(other) == address(link))
}

/// Whether two pieces of code show the same, however each is quoted.
pub fn look_the_same(a: (&Document, &Inline), b: (&Document, &Inline)) -> bool {
    fn shown<'a>((document, code): (&'a Document, &Inline)) -> Option<[&'a str; 3]> {
        (code.kind == InlineKind::Code && !code.words.is_empty()).then(|| {
            let (text, words) = (document.rendered(), code.words.indices());
            [
                text.between(words.start),
                text.text(code.words),
                text.between(words.end),
            ]
        })
    }
    shown(a).is_some_and(|a| shown(b) == Some(a))
}

/// Whether two values mean the same, each in its own file.
pub fn agree(kind: InlineKind, a: (&File, &str), b: (&File, &str)) -> bool {
    if !matches!(kind, InlineKind::Link | InlineKind::Image) || a.1.is_empty() || b.1.is_empty() {
        return a.1 == b.1;
    }
    let [ours, theirs] = [a.1, b.1].map(squeezed);
    (ours == theirs && !ours.starts_with('#'))
        || (is_relative(&ours) && resolve(&a.0.path, &ours) == resolve(&b.0.path, &theirs))
}

/// Whether a target changed only as its page moved, or only in how it spells the way.
pub fn follows_move(old: (&File, &str), new: (&File, &str)) -> bool {
    is_rerouted(old.1, new.1)
        && (old.0.path.parent() != new.0.path.parent()
            || resolve(&old.0.path, old.1) == resolve(&new.0.path, new.1))
}

/// Whether two targets differ only in the way to one file, as they do when the page itself has moved.
/// No move changes a path from the root of the site.
pub fn is_rerouted(old: &str, new: &str) -> bool {
    if old.is_empty() || old.starts_with('/') && new.starts_with('/') {
        return false;
    }
    let [old, new] = [old, new].map(|target| target.trim_start_matches(['.', '/']));
    let (short, long) = if old.len() < new.len() {
        (old, new)
    } else {
        (new, old)
    };
    let route = long.strip_suffix(short).filter(|_| is_relative(long));
    route.is_some_and(|route| {
        route.is_empty() || route.ends_with(['/', '#']) || short.starts_with('#')
    })
}

/// False for a URL, a path from the root of the site, and a template.
pub fn is_relative(target: &str) -> bool {
    !target.starts_with(['/', '{', '$']) && !target.contains(':')
}

/// The file, with its anchor, that a relative `target` in `page` points to.
pub fn resolve(page: &Path, target: &str) -> PathBuf {
    let mut path = page.to_owned();
    if target.starts_with('#') {
        path.as_mut_os_string().push(target);
        return path;
    }
    path.pop();
    for part in Path::new(target).components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if path.file_name().is_some() => drop(path.pop()),
            _ => path.push(part),
        }
    }
    path
}
