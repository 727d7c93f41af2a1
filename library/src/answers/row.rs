//! One line of a result, in words, as JSON and as a table's row.

use knightloop_coordinator::{Answer, column_name};
use knightloop_shared::{Amounts, Class, Column, Description, Equivalence, Method, Place, Problem, Run};
use serde::ser::{Error, Serialize, SerializeMap, Serializer};
use serde_json::value::RawValue;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// A value of a row.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Field {
    /// Digits, of any number. `serde_json::Value` holds only 64 bits.
    Number(String),
    /// Anything else.
    Text(String),
}

impl Field {
    /// A whole number.
    pub fn number(number: impl ToString) -> Self {
        Self::Number(number.to_string())
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Number(text) | Self::Text(text)) = self;
        text.fmt(f)
    }
}

impl Serialize for Field {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(digits) => {
                RawValue::from_string(digits.clone()).map_err(S::Error::custom)?.serialize(serializer)
            }
            Self::Text(text) => text.serialize(serializer),
        }
    }
}

pub(super) type Fields = Vec<(String, Field)>;

pub(super) fn class_fields(class: Class) -> Fields {
    let field = match class {
        Class::Crossings(count) => Field::number(count),
        other => Field::Text(other.to_string()),
    };
    class.breakdown().map(|by| (by.to_string(), field)).into_iter().collect()
}

/// A total over all lengths has none.
pub(super) fn length_field(problem: &Problem) -> Option<(String, Field)> {
    (!problem.all_lengths).then(|| ("length".into(), Field::number(problem.length)))
}

/// What tells a problem from others of its length. A shape always names its equivalence, whose default differs.
pub(super) fn kind_fields(problem: &Problem, is_mixed: bool) -> Fields {
    let Description { leaper, board, equivalence, .. } = problem.describe();
    let mut whole = *problem;
    whole.only = None;
    let is_shape = matches!(problem.task().place, Place::Shape(_));
    let fields = [("leaper", leaper), ("board", board), ("equivalence", equivalence), ("options", whole.options())];
    let shown = |(name, text): &(&str, String)| !text.is_empty() && (is_mixed || (is_shape && *name == "equivalence"));
    fields.into_iter().filter(shown).map(|(name, text)| (name.into(), Field::Text(text))).collect()
}

/// One class of an answer, or its total. It displays as a sentence, and serializes as a JSON object.
#[derive(Debug, Clone)]
pub struct Row<'a> {
    pub(super) answer: &'a Answer,
    pub(super) class: Fields,
    pub(super) amounts: Amounts,
    /// Whether it must say which problem it answers.
    pub(super) is_mixed: bool,
    pub(super) has_sources: bool,
}

impl Row<'_> {
    pub(super) fn count(&self, column: Column) -> String {
        self.amounts.get(column).cloned().unwrap_or_default().to_string()
    }

    /// The name and the value of each of its columns.
    pub fn fields(&self) -> Vec<(String, Field)> {
        let problem = &self.answer.problem;
        let mut fields = Vec::from_iter(length_field(problem));
        fields.extend(self.class.iter().cloned());
        fields
            .extend(problem.columns().map(|column| (column_name(problem, column), Field::Number(self.count(column)))));
        fields.extend(kind_fields(problem, self.is_mixed));
        fields
    }

    /// Each column's methods, unless one method gave everything.
    fn evidence(&self) -> Option<BTreeMap<String, Vec<String>>> {
        let problem = &self.answer.problem;
        let all: BTreeSet<Method> = problem.columns().flat_map(|column| self.answer.methods_of(column)).collect();
        let of = |column| (column_name(problem, column), names(self.answer.methods_of(column)));
        (all.len() > 1).then(|| problem.columns().map(of).collect())
    }
}

fn names(methods: BTreeSet<Method>) -> Vec<String> {
    methods.iter().map(Method::to_string).collect()
}

/// For each column, the runs that have it, and whether two of them are independent.
fn sources(answer: &Answer) -> Value {
    let source = |run: &Run| json!({"run": run.fingerprint().to_string(), "method": run.method().to_string(), "code": run.search_code()});
    let column = |(&column, runs): (&Column, &Vec<Run>)| {
        let runs: Vec<Value> = runs.iter().map(source).collect();
        (column_name(&answer.problem, column), json!({"independent": answer.is_double_checked(column), "runs": runs}))
    };
    Value::Object(answer.evidence.iter().map(column).collect())
}

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.fields().iter().try_for_each(|(name, field)| map.serialize_entry(name, field))?;
        if let Some(evidence) = self.evidence() {
            map.serialize_entry("methods", &names(self.answer.methods()))?;
            map.serialize_entry("evidence", &evidence)?;
        }
        if self.has_sources {
            map.serialize_entry("sources", &sources(self.answer))?;
        }
        map.end()
    }
}

impl fmt::Display for Row<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut whole = self.answer.problem;
        (whole.by, whole.only) = (None, None);
        write!(f, "{whole}")?;
        self.class.iter().try_for_each(|(name, value)| write!(f, ", {name} {value}"))?;
        write!(f, ": {}", in_words(&self.answer.problem, |column| self.count(column)))?;
        let common = names(self.answer.methods());
        // The line is as released unless something is confirmed, however `auto` shared out the columns.
        match self.evidence().filter(|evidence| evidence.values().any(|methods| methods.len() > 1)) {
            None => Ok(()),
            Some(evidence) if evidence.values().all(|methods| *methods == common) => {
                write!(f, " ({} agree)", common.join(" and "))
            }
            Some(evidence) => {
                let each = evidence.iter().map(|(column, methods)| format!("{column}: {}", methods.join(" and ")));
                write!(f, " ({})", each.collect::<Vec<_>>().join("; "))
            }
        }
    }
}

/// As in "480 cycles, 178 uncrossed".
pub fn in_words(problem: &Problem, count: impl Fn(Column) -> String) -> String {
    let part = |column| {
        let count = count(column);
        let plural = if count == "1" { "" } else { "s" };
        match column {
            Column::Uncrossed => format!("{count} uncrossed"),
            _ if problem.equivalence == Equivalence::Cells => format!("{count} set{plural} of cells"),
            _ => format!("{count} {}{plural}", if problem.open { "path" } else { "cycle" }),
        }
    };
    problem.columns().map(part).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_holds_a_count_of_any_size_exactly() {
        let digits = "987654321".repeat(50);
        assert_eq!(serde_json::to_string(&[Field::number(&digits)]).unwrap(), format!("[{digits}]"));
    }
}
