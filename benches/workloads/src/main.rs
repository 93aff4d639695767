//! Runs one workload once, and prints its answer and its cost as JSON.

use std::hint::black_box;

use anyhow::{Context, Result, bail, ensure};
use chr_workloads::{WORKLOADS, peak_mib};
use cpu_time::ProcessTime;

fn main() -> Result<()> {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    let is_plain = arguments.pop_if(|last| last == "--plain").is_some();
    let names = WORKLOADS.map(|workload| workload.name).join(" ");
    let usage = format!("usage: workload NAME [SIZE] [--plain]\nnames: {names}");
    let (name, size) = match arguments.as_slice() {
        [name] => (name, None),
        [name, size] => (name, Some(size.parse().context(usage.clone())?)),
        _ => bail!(usage),
    };
    let workload = WORKLOADS.iter().find(|workload| workload.name == name);
    let workload = workload.context(usage)?;
    let size = size.unwrap_or(workload.size);
    ensure!(size > 0, "the size must be positive");

    let start = ProcessTime::now();
    let answer = if is_plain {
        (workload.native)(black_box(size))
    } else {
        (workload.rules)(black_box(size))?
    };
    let seconds = start.elapsed().as_secs_f64();
    let peak = peak_mib().map_or_else(|| "null".to_owned(), |mib| mib.to_string());
    println!(r#"{{"answer":{answer},"seconds":{seconds},"peak_mib":{peak}}}"#);
    ensure!(
        size != workload.size || answer == workload.answer,
        "{name} gives {answer}, but the answer is {}",
        workload.answer
    );
    Ok(())
}
