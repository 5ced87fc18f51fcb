//! The small check by `holds()`, for `binary-size`.

#[path = "../small_check/rules.rs"]
mod rules;

use corules_benches::small_check::{print_verdicts, types};

fn main() {
    print_verdicts(|it| rules::Types(&it.types).solver().subtype(it.sub, it.sup).holds().unwrap());
}
