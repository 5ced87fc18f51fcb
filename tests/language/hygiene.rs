//! Generated code depends on no name in the user's scope, and leaves all of them to the user.

#[expect(dead_code, non_camel_case_types, unused_macros, reason = "they exist only to shadow")]
mod shadowed {
    #![no_implicit_prelude]

    struct Result;
    struct Option;
    struct Vec;
    struct Box;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Arc;
    struct Derivation;
    struct Witness;
    struct PhantomData;
    struct bool;
    struct str;
    struct u32;
    struct usize;
    trait Clone {}
    trait Default {}
    mod core {}
    mod std {}
    mod corules_runtime {}
    macro_rules! write {
        () => {};
    }

    ::corules::corules! {
        pub struct Shadowed;

        inductive small(n: u8) -> u8;
        rule half: small(n @ ..5) -> n / 2;

        flexible peak(n: u8) -> u8;
        rule step: peak(n) -> m where
            !small(n + 5) -> 1.., forall k in [n] { small(k), exists j in [k], peak(j) -> _i }, peak(n) -> m;
        corule start: peak(n) -> n where small(n) -> n | 1;
    }
}

use corules::corules;

use crate::Test;

#[test]
fn users_items_may_shadow_the_prelude() -> Test {
    let mut solver = shadowed::Shadowed.solver();
    assert_eq!([solver.peak(2).answers()?, solver.peak(4).answers()?].concat(), [2]);
    Ok(())
}

#[test]
fn users_variables_may_have_the_names_of_the_macros_own() -> Test {
    corules! {
        struct Names<K, H> { engine: K, other: H }

        inductive output(engine: u8, output: u8, __f: u8, __state: u8);
        rule names: output(__sink, __at, __input0, __value) where
            exists __item in [__sink], forall __items in [__at] { if __items > __item },
            let __call = __input0, let __holds = __value, let part_1 = __call, if part_1 < __holds,
            if size_of_val(&self.engine) < size_of_val(&self.other);

        inductive solver(text: String) -> String;
        rule base: solver(text) -> text where if text.is_empty();
        rule copies: solver(text) -> text.repeat(2) + &text_1 + &__output + &text where
            if !text.is_empty(), let text_1 = "-".to_owned(), exists __tasks in [0], let __cursor = __tasks,
            solver(text[..__cursor].to_owned()) -> __output;
    }
    let mut names = Names { engine: 0u8, other: 0u16 }.solver();
    assert!(names.output(1, 2, 3, 4).holds()? && !names.output(2, 1, 3, 4).holds()?);
    assert_eq!(names.solver("a".into()).answers()?, ["aa-a"]);
    Ok(())
}

#[test]
fn a_predicate_may_have_the_name_of_a_method_of_every_solver() -> Test {
    use corules::Solver;

    corules! {
        struct Methods(u8);

        inductive verify(n: u8);
        rule own: verify(n) where if n == self.0;

        inductive system(n: u8);
        rule own: system(n) where verify(n);
    }
    let mut solver = Methods(1).solver();
    assert!(solver.verify(1).holds()? && MethodsSolver::system(&mut solver, 1).holds()?);
    assert_eq!(solver.as_system().0, 1);
    Ok(())
}

mod namesakes {
    pub fn even<N: Into<u32>>(n: N) -> bool {
        n.into().is_multiple_of(2)
    }

    pub mod odd {
        pub const FIRST: u8 = 1;
    }
}

#[test]
fn a_function_may_have_the_name_of_a_predicate() -> Test {
    use namesakes::*;

    fn odd(n: u8) -> bool {
        n % 2 == 1
    }

    corules! {
        struct Namesakes;

        inductive even(n: u8) else if even(n) { "never" } else { "it is odd" };
        rule imported: even(n) where if even(n) && [n].into_iter().all(even);

        inductive odd(n: u8);
        rule beside_a_module: odd(n) where if odd(n) && odd(odd::FIRST);

        inductive size_of_val(n: u8);
        rule prelude: size_of_val(n) where if size_of_val(&n) == 1;

        inductive path(n: u8);
        rule inner: path(n) where if { fn path(n: u8) -> bool { n > 0 } path(n) }, let path = |m| m == n, if path(1);
    }
    let mut solver = Namesakes.solver();
    assert!(solver.even(2).holds()? && solver.odd(1).holds()? && !solver.odd(2).holds()?);
    assert!(solver.size_of_val(1).holds()? && solver.path(1).holds()?);
    assert_eq!(solver.even(1).diagnose()?.to_string(), "it is odd");
    Ok(())
}
