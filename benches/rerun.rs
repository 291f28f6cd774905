//! One changed scenario on a loaded project, with the values of one map: `cargo bench --bench rerun -- PROJECT`.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use kohorta::{Model, Project, Results, Scenario};

/// With the purge delay of the app: see `src/main.rs`.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
const PURGE_DELAY: libmimalloc_sys::mi_option_t = 15;
const MILLISECONDS_TO_KEEP_FREED_MEMORY: std::ffi::c_long = 1_000;

const RUNS: u32 = 9;
const NAME: &str = "what_if";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // SAFETY: no other thread has started.
    unsafe { libmimalloc_sys::mi_option_set_default(PURGE_DELAY, MILLISECONDS_TO_KEEP_FREED_MEMORY) };
    let path = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let mut results = Project::load(path.as_deref().unwrap_or("examples/czech-regions"))?.run()?;
    let components = results.components()?;
    let areas: BTreeSet<&str> = components.column("area")?.str()?.iter().flatten().collect();

    let decay = |run: u32| Scenario::new(NAME).migration(Model::new("decay").set("half_life", 5.0 + f64::from(run)));
    let fertility =
        |run: u32| Scenario::new(NAME).fertility(Model::new("target").set("tfr", 1.3 + f64::from(run) / 10.0));
    println!("{} areas, median of {RUNS} runs", areas.len());
    println!("a new half-life of migration: {:.0?}", median_time(&mut results, &areas, decay)?);
    println!("a new fertility, with recommended migration: {:.0?}", median_time(&mut results, &areas, fertility)?);
    Ok(())
}

fn median_time(
    results: &mut Results,
    areas: &BTreeSet<&str>,
    scenario: impl Fn(u32) -> Scenario,
) -> kohorta::Result<Duration> {
    let mut times = Vec::new();
    for run in 0..RUNS {
        let start = Instant::now();
        results.set_scenario(scenario(run))?;
        for area in areas {
            std::hint::black_box(results.value(NAME, area, results.project().end_year(), "change_percent")?);
        }
        times.push(start.elapsed());
    }
    times.sort();
    Ok(times[times.len() / 2])
}
