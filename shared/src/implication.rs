//! What the answer to one problem says about another.

use crate::{Breakdown, Class, Problem, Tally};

impl Problem {
    /// Whether its answer holds that of `other`: the same, or one column, one length, one group or
    /// the total of it.
    pub fn implies(&self, other: &Problem) -> bool {
        let subject =
            |problem: &Problem| (problem.leaper, problem.board, problem.equivalence, problem.open, problem.magic);
        let shortest = |problem: &Problem| problem.shortest.unwrap_or(problem.length);
        let has_groups = self.symmetry.is_none() && self.by == Some(Breakdown::Symmetry);
        subject(self) == subject(other)
            && (shortest(self) <= shortest(other) && other.length <= self.length)
            && other.columns().all(|column| self.has(column))
            && (self.symmetry == other.symmetry || has_groups)
            && (other.by.is_none() || self.by == other.by)
    }

    /// The answer to `other`, if it follows from `answer` to this problem.
    pub fn narrow(&self, answer: &Tally, other: &Problem) -> Option<Tally> {
        let is_wanted = |class: Class| match class {
            Class::Length(length) => (other.shortest.unwrap_or(other.length)..=other.length).contains(&length),
            Class::Symmetry(group) => other.symmetry.is_none_or(|wanted| wanted == group),
            Class::Total | Class::Box(_) | Class::Crossings(_) => true,
        };
        let kept = answer.entries().filter(|entry| is_wanted(entry.0));
        let regrouped =
            kept.map(|(class, amounts)| (if class.belongs_to(other) { class } else { Class::Total }, amounts.clone()));
        self.implies(other).then(|| regrouped.collect::<Tally>().as_result(other.only))
    }

    /// The answer, with each column from the first of `answers` that implies it. `None` if a column
    /// follows from none.
    pub fn join_columns<'a>(&self, answers: impl Iterator<Item = (&'a Problem, &'a Tally)> + Clone) -> Option<Tally> {
        let part = |column| answers.clone().find_map(|(solved, answer)| solved.narrow(answer, &self.column(column)));
        let parts: Vec<Tally> = self.columns().map(part).collect::<Option<_>>()?;
        let joined: Tally =
            parts.iter().flat_map(Tally::entries).map(|(class, amounts)| (class, amounts.clone())).collect();
        Some(joined.as_result(self.only))
    }
}
