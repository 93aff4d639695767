//! Writes the random programs as `chr!` source. The tests make them again from their seeds.

#[path = "src/generate.rs"]
mod generate;
#[path = "src/syntax.rs"]
mod syntax;

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=CHR_DERIVED_PROGRAMS");
    let count = env::var("CHR_DERIVED_PROGRAMS").map_or(Ok(24), |text| text.parse())?;
    let (mut modules, mut list) = (String::new(), String::new());
    for seed in 0..count {
        let program = generate::program(seed);
        writeln!(
            modules,
            "mod p{seed} {{ chr_runtime::chr! {{\n{program}}} }}"
        )?;
        write!(
            list,
            "|fault| chr_derived::check({seed}, fault, [p{seed}::P::c0, p{seed}::P::c1, p{seed}::P::c2, p{seed}::P::guess]),"
        )?;
    }
    writeln!(modules, "const ALL: &[chr_derived::Check] = &[{list}];")?;
    fs::write(
        Path::new(&env::var("OUT_DIR")?).join("programs.rs"),
        modules,
    )?;
    Ok(())
}
