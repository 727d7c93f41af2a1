//! Follows a route, section by section.

use super::buckets::{Buckets, Order};
use super::lister::{Listed, Lister};
use super::route::{Route, Section, Source};
use super::sample::{Counter, Sample};
use super::{ordered, symmetric};
use crate::Stop;
use crate::sink::{Found, Sink};
use crate::vector::Backend;
use knightloop_shared::{Cell, Task};
use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::ControlFlow::{self, Continue};
use std::sync::Mutex;

const UNPOISONED: &str = "a search that panics ends the list";

pub(super) struct Stream<'a, P> {
    /// It has the list's filters.
    pub task: Task,
    pub sample: Option<(usize, u64)>,
    pub threads: NonZeroUsize,
    pub backend: Backend,
    pub bucket_bytes: usize,
    pub push: P,
    /// Is told the expected seconds of each piece of work that is done.
    pub advance: &'a (dyn Fn(f64) + Sync),
    pub stop: &'a Stop,
}

type Take<'a, B> = &'a mut dyn FnMut(B) -> ControlFlow<()>;

impl<P: Sync> Stream<'_, P> {
    pub fn follow<B: Listed>(&self, route: &Route, take: Take<B>) -> ControlFlow<()>
    where
        P: Fn(&mut B, &[Cell]),
    {
        let sample = self.sample.map(|(count, seed)| Sample::draw(&self.sizes(route), count, seed));
        let (sample, seconds) = (sample.as_ref(), route.seconds(self.sample.map(|sample| sample.0)));
        let each_drawn = |spent: f64| sample.map(|sample| (seconds - spent) / sample.section_count() as f64);
        let direct = |source: &Source, sections: &[Section], take: Take<B>| {
            let visit = |_, section: &Section, sink: &mut dyn Sink| {
                source.visit(&self.task, &section.job, self.backend, sink);
                (self.advance)(each_drawn(source.counting).unwrap_or(section.share * source.listing));
            };
            self.emit((0..).zip(sections), sample, visit, take)
        };
        let (symmetric, order, mut from) = match route {
            Route::Empty => return Continue(()),
            Route::Direct(source) => return direct(source, &source.sections, take),
            Route::Sorted { symmetric, order, .. } if sample.is_some() => (symmetric, order, Some(0)),
            Route::Sorted { usual, early, symmetric, order, .. } => {
                direct(usual, &usual.sections[..*early], take)?;
                (symmetric, order, Some(*early as u64))
            }
        };
        while let Some(first) = from {
            let buckets = Mutex::new(Buckets::new(self.bucket_bytes));
            self.pass(symmetric, order, |section, ranks, _| {
                if section >= first && sample.is_none_or(|sample| !sample.places(section).is_empty()) {
                    buckets.lock().expect(UNPOISONED).add(section, ranks);
                }
            });
            let buckets = buckets.into_inner().expect(UNPOISONED);
            let visit = |section, bucket: &Vec<u8>, sink: &mut dyn Sink| {
                order.visit(&self.task, section, bucket, sink);
                (self.advance)(route.ordering(section));
            };
            self.emit(buckets.by_section.iter().map(|(&section, bucket)| (section, bucket)), sample, visit, take)?;
            from = buckets.dropped_from;
        }
        Continue(())
    }

    /// Lists the sections that hold anything wanted.
    fn emit<'s, S: Sync + 's, B: Listed>(
        &self,
        sections: impl Iterator<Item = (u64, &'s S)>,
        sample: Option<&Sample>,
        visit: impl Fn(u64, &S, &mut dyn Sink) + Sync,
        take: Take<B>,
    ) -> ControlFlow<()>
    where
        P: Fn(&mut B, &[Cell]),
    {
        let places = |number| sample.map(|sample| sample.places(number));
        let wanted: Vec<_> = sections.filter(|&(number, _)| places(number).is_none_or(|own| !own.is_empty())).collect();
        let list = |&(number, section): &(u64, &S), outlet: ordered::Outlet<B>| {
            let mut lister = Lister::new(&self.task, places(number), &self.push, outlet);
            visit(number, section, &mut lister);
            lister.finish();
        };
        ordered::run(&wanted, self.threads, self.stop, list, take)
    }

    /// The number of paths in each section of the list.
    fn sizes(&self, route: &Route) -> BTreeMap<u64, u64> {
        let sizes = Mutex::new(BTreeMap::new());
        let add = |section, size| *sizes.lock().expect(UNPOISONED).entry(section).or_default() += size;
        match route {
            Route::Empty => {}
            Route::Direct(source) => self.for_each_section(source, |number, section| {
                add(number, source.count(&self.task, &section.job, self.backend));
            }),
            Route::Sorted { symmetric, order, .. } => self.pass(symmetric, order, |section, _, found| {
                add(section, Counter::of(&self.task, |sink| sink.cycle(found)));
            }),
        }
        sizes.into_inner().expect(UNPOISONED)
    }

    /// Shows `each` every class of the group, in no order, with its section and its ranks.
    fn pass(&self, source: &Source, order: &Order, each: impl Fn(u64, &[u8], &Found) + Sync) {
        self.for_each_section(source, |_, section| {
            symmetric::visit(&source.task(), &section.job, &mut |found| {
                let (section, ranks) = order.place(found.cells);
                each(section, &ranks, found);
            });
        });
    }

    fn for_each_section(&self, source: &Source, each: impl Fn(u64, &Section) + Sync) {
        let search = |&(number, section): &(u64, &Section), _: ordered::Outlet<()>| {
            each(number, section);
            (self.advance)(section.share * source.counting);
        };
        let _ =
            ordered::run(&(0..).zip(&source.sections).collect::<Vec<_>>(), self.threads, self.stop, search, Continue);
    }
}
