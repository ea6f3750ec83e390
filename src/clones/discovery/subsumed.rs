//! Dropping groups that add nothing to a larger one.

use foldhash::HashMap;

use super::coverage::Purpose;
use super::location::{Hit, TextId};

/// Drops each group whose copies lie inside distinct copies of one later group. That happens when a
/// page is first met in a part, and later as a whole. The later group still covers every word.
pub fn drop_from(groups: &mut Vec<Vec<Hit>>, purpose: Purpose) {
    let mut firsts: HashMap<TextId, Vec<(u32, usize)>> = HashMap::default();
    for (number, group) in groups.iter().enumerate() {
        firsts
            .entry(group[0].text)
            .or_default()
            .push((group[0].start, number));
    }
    firsts
        .values_mut()
        .for_each(|starts| starts.sort_unstable());

    let mut is_kept = vec![true; groups.len()];
    for (number, outer) in groups.iter().enumerate() {
        let mut by_position = outer.clone();
        by_position.sort_unstable();
        for copy in purpose.reported(outer) {
            let starts = firsts.get(&copy.text).map_or(&[][..], Vec::as_slice);
            let inside = &starts[starts.partition_point(|first| first.0 < copy.start)..];
            for &(_, inner) in inside.iter().take_while(|first| first.0 < copy.end) {
                if inner < number && is_kept[inner] && contains_all(&by_position, &groups[inner]) {
                    is_kept[inner] = false;
                }
            }
        }
    }
    let mut is_kept = is_kept.into_iter();
    groups.retain(|_| is_kept.next() == Some(true));
}

/// Whether each copy of `inner` lies inside a different copy of the outer group.
fn contains_all(outer_by_position: &[Hit], inner: &[Hit]) -> bool {
    let holder = |copy: &Hit| {
        let after = outer_by_position
            .partition_point(|outer| (outer.text, outer.start) <= (copy.text, copy.start));
        let outer = outer_by_position[..after].last()?;
        (outer.text == copy.text && copy.end <= outer.end).then_some(after)
    };
    if inner.len() > outer_by_position.len() {
        return false;
    }
    let Some(mut holders) = inner.iter().map(holder).collect::<Option<Vec<_>>>() else {
        return false;
    };
    holders.sort_unstable();
    holders.dedup();
    holders.len() == inner.len()
}
