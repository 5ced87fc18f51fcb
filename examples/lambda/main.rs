//! One big-step semantics for terms that finish and terms that do not. Terms may be given as arguments:
//!
//! ```text
//! cargo run --example lambda -- '(\f x. f (f x)) succ 0' '(\x. x x) (\x. x x)'
//! ```

mod explain;
mod parse;
mod rules;
mod show;

use std::io::{self, Write};
use std::process::ExitCode;

use corules::prelude::*;

const SAMPLES: [(&str, &str); 7] = [
    ("Two to the power of three", "(λf x. f (f (f x))) (λf x. f (f x)) succ 0"),
    ("Ω", "(λx. x x) (λx. x x)"),
    ("Call by value evaluates an argument that is not used", "(λx. 0) ((λx. x x) (λx. x x))"),
    ("It does not evaluate under a λ", "(λx y. x) 0 (λy. (λx. x x) (λx. x x))"),
    ("A number is not a function", "(λf. f 1) (succ 1)"),
    ("This grows with each small step, but its big steps repeat", "(λx. x x x) (λx. x x x)"),
    ("This grows for ever, and never repeats", "(λx y. x x (λz. y)) (λx y. x x (λz. y)) 0"),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args_os().skip(1).map(|text| text.to_string_lossy().into()).collect();
    let given: Vec<_> = arguments.iter().map(|text| ("Your term", text.as_str())).collect();

    let terms = rules::Terms::default();
    let mut solver = rules::Semantics { terms: &terms }.solver().with_limits(Limits::default().judgments(50_000));
    for &(title, text) in if given.is_empty() { &SAMPLES[..] } else { &given } {
        let term = match parse::parse(&terms, text) {
            Ok(term) => term,
            Err(message) => {
                eprintln!("error: {text:?}, {message}");
                return ExitCode::FAILURE;
            }
        };
        let verdict = explain::describe(&mut solver, term).unwrap_or_else(|undecided| format!("is {undecided}"));
        if writeln!(io::stdout(), "{title}:\n  {text}\n  {verdict}\n").is_err() {
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
