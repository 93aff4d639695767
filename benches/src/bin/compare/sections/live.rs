//! Ordered partners and derived constraints, against plain Rust and Ascent.

use anyhow::Result;
use chr_benches::live::VARIANTS;

use super::workloads::Run;
use crate::job::Job;
use crate::process;
use crate::table::{Table, Targets, milliseconds, optional};

pub fn run_variant(index: usize, is_peer: bool) -> Result<Run> {
    let (variant, workload) = (VARIANTS[index], VARIANTS[index].workload());
    if is_peer {
        Run::timed(|| Ok(variant.peer()(workload.size)))?.checked(&workload, "its peer")
    } else {
        Run::timed(|| (variant.rules)(workload.size))?.checked(&workload, variant.feature)
    }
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
    Ok(format!("{table}\n{targets}"))
}
