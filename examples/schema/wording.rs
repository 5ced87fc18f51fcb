//! The words of paths and messages.

use serde_json::Value;

use super::case::Case;
use super::pairs::{Demand, Step, literal_matches};
use super::range::written;
use super::schema::{Constraint, Kind, Schema};

pub const LOOP: &str = "a schema refers to itself, and is not compared";

pub fn step(step: Step<'_>) -> String {
    let is_plain = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_-$".contains(c));
    match step {
        Step::Item(None) => "[*]".into(),
        Step::Item(Some(index)) => format!("[{index}]"),
        Step::Property(None) => ".*".into(),
        Step::Property(Some(name)) if is_plain(name) => format!(".{name}"),
        Step::Property(Some(name)) => format!("[{}]", Value::from(name)),
        Step::Matching(pattern) => format!("[/{}/]", pattern.source),
    }
}

pub fn not_compared(keyword: &str) -> String {
    match keyword {
        "$schema" => "the files differ, and their dialect is unknown and is not compared; --draft names one".into(),
        _ => format!("`{keyword}` differs, and is not compared"),
    }
}

/// For a constraint that `old` has not been shown to meet.
pub fn unmet(old: &Case<'_>, new: &Schema) -> String {
    match (&new.constraint, old.literal) {
        (Constraint::Pattern(pattern), Some(text)) if literal_matches(old, pattern) == Some(false) => {
            format!("no longer accepts {text}")
        }
        _ => not_compared(new.keyword),
    }
}

/// The values of these kinds that `case` accepts. The new schema may still take single ones.
pub fn values(case: &Case<'_>, kinds: &[Kind]) -> String {
    match case.literal {
        Some(literal) if kinds != [Kind::Whole] => return literal.to_string(),
        _ => {}
    }
    let mut words = Vec::new();
    let mut rest = kinds;
    while let [kind, after @ ..] = rest {
        let word;
        (word, rest) = match rest {
            [Kind::True, Kind::False, after @ ..] => ("booleans", after),
            [Kind::Integer, Kind::Whole, Kind::Fraction, after @ ..] => ("numbers", after),
            [Kind::Integer, Kind::Fraction, after @ ..] => ("numbers", after),
            [Kind::Integer, Kind::Whole, after @ ..] => ("integers", after),
            [Kind::Whole, Kind::Fraction, after @ ..] => ("non-integers", after),
            [Kind::Fraction, ..] => ("non-integers", after),
            _ => (plural(*kind), after),
        };
        words.push(word);
    }
    match words.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}

pub fn demand(kind: Kind, demand: &Demand<'_>) -> String {
    let (side, bound) = match demand {
        Demand::AtLeast(bound) => (if bound.is_exclusive() { "more than" } else { "at least" }, bound),
        Demand::AtMost(bound) => (if bound.is_exclusive() { "less than" } else { "at most" }, bound),
        Demand::MultipleOf(step) => return format!("must now be a multiple of {}", written(step)),
        Demand::Unique => return "the items must now be unique".into(),
        Demand::Property(name) => return format!("now requires `{name}`"),
    };
    match kind {
        Kind::String => format!("the length must now be {side} {bound}"),
        Kind::Array => format!("the number of items must now be {side} {bound}"),
        Kind::Object => format!("the number of properties must now be {side} {bound}"),
        _ => format!("must now be {side} {bound}"),
    }
}

pub fn plural(kind: Kind) -> &'static str {
    match kind {
        Kind::Null => "null",
        Kind::True => "true",
        Kind::False => "false",
        Kind::Integer => "integers",
        Kind::Whole => "integers written like 1.0",
        Kind::Fraction => "numbers",
        Kind::String => "strings",
        Kind::Array => "arrays",
        Kind::Object => "objects",
    }
}
