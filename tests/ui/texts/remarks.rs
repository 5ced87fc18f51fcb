use corules::prelude::*;

corules! {
    struct Rules;

    inductive small(n: u32);
    rule empty: small(_) where check!();
    rule no_text: small(n) where check!(n < 9);
    rule only_text: small(_) where check!("too large");
    rule only_comma: small(n) where check!(n < 9,);
    rule silent_fail: small(_) where fail!();
    rule silent_warn: small(_) where warn!();
    rule bare: small(_) where fail!;
    rule braces: small(_) where warn! { "large" };
    rule conditional: small(n) where warn!(n > 9, "large");
    rule unless: small(n) where fail!(n > 9, "large");
    rule two_values: small(n) where check!(n < 9, n, n);
    rule no_comma: small(n) where fail!("{}" n);
    rule with_else: small(n) where check!(n < 9, "large") else "huge";
    rule with_at: small(_) where warn!("large") at ".n";
    rule negated: small(n) where !check!(n < 9, "large");
    rule misspelt: small(n) where chek!(n < 9, "large");
    rule asserted: small(n) where assert!(n < 9, "large");
    rule question_mark: small(n) where fail!("{}", self.name(n)?);
    rule later: small(n) where warn!("{m}"), let m = n, if m > 0;
}

fn main() {}
