//! Why the maximum of `1, 2, 1, 2, …` is 2 and not 3, as text or as pictures.
//!
//! ```text
//! cargo run --example explain                     the proof for 2, and the refutation for 3
//! cargo run --example explain -- text 1           the verdict on one candidate
//! cargo run --example explain -- dot 2            the same for Graphviz
//! cargo run --example explain -- latex 2          the same as a document for pdflatex
//! cargo run --example explain -- html 3           the verdict as a web page
//! ```

use std::error::Error;
use std::process::ExitCode;

use corules::prelude::*;

corules! {
    struct Lists;

    flexible max_elem(xs: Colist<u32>) -> u32;
    rule max_h: max_elem(~Cons(x, ~Nil)) -> x;
    rule max_t: max_elem(~Cons(x, xs)) -> u32::max(x, y) where max_elem(xs) -> y;
    corule co_max_h: max_elem(~Cons(x, _)) -> x;
}

const USAGE: &str = "usage: explain [text|dot|latex|html [CANDIDATE]]";

fn explain(format: &str, candidate: &str) -> Result<String, Box<dyn Error>> {
    let candidate = candidate.parse().map_err(|error| format!("the candidate {candidate:?} is no u32: {error}"))?;
    let verdict = Lists.solver().max_elem(Colist::cycle([1, 2])).is(candidate).prove()?;
    match (format, verdict) {
        ("text", verdict) => Ok(format!("{verdict}\n")),
        ("dot", Verdict::Holds(proof)) => Ok(proof.to_dot()),
        ("dot", Verdict::Fails(refutation)) => Ok(refutation.to_dot()),
        ("latex", Verdict::Holds(proof)) => Ok(proof.to_latex_document()),
        ("latex", Verdict::Fails(refutation)) => Ok(refutation.to_latex_document()),
        ("html", Verdict::Holds(proof)) => Ok(proof.to_html()),
        ("html", Verdict::Fails(refutation)) => Ok(refutation.to_html()),
        _ => Err(USAGE.into()),
    }
}

fn run(arguments: &[String]) -> Result<String, Box<dyn Error>> {
    match arguments {
        [] => Ok(format!("{}\n{}", explain("text", "2")?, explain("text", "3")?)),
        [format] => explain(format, "2"),
        [format, candidate] => explain(format, candidate),
        _ => Err(USAGE.into()),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into()).collect();
    match run(&arguments) {
        Ok(output) => {
            print!("{output}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
