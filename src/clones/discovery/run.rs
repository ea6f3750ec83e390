//! The two questions that discovery answers, each from its first step to its last.

use std::path::Path;

use rayon::prelude::*;

use super::corpus::Corpus;
use super::coverage::Purpose;
use super::grouping::{self, Grouping};
use super::location::Hit;
use super::{Discovery, Group, rank};
use crate::clones::{Cancelled, Monitor};

impl Corpus {
    /// Every group, those most worth a writer's time first.
    pub fn discover(&self, monitor: &dyn Monitor) -> Result<Discovery, Cancelled> {
        let grouping = grouping::run(self, &self.ids(), Purpose::Report, monitor)?;
        let mut discovery = self.discovery(grouping);
        rank::sort(&mut discovery.groups, self.rules().reading());
        Ok(discovery)
    }

    /// The repeated stretches of one file, by position, each as the first copy of a group.
    pub fn highlights(&self, path: &Path, monitor: &dyn Monitor) -> Result<Discovery, Cancelled> {
        let text = self.id_of(path);
        let mut grouping = grouping::run(self, text.as_slice(), Purpose::Highlights, monitor)?;
        grouping.groups.sort_by_key(|hits| hits[0]);
        Ok(self.discovery(grouping))
    }

    fn discovery(&self, grouping: Grouping) -> Discovery {
        let group = |hits: Vec<Hit>| {
            let length = hits[0].offsets().len();
            let copies = hits.iter().map(|hit| self.occurrence(hit, length));
            Group {
                copies: copies.collect(),
            }
        };
        Discovery {
            groups: grouping.groups.into_par_iter().map(group).collect(),
            words: grouping.words,
            repeated_words: grouping.repeated_words,
            shortfalls: grouping.shortfalls,
        }
    }
}
