//! The `lambda` example, against a small-step evaluator on plain trees.

use std::collections::HashSet;

use corules::Limit;
use corules::prelude::*;
use fastrand::Rng;

use crate::Test;
use parse::parse;
use rules::{Node, Outcome, Semantics, Term, Terms};

#[path = "../../examples/lambda/explain.rs"]
mod explain;
#[path = "../../examples/lambda/parse.rs"]
mod parse;
#[path = "../../examples/lambda/rules.rs"]
mod rules;
#[path = "../../examples/lambda/show.rs"]
mod show;

const OMEGA: &str = "((λx. x x) (λx. x x))";

#[test]
fn a_term_has_its_value_or_diverges_or_has_no_outcome() -> Test {
    let terms = Terms::default();
    let mut solver = Semantics { terms: &terms }.solver();
    let value = |text| parse(&terms, text).map(|term| vec![Outcome::Value(term)]);
    let looping = "diverges: evaluating (λx. x x) (λx. x x) comes back to itself";
    for (text, outcomes, description) in [
        ("Ω", vec![Outcome::Diverges], looping),
        ("(λx. 0) Ω", vec![Outcome::Diverges], looping),
        ("Ω (0 0)", vec![Outcome::Diverges], looping),
        ("0 Ω", vec![Outcome::Diverges], looping),
        ("(λf x. f (f (f x))) (λf x. f (f x)) succ 0", value("8")?, "has the value 8"),
        ("(\\a b. a) (\\b. b)", value("λp q. q")?, "has the value λx. λy. y"),
        ("(λx y. x) 0 (λy. Ω)", value("0")?, "has the value 0"),
        ("(0 1) Ω", vec![], "is stuck at 0 1: no value, no divergence"),
        ("(λx. succ x) succ", vec![], "is stuck at succ succ: no value, no divergence"),
    ] {
        let term = parse(&terms, &text.replace('Ω', OMEGA))?;
        assert_eq!(solver.eval(term).answers()?, outcomes, "{text}");
        assert_eq!(explain::describe(&mut solver, term)?, description, "{text}");
    }
    Ok(())
}

#[test]
fn a_term_that_grows_for_ever_is_undecided() -> Test {
    let terms = Terms::default();
    let mut solver = Semantics { terms: &terms }.solver().with_limits(Limits::default().judgments(50_000));
    let growing = parse(&terms, "(λx y. x x (λz. y)) (λx y. x x (λz. y)) 0")?;
    assert_eq!(solver.eval(growing).answers().unwrap_err().limit(), Some(Limit::Judgments(50_000)));
    assert_eq!(solver.eval(parse(&terms, OMEGA)?).answers()?, [Outcome::Diverges]);
    Ok(())
}

#[test]
fn huge_values_need_no_stack_and_are_shown_in_part() -> Test {
    let terms = Terms::default();
    // Doubles a term 2^12 times, so that as a tree the value has more than 2^4096 nodes.
    let text = format!("(λf x. {}x{}) (λf x. f (f x)) (λy z. z y y) 0", "f (".repeat(12), ")".repeat(12));
    let description = explain::describe(&mut Semantics { terms: &terms }.solver(), parse(&terms, &text)?)?;
    assert!(description.starts_with("has the value λx. x (λy. y (") && description.ends_with('…'), "{description}");
    Ok(())
}

#[test]
fn bad_terms_are_reported_with_their_column() {
    let terms = Terms::default();
    for (text, expected) in [
        ("", "column 1: expected a term"),
        ("λx. y", "column 5: `y` is not bound"),
        ("(λx. x) x", "column 9: `x` is not bound"),
        ("(λx. x", "column 7: expected `)`"),
        ("0) 1", "column 2: this `)` closes nothing"),
        ("λ. 0", "column 2: expected parameters, and then `.`"),
        ("0 + 1", "column 3: expected a term"),
        ("4294967296", "column 1: `4294967296` is not a 32-bit number"),
    ] {
        assert_eq!(parse(&terms, text).unwrap_err(), expected);
    }
    for text in ["(", "0 ", "λx. ", "0 (", "λx x "].map(|piece| piece.repeat(100_000)) {
        assert!(parse(&terms, &text).is_err());
    }
    assert!(parse(&terms, &format!("λ{}. 0", "x ".repeat(100_000))).unwrap_err().ends_with("500 levels deep"));
}

/// A term with named variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Tree {
    Variable(char),
    Lambda(char, Box<Tree>),
    App(Box<Tree>, Box<Tree>),
    Number(u64),
    Succ,
}

fn app(f: Tree, a: Tree) -> Tree {
    Tree::App(f.into(), a.into())
}

