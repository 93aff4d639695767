//! Whole runs of the cleanbot.

use anyhow::Result;
use chr_benches::floors::Source;
use criterion::{Criterion, SamplingMode, Throughput};

fn main() -> Result<()> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("cleanbot");
    group.sampling_mode(SamplingMode::Flat);
    let samples = ["paper", "office-15", "office-20", "office-100"]
        .map(|name| Source::Sample(name.to_owned()));
    for source in samples.into_iter().chain([30, 300].map(Source::Random)) {
        let floor = source.load()?;
        let actions = cleanbot::run(&floor)?.actions.len();
        group.throughput(Throughput::Elements(actions.try_into()?));
        group.bench_function(source.to_string(), |bencher| {
            bencher.iter(|| cleanbot::run(&floor).expect("the first run succeeded"));
        });
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}
