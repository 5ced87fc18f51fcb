//! What every query promises, one module to a promise. That no answer is wrong is the business of `tests/oracle`.

mod ahead;
mod batches;
mod changes;
mod completeness;
mod counted;
mod counter;
mod counting;
mod depth;
mod depth_limit;
mod direct;
mod evidence;
mod fairness;
mod join_evidence;
mod joins;
mod layers;
mod leftovers;
mod limits;
mod linearity;
mod memory;
mod negation;
mod ownership;
mod recovery;
mod threads;
mod wide;

type Test = Result<(), Box<dyn std::error::Error>>;
