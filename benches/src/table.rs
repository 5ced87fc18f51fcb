//! Markdown tables, printed row by row because rows are slow to come.

use std::time::Duration;

pub struct Table<const COLUMNS: usize>(());

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub fn start(headings: [&str; COLUMNS]) -> Self {
        println!("| {} |\n|{}", headings.join(" | "), "---|".repeat(COLUMNS));
        Self(())
    }

    pub fn row(&self, cells: [String; COLUMNS]) {
        println!("| {} |", cells.join(" | "));
    }
}

pub fn millis(time: Duration) -> String {
    format!("{:.1} ms", time.as_secs_f64() * 1e3)
}

pub fn bytes(count: usize) -> String {
    let (unit, size) = if count < 1 << 20 { ("KiB", 1 << 10) } else { ("MiB", 1 << 20) };
    format!("{:.1} {unit}", count as f64 / f64::from(size))
}

pub fn ratio(ratio: f64) -> String {
    format!("{ratio:.2}×")
}