impl Tree {
    fn random(rng: &mut Rng, depth: u32, scope: &str) -> Tree {
        let variable = |rng: &mut Rng| rng.choice(scope.as_bytes()).map(|&name| Tree::Variable(name.into()));
        match if depth == 0 { 9 } else { rng.u8(..10) } {
            0..3 => {
                let name = rng.char('x'..='z');
                Tree::Lambda(name, Tree::random(rng, depth - 1, &format!("{scope}{name}")).into())
            }
            3..7 => app(Tree::random(rng, depth - 1, scope), Tree::random(rng, depth - 1, scope)),
            _ => match (rng.u8(..12), variable(rng)) {
                (0, _) => Tree::Number(rng.u64(..2)),
                (1, _) => Tree::Succ,
                (2.., Some(variable)) => variable,
                (2..6, None) => Tree::Lambda('x', app(Tree::Variable('x'), Tree::Variable('x')).into()),
                (6.., None) => Tree::Lambda('x', Tree::random(rng, 2, "x").into()),
            },
        }
    }

    fn text(&self) -> String {
        match self {
            Tree::Variable(name) => name.to_string(),
            Tree::Lambda(name, body) => format!("(λ{name}. {})", body.text()),
            Tree::App(f, a) => format!("({} {})", f.text(), a.text()),
            Tree::Number(n) => n.to_string(),
            Tree::Succ => "succ".into(),
        }
    }

    fn substitute(&self, name: char, value: &Tree) -> Tree {
        match self {
            Tree::Variable(other) if *other == name => value.clone(),
            Tree::Lambda(other, body) if *other != name => Tree::Lambda(*other, body.substitute(name, value).into()),
            Tree::App(f, a) => app(f.substitute(name, value), a.substitute(name, value)),
            _ => self.clone(),
        }
    }

    /// One step from left to right, or the part of the term that cannot take one.
    fn step(&self) -> Result<Tree, &Tree> {
        let Tree::App(f, a) = self else { return Err(self) };
        match (&**f, &**a) {
            (Tree::App(..), a) => Ok(app(f.step()?, a.clone())),
            (f, Tree::App(..)) => Ok(app(f.clone(), a.step()?)),
            (Tree::Lambda(name, body), a) => Ok(body.substitute(*name, a)),
            (Tree::Succ, Tree::Number(n)) => Ok(Tree::Number(n + 1)),
            _ => Err(self),
        }
    }
}

enum Run {
    Value(Tree),
    Stuck(Tree),
    Loops,
    OutOfFuel,
}

fn run(mut tree: Tree) -> Run {
    let mut seen = HashSet::new();
    for _fuel in 0..100 {
        tree = match tree.step() {
            Ok(next) => next,
            Err(redex @ Tree::App(..)) => return Run::Stuck(redex.clone()),
            Err(value) => return Run::Value(value.clone()),
        };
        if !seen.insert(tree.clone()) {
            return Run::Loops;
        }
    }
    Run::OutOfFuel
}

#[test]
fn random_terms_agree_with_small_steps() -> Test {
    let terms = Terms::default();
    let mut solver = Semantics { terms: &terms }.solver().with_limits(Limits::default().judgments(2000));
    let mut counts = [0; 4];
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let tree = app(Tree::random(rng, 3, ""), Tree::random(rng, 3, ""));
        let (text, term) = (tree.text(), parse(&terms, &tree.text())?);
        let shown = show::show(&terms, term);
        assert!(shown.ends_with('…') || parse(&terms, &shown)? == term, "{text} is shown as {shown}");

        let (kind, outcome, redex): (usize, _, Option<Term>) = match run(tree) {
            Run::Value(value) => (0, Some(Outcome::Value(parse(&terms, &value.text())?)), None),
            Run::Stuck(redex) => (1, None, Some(parse(&terms, &redex.text())?)),
            Run::Loops => (2, Some(Outcome::Diverges), None),
            // Terms this small either stop within the fuel or never do.
            Run::OutOfFuel if solver.eval(term).answers().is_err() => continue,
            Run::OutOfFuel => (3, Some(Outcome::Diverges), None),
        };
        counts[kind] += 1;
        assert_eq!(solver.eval(term).answers()?, outcome.as_slice(), "{text}");
        let stuck: Vec<_> = solver.stuck(term).answers()?.iter().map(|&(f, a)| terms.intern(Node::App(f, a))).collect();
        assert_eq!(stuck, redex.as_slice(), "{text}");
        if let Verdict::Holds(proof) = solver.eval(term).prove()? {
            solver.verify(&proof)?;
        }
    }
    assert!(counts.iter().all(|&count| count > 20), "too one-sided: {counts:?}");
    Ok(())
}
