//! What the command line can ask for.

pub mod avro;
pub mod binary_size;
pub mod build_time;
pub mod compare;
pub mod growth;
pub mod imports;
pub mod incremental;
pub mod limits;
pub mod model_checking;
pub mod small_check;

use clap::ValueEnum;

/// The values that were named, or all of them if none was.
fn chosen<T: ValueEnum>(named: &[T]) -> &[T] {
    if named.is_empty() { T::value_variants() } else { named }
}

/// Parses a factor on the standard sizes, keeping ten times the largest within 32-bit ids.
fn scale(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&scale| 0.0 < scale && scale <= 100.0).ok_or("expected a number above 0, up to 100")
}
