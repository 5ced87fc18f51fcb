//! Each file in the folders here has a mistake, and its `.stderr` is all that a user is told about it.
//!
//! After a change to a message, run with `TRYBUILD=overwrite` and read the difference.

#[test]
fn compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
