//! Writes the random programs as `chr!` source. The tests make them again from their seeds.

#[path = "src/generate/mod.rs"]
mod generate;
#[path = "src/syntax/mod.rs"]
#[expect(dead_code, reason = "some of it is for the queries")]
mod syntax;

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use syntax::{Program, Type};

/// One in this many programs is marked `#[serde]`, which makes it slower to build.
const SAVED_EVERY: u64 = 7;

fn setting(name: &str, default: u64) -> Result<u64, String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(Ok(default), |text| {
        text.parse().map_err(|error| format!("{name}: {error}"))
    })
}

/// The program, and the way from a constraint's number to its constructor.
fn module(program: &Program) -> String {
    let arms = program.constraints.iter().enumerate().map(|(id, types)| {
        let args = types.iter().enumerate().map(|(at, ty)| match ty {
            Type::Term => format!("&args[{at}]"),
            _ => format!("{}(&args[{at}])", format!("{ty:?}").to_lowercase()),
        });
        let args = args.collect::<Vec<_>>().join(", ");
        format!("{id} => Self::c{id}({args}),")
    });
    // The compiler's warnings are uses of something deprecated.
    let lints = match program.draws_warning {
        Some(true) => "#![deny(unfulfilled_lint_expectations)]\n#![expect(deprecated)]\n",
        Some(false) => "#![deny(deprecated)]\n",
        None => "",
    };
    format!(
        "{lints}use chr_semantics::prelude::*;
{program}
impl Generated for Whole {{
    fn goal(constraint: usize, args: &[Term]) -> Goal<Self> {{
        match constraint {{ {} _ => unreachable!() }}
    }}
}}
",
        arms.collect::<String>()
    )
}

fn main() -> Result<(), Box<dyn Error>> {
    let first = setting("CHR_FIRST_SEED", 0)?;
    let seeds = first..first + setting("CHR_PROGRAMS", 200)?;
    let [mut modules, mut list, mut saved] = [const { String::new() }; 3];
    for seed in seeds {
        let mut source = module(&generate::program(seed));
        if seed.is_multiple_of(SAVED_EVERY) {
            source = source.replace("pub program Whole", "#[serde] pub program Whole");
            writeln!(
                saved,
                "chr_semantics::saving::Saved::of::<p{seed}::Whole>({seed}),"
            )?;
        }
        writeln!(modules, "mod p{seed} {{\n{source}}}")?;
        writeln!(
            list,
            "chr_semantics::Compiled::of::<p{seed}::Whole>({seed}),"
        )?;
    }
    writeln!(
        modules,
        "pub const ALL: &[chr_semantics::Compiled] = &[\n{list}];"
    )?;
    writeln!(
        modules,
        "pub const SAVED: &[chr_semantics::saving::Saved] = &[\n{saved}];"
    )?;
    fs::write(
        Path::new(&env::var("OUT_DIR")?).join("programs.rs"),
        modules,
    )?;
    Ok(())
}
