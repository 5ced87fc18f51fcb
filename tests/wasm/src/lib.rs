//! What `run.mjs` calls. A case fails by a panic, which traps.

mod evidence;
mod limits;
mod rules;
mod verdicts;

macro_rules! cases {
    ($($module:ident::{$($case:ident),* $(,)?},)*) => {
        &[$($((stringify!($case), $module::$case),)*)*]
    };
}

// A case that is not listed is dead code, which clippy rejects.
const CASES: &[(&str, fn())] = cases![
    verdicts::{each_kind, outputs, joins, mixed_groups, large_searches, temporal_operators},
    evidence::{proofs, refutations, proofs_of_joins, mixed_evidence, large_evidence, diagnoses, pictures_and_pages},
    limits::{small_limits, huge_limits, limits_past_32_bits, timeout, cancellation, large_keys, large_keys_on_the_heap},
];

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    #[link_name = "print"]
    safe fn host_print(text: *const u8, length: usize);
}

fn print(line: &str) {
    host_print(line.as_ptr(), line.len());
}

/// Prints the name of each case.
#[unsafe(no_mangle)]
pub extern "C" fn list() {
    CASES.iter().for_each(|(name, _)| print(name));
}

/// Runs the case at this place in the list.
#[unsafe(no_mangle)]
pub extern "C" fn run(case: usize) {
    std::panic::set_hook(Box::new(|panic| print(&panic.to_string())));
    CASES[case].1();
}
