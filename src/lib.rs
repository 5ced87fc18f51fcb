//! Corules.
