//! The `subtyping` example, against the greatest fixed point of its definition.

use corules::prelude::*;

use crate::Test;
use arena::{Arena, record};
use rules::{Subtyping, Type};

#[path = "../../examples/subtyping/arena.rs"]
mod arena;
#[path = "../../examples/subtyping/cases.rs"]
mod cases;
#[path = "../../examples/subtyping/explain.rs"]
mod explain;
#[path = "../../examples/subtyping/rules.rs"]
mod rules;

/// Asks one solver the questions in order. Each answer is `yes` or the explanation.
fn answers(limits: Limits, build: impl FnOnce(&mut Arena) -> cases::Questions) -> Result<Vec<String>, Undecided> {
    let mut arena = Arena::default();
    let questions = build(&mut arena);
    let mut solver = Subtyping { types: &arena.types }.solver().with_limits(limits);
    let answer = |(sub, sup)| match solver.subtype(sub, sup).prove()? {
        Verdict::Holds(_) => Ok("yes".into()),
        Verdict::Fails(refutation) => Ok(explain::failure(&arena, &refutation)),
    };
    questions.into_iter().map(answer).collect()
}

#[test]
fn width_depth_and_contravariance() -> Test {
    let expected = [
        "yes",
        "{x: int} has no field `colour`",
        "yes",
        "variant {ok: nat} has no case `error`",
        "yes",
        "at (argument 1): int is not a subtype of nat",
    ];
    assert_eq!(answers(Limits::default(), cases::basics)?, expected);
    let expected = ["yes", "at .entries[]::file: {size: int} has no field `owner`"];
    assert_eq!(answers(Limits::default(), cases::schemas)?, expected);
    Ok(())
}

#[test]
fn a_pair_assumed_under_a_failed_alternative_is_not_remembered_as_true() -> Test {
    let expected = ["yes", "at .by.year: text is not a subtype of int"];
    assert_eq!(answers(Limits::default(), cases::failed_alternative)?, expected);
    Ok(())
}

#[test]
fn list_cycles_meet_at_the_least_common_multiple() -> Test {
    for (m, n, multiple) in [(7, 11, 77), (31, 37, 1147), (4, 6, 12)] {
        let clash = format!("at (.tail × {}).head: int is not a subtype of nat", multiple - 1);
        assert_eq!(answers(Limits::default(), |arena| cases::list_cycles(arena, m, n))?, ["yes", &clash]);

        let mut arena = Arena::default();
        let (sub, sup) = cases::list_cycles(&mut arena, m, n)[0];
        let proof = Subtyping { types: &arena.types }.solver().subtype(sub, sup).prove()?.into_result().unwrap();
        assert_eq!(explain::pairs(&proof), multiple + 2, "the cells, `nat <: nat` and `nat <: int`");
    }
    Ok(())
}

#[test]
fn method_rings_take_linearly_many_steps() -> Test {
    let len = 200;
    let found = answers(Limits::default().steps(1000 * 200), |arena| cases::method_rings(arena, len))?;
    assert_eq!(found[0], "yes");
    // Any of the ten methods leads to the next type, so only the length and the end of the path are fixed.
    assert!(found[1].ends_with(" × 199).m9(argument 1): int is not a subtype of nat"), "{}", found[1]);
    Ok(())
}

#[test]
fn unions_options_and_arities_are_explained() -> Test {
    let found = answers(Limits::default(), |arena| {
        let [int, text] = [Type::Int, Type::Text].map(|ty| arena.add(ty));
        let looped = arena.recursive(&["U"], |_, ids| vec![Type::Union(vec![ids[0], int])])[0];
        let [some_int, some_text] = [int, text].map(|id| arena.add(Type::Optional(id)));
        let [a, b] = [some_int, some_text].map(|id| arena.add(record(&[("a", id)])));
        let [f, g] = [vec![], vec![int]].map(|arguments| arena.add(Type::Function(arguments, int)));
        vec![(int, looped), (looped, int), (text, looped), (looped, text), (a, b), (f, g)]
    })?;
    let expected = [
        "yes",
        "yes",
        "at (as int): text is not a subtype of int",
        "at (as int): int is not a subtype of text",
        "at .a?: int is not a subtype of text",
        "fn() -> int is not a subtype of fn(int) -> int: they take different numbers of arguments",
    ];
    assert_eq!(found, expected);
    Ok(())
}
