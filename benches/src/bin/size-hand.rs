//! The small check by hand, which `binary-size` measures the others against.

use corules_benches::small_check::{print_verdicts, types::Question};

fn main() {
    print_verdicts(Question::by_hand);
}
