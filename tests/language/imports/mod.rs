//! Predicates of another block. `tests/oracle/imports` compares random systems with the same in one block.

mod evidence;
mod forms;
mod solver;
