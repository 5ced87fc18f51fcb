use clap::{Parser, Subcommand};
use corules_benches::commands::{
    avro, binary_size, build_time, compare, growth, imports, incremental, limits, model_checking, small_check,
};

/// Measures corules against Ascent and hand-written algorithms, and prints Markdown tables.
#[derive(Parser)]
#[command(args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    compare: compare::Compare,
}

#[derive(Subcommand)]
enum Command {
    /// How the peak heap and the instruction count of corules grow at ten times the size (needs valgrind)
    Growth(growth::Growth),
    /// What infinite demand costs before the default limits stop it
    Limits(limits::Limits),
    /// What 50 predicates and 200 rules add to a debug build
    BuildTime(build_time::BuildTime),
    /// What a new solver and one small query cost, against a check written by hand
    SmallCheck(small_check::SmallCheck),
    /// The `avro` example against the check of `apache-avro`
    Avro(avro::Avro),
    /// Rules in two blocks against the same in one
    Imports(imports::Imports),
    /// Facts that change: everything is asked again after each edit, against salsa and a search by hand
    Incremental(incremental::Incremental),
    /// What `holds()` and `diagnose()` add to a stripped release binary
    BinarySize,
    /// The temporal operators against Stateright, and against Spin if it is installed
    ModelChecking(model_checking::ModelChecking),
}

fn main() -> anyhow::Result<()> {
    let arguments = Arguments::parse();
    match arguments.command {
        None => arguments.compare.run(),
        Some(Command::Growth(growth)) => growth.run(),
        Some(Command::Limits(limits)) => limits.run(),
        Some(Command::BuildTime(build_time)) => build_time.run(),
        Some(Command::SmallCheck(small_check)) => small_check.run(),
        Some(Command::Avro(avro)) => avro.run(),
        Some(Command::Imports(imports)) => imports.run(),
        Some(Command::Incremental(incremental)) => incremental.run(),
        Some(Command::BinarySize) => binary_size::run(),
        Some(Command::ModelChecking(model_checking)) => model_checking.run(),
    }
}
