//! The generic checker.
