//! The workloads at full size, as rules and in plain Rust.

use std::hint::black_box;

use chr_workloads::WORKLOADS;
use criterion::{Criterion, SamplingMode};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for workload in WORKLOADS {
        let mut group = criterion.benchmark_group(workload.name);
        group.sampling_mode(SamplingMode::Flat);
        let mut bench = |name, run: &dyn Fn(i64) -> i64| {
            group.bench_function(name, |bencher| {
                bencher.iter(|| assert_eq!(run(black_box(workload.size)), workload.answer));
            });
        };
        bench("chr", &|size| {
            (workload.rules)(size).expect("the rules succeed")
        });
        bench("native", &workload.native);
    }
    criterion.final_summary();
}
