//! The small check by `diagnose()`, for `binary-size`.

#[path = "../small_check/rules.rs"]
mod rules;

use corules_benches::small_check::{print_verdicts, types};

fn main() {
    print_verdicts(|it| {
        rules::Types(&it.types).solver().subtype(it.sub, it.sup).diagnose().unwrap().to_string().is_empty()
    });
}
