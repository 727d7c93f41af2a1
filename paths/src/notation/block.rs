//! Gathers lines for as long as they may be one path.
//!
//! A path holds no cell twice, and a grid no number. So a line that mostly repeats the block belongs
//! to the next path, and a file of one path a line streams with only a few lines held.

use super::choose;
use super::line::Line;
use super::outcome::Found;
use super::settings::{Input, MAX_BYTES, Settings};
use super::table::is_ruler;
use super::tokens::{CLOSING, Value, integer};
use foldhash::HashSet;

/// Even an empty line takes memory, so it counts as this many bytes. A million steps still fit.
const LEAST_BYTES: usize = 15;

#[derive(Default)]
pub(super) struct Block {
    lines: Vec<Line>,
    bytes: usize,
    /// The position of the first line with cells.
    head: Option<usize>,
    /// The telling values of `lines[..remembered]`.
    seen: HashSet<Value>,
    remembered: usize,
    /// How many of the telling values since the last gap were seen before, and how many there are.
    paragraph: (usize, usize),
    /// The gap to the path before, if only their repeats told the two apart.
    after: Option<u8>,
    /// Whether the lines are the rest of a path that was refused for its size.
    is_discarded: bool,
}

impl Block {
    /// Whether `line` is as long as the last one, as the rows of a grid are.
    pub fn is_aligned_with(&self, line: &Line) -> bool {
        self.lines.last().is_some_and(|last| last.text.len() == line.text.len() && last.text.contains(' '))
    }

    /// Whether it is a list of squares or pairs so far.
    pub fn holds_cells(&self) -> bool {
        self.head.is_some_and(|head| !self.lines[head].holds_numbers())
    }

    /// Takes back the half of a pair at the end of the last line, if `text` starts with the other half.
    pub fn mend_pair(&mut self, text: &str) -> Option<String> {
        let last = self.lines.last_mut()?;
        let (at, rest) = (last.broken_pair?, text.trim_start());
        integer(rest).filter(|found| rest[found.1..].starts_with(CLOSING))?;
        (last.broken_pair, last.depth, last.dangles) = (None, last.depth - 1, true);
        Some(format!("{} {rest}", last.text.split_off(at)))
    }

    pub fn push(&mut self, line: Line, settings: &Settings, found: &mut Vec<Found>) {
        self.is_discarded &= line.gap == 0;
        if self.is_discarded {
            return;
        }
        if line.is_alone || self.is_foreign(&line, settings) {
            self.end(settings, found);
        }
        while self.is_repeated_by(&line) {
            self.cut(line.gap, settings, found);
        }
        if self.bytes + line.text.len() > MAX_BYTES && !self.lines.is_empty() {
            let (start, before) = (self.lines[0].number, found.len());
            let is_unbroken = self.cut(line.gap, settings, found) == 0;
            if is_unbroken && found.len() == before + 1 {
                found[before] =
                    Found::error(start, format!("the path is too long: the limit is {} MB", MAX_BYTES >> 20));
                self.is_discarded = true;
                return;
            }
        }
        let (closes, is_alone) = (line.closes, line.is_alone);
        self.hold(line);
        if settings.input == Input::Lines || is_alone || (closes && self.holds_cells()) {
            self.end(settings, found);
        }
    }

    /// Reads the lines up to the last of the widest gaps, where the next path began, and returns that
    /// gap. It may be the one before the next line.
    fn cut(&mut self, next_gap: u8, settings: &Settings, found: &mut Vec<Found>) -> u8 {
        let gaps = self.lines.iter().map(|line| line.gap).chain([next_gap]).enumerate();
        let (at, gap) = gaps.skip(self.head.unwrap_or(0) + 1).max_by_key(|&(_, gap)| gap).unwrap_or_default();
        let rest = self.lines.split_off(at);
        self.release(Some(self.after.map_or(gap, |after| after.min(gap))), settings, found);
        self.after = Some(gap);
        rest.into_iter().for_each(|line| self.hold(line));
        gap
    }

    /// Reads what is held.
    pub fn end(&mut self, settings: &Settings, found: &mut Vec<Found>) {
        self.release(self.after, settings, found);
    }

    /// Reads what is held, unless it may be the start of a grid or of a list that is marked to go on.
    pub fn pause(&mut self, settings: &Settings, found: &mut Vec<Found>) {
        let mut so_far = Vec::new();
        choose::read(&self.lines, self.after, settings, &mut so_far);
        let is_whole =
            |last: &Line| !last.holds_numbers() && last.entries.len() > 1 && !last.dangles && last.depth <= 0;
        if (!so_far.is_empty() && so_far.iter().all(|found| found.placed.is_ok()))
            || self.lines.last().is_some_and(is_whole)
        {
            self.end(settings, found);
        }
    }

