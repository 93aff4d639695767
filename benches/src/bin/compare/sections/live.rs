//! Ordered partners and derived constraints, against plain Rust and Ascent.

use anyhow::Result;
use chr_benches::live::{Chains, VARIANTS};

use super::workloads::Run;
use crate::job::Job;
use crate::process;
use crate::table::{Table, Targets, figure, milliseconds, optional};

pub fn run_variant(index: usize, is_peer: bool) -> Result<Run> {
    let (variant, workload) = (VARIANTS[index], VARIANTS[index].workload());
    if is_peer {
        Run::timed(|| Ok(variant.peer()(workload.size)))?.checked(&workload, "its peer")
    } else {
        Run::timed(|| (variant.rules)(workload.size))?.checked(&workload, variant.feature)
    }
}

/// The seconds for a million derived constraints from scratch, and for a call that changes a few.
pub fn run_changes() -> Result<[f64; 2]> {
    let (anew, chains) = process::timed(|| Chains::new(1_000_000 / Chains::PATHS));
    let mut chains = chains?;
    let (all, calls) = process::timed(|| {
        (0..1000)
            .map(|_| chains.replace_oldest())
            .sum::<Result<u32>>()
    });
    let each = all / f64::from(calls?);
    chains.check()?;
    Ok([anew, each])
}

/// The peak memory of a steady store after 10^5 calls, and after 10^6.
pub fn run_churn() -> Result<[Option<f64>; 2]> {
    let (mut chains, mut calls) = (Chains::new(100)?, 0);
    let mut peak_after = |total| -> Result<_> {
        while calls < total {
            calls += chains.replace_oldest()?;
        }
        chains.check().map(|()| process::peak_mib())
    };
    Ok([peak_after(100_000)?, peak_after(1_000_000)?])
}

pub fn measure() -> Result<String> {
    let mut table = Table::new([
        "Workload",
        "With",
        "Today ms",
        "Peer",
        "Peer ms",
        "Today MiB",
        "Peer MiB",
    ]);
    let mut targets = Targets::new();
    for (index, variant) in VARIANTS.iter().enumerate() {
        let run = |is_peer| Job::Variant { index, is_peer }.run::<Run>();
        let [ours, theirs] = process::by_turns([&|| run(false), &|| run(true)], |run| run.seconds)?;
        let (name, allowance) = (variant.name, variant.allowance);
        let peer = variant.ascent.map_or("Plain Rust", |_| "Ascent");
        table.row([
            name.to_owned(),
            variant.feature.to_owned(),
            milliseconds(ours.seconds),
            peer.to_owned(),
            milliseconds(theirs.seconds),
            optional(ours.peak_mib),
            optional(theirs.peak_mib),
        ]);
        let target = format!("{name}, today / {peer}: at most {allowance}");
        targets.at_most(&target, Some(ours.seconds / theirs.seconds), allowance);
    }

    let [anew, each] = process::fastest(|| Job::Changes.run(), |[anew, _]: &[f64; 2]| *anew)?;
    let [young, old]: [Option<f64>; 2] = Job::Churn.run()?;
    let mut changes = Table::new(["Closure of short chains", "Measured"]);
    for (name, value) in [
        ("A million paths from scratch, ms", milliseconds(anew)),
        ("One tell or retraction among them, µs", figure(each * 1e6)),
        ("1,000 paths, peak MiB after 10^5 calls", optional(young)),
        ("The same after 10^6 calls", optional(old)),
    ] {
        changes.row([name.to_owned(), value]);
    }
    targets.at_least(
        "From scratch / one change: at least 1,000",
        Some(anew / each),
        1000.0,
    );
    let growth = young.zip(old).map(|(young, old)| old - young);
    let noise = process::MEMORY_NOISE_MIB;
    targets.at_most(
        &format!("Growth of a steady store: at most {noise} MiB"),
        growth,
        noise,
    );
    Ok(format!("{table}\n{changes}\n{targets}"))
}
