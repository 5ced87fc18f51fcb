//! Whatever it is given, the macro ends, does not panic, and emits Rust items.

use fastrand::Rng;
use proc_macro2::{Group, TokenStream, TokenTree};

use crate::compile;

const MUTANTS: u64 = 250;

const PROGRAMS: [&str; 5] = [
    "pub struct Lists;
    /// The largest item.
    flexible max_elem(xs: Colist<u32>) -> u32;
    rule max_h: max_elem(~Cons(x, ~Nil)) -> x;
    rule max_t: max_elem(all @ ~Cons(x, xs)) -> u32::max(x, y) where max_elem(xs) -> y, if all != xs;
    corule co_max_h: max_elem(~Cons(x, _)) -> x;",
    "struct Graph<'a, M: Model, const N: usize = 2> where Self: Sized { model: &'a M }
    #[name(IsSafe)] coinductive safe(#[by_address] s: &'a M::State);
    rule all: safe(s) where !bad(s) -> 1.., forall (t, _) in self.next(s)? { exists u in t, safe(u) };
    inductive bad(#[key(|s| Self::id(s))] r#in: &'a M::State) -> usize;",
    "struct Words(u8);
    inductive pair(x: String, p: ([u8; 2], Point)) -> String;
    rule either: pair(mut x, ([y, _, ..], Point { y, .. }) | ([_, y], Point { x: y })) -> format!(\"{x}\") where
        let f = move |n| match n { Some(m) if m > y => vec![x; 2], _ => my!(x) },
        let y = y + pair(y), if let Some(ref z): Option<u8> = f(x.0), pair(x, z) -> x, if matches!(x, A | B if *z);",
    "struct Types; #[notation(\"{a} <: {b}\")] inductive sub(a: Id, b: Id) -> u8 else self.name(a, output);
    rule all: sub(~Record(xs), b) -> 1 where exists y in (1..) else \"no {b}\", match xs.get(y) {
        Some(x) if x > y => { sub(x, b) -> (1..) at \".{y}\" else format!(\"{}\", x), if y > 0 } None => {} _ => sub(b, b) };",
    "struct Flags; inductive on(); #[cfg(test)] rule always: on();",
];

#[test]
fn the_programs_are_valid() {
    for program in PROGRAMS {
        let output = compile(program.parse().unwrap()).to_string();
        assert!(!output.contains("compile_error"), "{output:.300}");
    }
}

#[test]
fn mutants_give_items() {
    let mut rejected = 0;
    for seed in 0..MUTANTS {
        let mut rng = Rng::with_seed(seed);
        let mut tokens: TokenStream = rng.choice(PROGRAMS).unwrap().parse().unwrap();
        for _ in 0..rng.usize(1..4) {
            tokens = mutate(tokens, &mut rng);
        }
        // Rustc's lexer stops some mutants, such as half a lifetime.
        let Ok(tokens) = tokens.to_string().parse::<TokenStream>() else { continue };
        let output = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| compile(tokens.clone())))
            .unwrap_or_else(|_| panic!("seed {seed} panics: {tokens}"));
        rejected += u64::from(output.to_string().contains("compile_error"));
        if let Err(error) = syn::parse2::<syn::File>(output) {
            panic!("seed {seed} gives no Rust items ({error}): {tokens}");
        }
    }
    assert!(0 < rejected && rejected < MUTANTS, "{rejected} mutants were rejected, so one path is untested");
}

/// Deletes, swaps or duplicates tokens, at any depth.
fn mutate(tokens: TokenStream, rng: &mut Rng) -> TokenStream {
    let mut tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let (Some(place), Some(other)) = (rng.choice(0..tokens.len()), rng.choice(0..tokens.len())) else {
        return TokenStream::new();
    };
    let next_group = tokens[place..].iter().enumerate().find_map(|(ahead, token)| match token {
        TokenTree::Group(group) => Some((place + ahead, group.clone())),
        _ => None,
    });
    match (rng.u8(0..7), next_group) {
        (0..3, Some((place, group))) => {
            tokens[place] = Group::new(group.delimiter(), mutate(group.stream(), rng)).into()
        }
        (3, _) => tokens.swap(place, other),
        (4, _) => tokens.insert(place, tokens[place].clone()),
        (5, _) => tokens.insert(other, tokens[place].clone()),
        _ => drop(tokens.remove(place)),
    }
    tokens.into_iter().collect()
}
