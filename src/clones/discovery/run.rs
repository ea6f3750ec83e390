//! The two questions that discovery answers, each from its first step to its last.

use std::path::Path;

use rayon::prelude::*;

use super::corpus::Corpus;
use super::coverage::Purpose;
use super::grouping::{self, Grouping};
use super::location::Hit;
use super::order::TextOrder;
use super::{Discovery, Group, first_copy, naming, rank};
use crate::clones::{Cancelled, Monitor};

impl Corpus {
    /// Every group, those most worth a writer's time first.
    pub fn discover(&self, monitor: &dyn Monitor) -> Result<Discovery, Cancelled> {
        let order = TextOrder::by_words(self);
        let mut grouping = grouping::run(self, &order, Purpose::Report, monitor)?;
        first_copy::choose(self, &mut grouping.groups, grouping.has_work_to_spare);
        let mut discovery = self.discovery(grouping);
        rank::sort(&mut discovery.groups, self.rules().reading());
        Ok(discovery)
    }

    /// The repeated stretches of one file, by position, each as the first copy of a group.
    pub fn highlights(&self, path: &Path, monitor: &dyn Monitor) -> Result<Discovery, Cancelled> {
        let order = TextOrder::new(self.id_of(path).into_iter().collect());
        let grouping = grouping::run(self, &order, Purpose::Highlights, monitor)?;
        Ok(self.discovery(grouping))
    }

    /// Turns hits into places, and orders everything by path and position.
    fn discovery(&self, grouping: Grouping) -> Discovery {
        let group = |(hits, named_after): (Vec<Hit>, _)| {
            let length = hits[0].offsets().len();
            let copies = hits.iter().map(|hit| self.occurrence(hit, length));
            Group {
                named_after: Some(named_after),
                ..Group::new(copies.collect())
            }
        };
        let names = naming::name_sources(self, &grouping.groups);
        let groups = grouping.groups.into_par_iter().zip(names);
        let mut groups: Vec<_> = groups.map(group).collect();
        groups.sort_by(|a, b| (a.copies[0].place.sort_key()).cmp(&b.copies[0].place.sort_key()));
        let mut shortfalls = grouping.shortfalls;
        shortfalls.sort_by(|a, b| a.file.sort_key().cmp(b.file.sort_key()));
        Discovery {
            groups,
            words: grouping.words,
            repeated_words: grouping.repeated_words,
            shortfalls,
        }
    }
}
