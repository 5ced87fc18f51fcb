//! What differs between the `Debug` texts of two states.

use std::collections::HashMap;

use super::parts::{Compound, labelled, list};
use crate::__private::cut;

/// How many characters of an action, or of one changed part, are printed.
pub const VALUE_WIDTH: usize = 100;

/// How many unchanged characters come before the change in a part that is too long to print.
const LEAD: usize = 20;

/// How many levels of a state are taken apart. It bounds the recursion, and the passes over the text.
const LEVELS: usize = 8;

/// The parts of `new` that are not as in `old`, as in `places[1]: Inside, inbox: +Reply`.
pub fn changes(old: &str, new: &str) -> String {
    let mut found = Changes(Vec::new());
    // A `Debug` that is written by hand often lists its parts without brackets.
    match (list(old), list(new)) {
        (old, new) if old.len() == new.len() && new.len() > 1 => {
            old.iter().zip(new).filter(|&(old, new)| *old != new).for_each(|(old, new)| found.replace("", old, new));
        }
        _ => found.compare("", old, new, LEVELS),
    }
    if found.0.is_empty() { "(no change)".to_owned() } else { found.0.join(", ") }
}

struct Changes(Vec<String>);

impl Changes {
    fn compare(&mut self, path: &str, old: &str, new: &str, levels: usize) {
        if old == new {
            return;
        }
        let compounds = Compound::parse(old).zip(Compound::parse(new));
        match compounds.filter(|(old, new)| levels > 0 && old.opening == new.opening) {
            Some((old, new)) if new.opening == "{" => self.compare_entries(path, &old.parts, &new.parts, levels - 1),
            Some((old, new)) if old.parts.len() == new.parts.len() && (new.parts.len() > 1 || is_struct(&new)) => {
                for (place, (&was, &is)) in old.parts.iter().zip(&new.parts).enumerate().filter(|(_, (a, b))| a != b) {
                    let (step, was, is) = match labelled(was).zip(labelled(is)) {
                        Some(((before, was), (name, is))) if before == name => (format!(".{name}"), was, is),
                        _ if new.opening.ends_with('(') => (format!(".{place}"), was, is),
                        _ => (format!("[{place}]"), was, is),
                    };
                    self.compare(&format!("{path}{step}"), was, is, levels - 1);
                }
            }
            // A wrapper around a compound adds nothing to the path.
            Some((old, new)) if is_wrapper(&old) && is_wrapper(&new) && new.opening != "[" => {
                self.compare(path, old.parts[0], new.parts[0], levels - 1);
            }
            _ => self.replace(path, old, new),
        }
    }

    /// Sets and maps, whose order means nothing.
    fn compare_entries<'t>(&mut self, path: &str, old: &[&'t str], new: &[&'t str], levels: usize) {
        let entry = |part: &'t str| labelled(part).unwrap_or((part, ""));
        let mut unmatched: HashMap<_, _> = old.iter().map(|part| entry(part)).collect();
        for part in new {
            let (key, is) = entry(part);
            match unmatched.remove(key) {
                Some(was) => self.compare(&format!("{path}[{key}]"), was, is, levels),
                None => self.note(path, format_args!("+{part}")),
            }
        }
        for part in old.iter().filter(|part| unmatched.contains_key(entry(part).0)) {
            self.note(path, format_args!("-{part}"));
        }
    }

    /// Shows `new` whole, or from just before where it starts to differ.
    fn replace(&mut self, path: &str, old: &str, new: &str) {
        let same = old.chars().zip(new.chars()).take_while(|(old, new)| old == new).count();
        let skipped = if new.chars().count() > VALUE_WIDTH { same.saturating_sub(LEAD) } else { 0 };
        let rest: String = new.chars().skip(skipped).take(VALUE_WIDTH + 1).collect();
        self.note(path, format_args!("{}{rest}", if skipped > 0 { "…" } else { "" }));
    }

    fn note(&mut self, path: &str, change: std::fmt::Arguments<'_>) {
        // A field's name needs no dot before it, but a place in a tuple does.
        let path = path.strip_prefix('.').filter(|rest| !rest.starts_with(char::is_numeric)).unwrap_or(path);
        let change = cut(change, VALUE_WIDTH);
        self.0.push(if path.is_empty() { change } else { format!("{path}: {change}") });
    }
}

fn is_struct(value: &Compound<'_>) -> bool {
    value.opening.ends_with('{')
}

fn is_wrapper(value: &Compound<'_>) -> bool {
    matches!(value.parts[..], [part] if part.len() > VALUE_WIDTH / 4 && Compound::parse(part).is_some())
}
