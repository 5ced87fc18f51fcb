//! Measures corules against Ascent and hand-written algorithms. Run it with `--help` for the options.
//!
//! Several executables share this library. `corules-benches` takes the times, on the plain system allocator, and asks
//! `heap-probe` for the peak heap, since counting allocations would slow the contenders that allocate most. Those
//! named `size-…` are there to be measured.

mod blocks;
mod callgrind;
pub mod commands;
pub mod endless;
mod graph;
mod heap;
pub mod incremental;
pub mod jobs;
mod measure;
pub mod models;
mod predecessors;
mod process;
mod resolution;
mod slots;
pub mod small_check;
mod table;
mod variables;
