//! What every query promises, one module to a promise. That no answer is wrong is the business of `tests/oracle`.

mod batches;
mod completeness;
mod depth;
mod fairness;
mod limits;
mod linearity;
mod ownership;
mod recovery;

type Test = Result<(), Box<dyn std::error::Error>>;