    /// Reads what is held, as the last of the input.
    pub fn finish(&mut self, settings: &Settings, found: &mut Vec<Found>) {
        let is_unclosed = self.lines.iter().map(|line| line.depth).sum::<i64>() > 0 && self.lines.len() > 1;
        let (start, before) = (self.head.map(|head| self.lines[head].number), found.len());
        self.end(settings, found);
        // The rows of a grid may all be whole while further ones are lost.
        if let ([only], Some(line), true) = (&mut found[before..], start, is_unclosed) {
            *only = Found::error(line, "the path is cut off: it ends inside a bracket");
        }
    }

    fn release(&mut self, beside: Option<u8>, settings: &Settings, found: &mut Vec<Found>) {
        choose::read(&self.lines, beside, settings, found);
        self.lines.clear();
        if self.remembered > 0 {
            // Clearing costs the capacity, which one large path must not pass on to every later one.
            self.seen.clear();
            self.seen.shrink_to(256);
        }
        (self.bytes, self.head, self.remembered, self.paragraph, self.after) = (0, None, 0, (0, 0), None);
    }

    fn hold(&mut self, line: Line) {
        self.head = self.head.or(line.kind().map(|_| self.lines.len()));
        self.bytes += line.text.len().max(LEAST_BYTES);
        self.lines.push(line);
    }

    /// Whether its notation, its label or its move number starts another path.
    fn is_foreign(&self, line: &Line, settings: &Settings) -> bool {
        let Some(head) = self.head.map(|head| &self.lines[head]) else { return false };
        let is_other_notation = line.kind().zip(head.kind()).is_some_and(|(a, b)| !a.is_like(b));
        let last = line.kind().and_then(|_| self.lines.iter().rfind(|last| last.kind().is_some())).unwrap_or(head);
        // "Start: a1" is a remark, unless the path goes on from there.
        let goes_on = match (head.kind(), line.kind()) {
            (Some(Value::Square(a) | Value::Pair(a)), Some(Value::Square(b) | Value::Pair(b))) => {
                let may_start = line.label.is_empty() || (head.label.starts_with("Start") && !line.is_remark());
                may_start && head.is_remark() && !head.label.starts_with("End") && settings.leaper.is_move(b - a)
            }
            _ => false,
        };
        let is_other_label = line.label != last.label
            && (!line.label.is_empty() || last.is_remark())
            && !(goes_on && last.number == head.number);
        is_other_notation || is_other_label || (line.step.is_some() && line.step == head.step)
    }

    fn is_repeated_by(&mut self, line: &Line) -> bool {
        if line.gap > 0 {
            self.paragraph = (0, 0);
        }
        let Some(head) = self.head else { return false };
        // Most lines of a listing start like the one before, which saves remembering either.
        let start = |line| Some(telling(line)).and_then(|mut values| values.next().zip(values.next()));
        if head + 1 == self.lines.len() && start(line).is_some_and(|own| Some(own) == start(&self.lines[head])) {
            return true;
        }
        for held in &self.lines[self.remembered..] {
            self.seen.extend(telling(held));
        }
        self.remembered = self.lines.len();
        // Moves from and to name each cell twice, and a cycle may end in its first.
        let ends =
            [self.lines[head].kind(), self.lines.last().and_then(|last| last.entries.last()).map(|entry| entry.value)];
        let is_repeat = |value: &Value| {
            self.seen.contains(value)
                && (line.holds_numbers() || line.entries.len() > 2 || !ends.contains(&Some(*value)))
        };
        let own =
            telling(line).fold((0, 0), |(repeats, all), value| (repeats + usize::from(is_repeat(&value)), all + 1));
        self.paragraph = (self.paragraph.0 + own.0, self.paragraph.1 + own.1);
        // Two repeats in a long row may be two slips, unless only one or two lines came before.
        let is_mostly = |(repeats, all): (usize, usize)| {
            2 * repeats >= all && (repeats > 2 || (repeats == 2 && (all < 4 || self.lines.len() < 3)))
        };
        is_mostly(own) || is_mostly(self.paragraph)
    }
}

/// The values of a line that would not repeat within one path, as labels, coordinates and marks of
/// empty cells do.
fn telling(line: &Line) -> impl Iterator<Item = Value> {
    let numbers = line.entries.iter().filter_map(|entry| entry.value.number());
    let starts_with_digit = || line.text.trim_start().starts_with(|c: char| c.is_ascii_digit());
    let (entries, joint) = match &line.entries[..] {
        all if !line.holds_numbers() => (all, None),
        _ if is_ruler(numbers) => (&[][..], None),
        all if line.blanks > 0 => (&all[usize::from(starts_with_digit())..], None),
        // Of a move number, a row and a column, in any order, no two come again together.
        [_, b, c] => (&[][..], b.value.number().zip(c.value.number()).filter(|&(b, c)| b.max(c) > 0)),
        all => (all.get(1..all.len() - 1).unwrap_or_default(), None),
    };
    let values = entries.iter().map(|entry| entry.value).filter(|value| value.number().is_none_or(|number| number > 0));
    values.chain(joint.map(|(b, c)| Value::pair(b, c)))
}
