//! The cohort-component step alone: `cargo bench`.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use kohorta::{AgeGrid, BySexAge, FertilityRates, NetMigration, SurvivalRatios};

fn step(criterion: &mut Criterion) {
    for width in [5, 1] {
        let grid = AgeGrid::new(width, 100).unwrap();
        let people = BySexAge::from_fn(grid, |_, _| 1000.0);
        let survival = SurvivalRatios::new(0.99, 0.99, BySexAge::from_fn(grid, |_, _| 0.97)).unwrap();
        let fertility = FertilityRates::new(grid, |_| 0.05).unwrap();
        let migration = NetMigration::by_age_at_move(&BySexAge::from_fn(grid, |_, _| 5.0)).unwrap();
        criterion.bench_function(&format!("step of width {width}"), |bencher| {
            bencher.iter(|| kohorta::step(black_box(&people), &survival, &fertility, &migration, 0.515))
        });
    }
}

criterion_group!(benches, step);
criterion_main!(benches);
