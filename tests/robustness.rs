//! Limits, and runs that are cut short. The shell sets the caps, so these are for Unix.
#![cfg(unix)]

use std::io::Write;
use std::process::Stdio;

use crate::support::{Outcome, Sandbox, country, mapped};

const TABLES: [&str; 3] = ["out/population.csv", "out/indicators.csv", "out/run.json"];

fn run_after(sandbox: &Sandbox, limits: &str) -> Outcome {
    let script = format!("{limits}; exec \"$0\" run project.toml --only tables");
    Outcome::of(&mut sandbox.program("sh", &["-c", &script, env!("CARGO_BIN_EXE_kohorta")]))
}

#[test]
fn a_full_disk_or_a_kill_leaves_the_earlier_output_whole() {
    let sandbox = Sandbox::basic("").projected();
    let before = TABLES.map(|name| sandbox.read(name));
    sandbox.edit("project.toml", "2030", "2070");
    // Past a limit on the size of files, a write fails if the signal is ignored, and kills the process if not.
    assert!(run_after(&sandbox, "trap '' XFSZ; ulimit -f 8").refused().contains("cannot write this file"));
    assert_eq!(run_after(&sandbox, "ulimit -c 0; ulimit -f 8").status, None);
    assert_eq!(TABLES.map(|name| sandbox.read(name)), before);
    sandbox.run("tables").succeeded();
    assert!(
        std::fs::read_dir(sandbox.path("out")).unwrap().all(|entry| !entry
            .unwrap()
            .file_name()
            .to_string_lossy()
            .contains("staging"))
    );
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let sandbox = country("");
    let with = |threads: u32| {
        (
            run_after(&sandbox, &format!("export RAYON_NUM_THREADS={threads}")).succeeded(),
            TABLES.map(|name| sandbox.read(name)),
        )
            .1
    };
    assert_eq!(with(1), with(7));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (sandbox, (reader, writer)) = (Sandbox::basic(""), std::io::pipe().unwrap());
    drop(reader);
    let mut command = sandbox.command(&["compare", "project.toml", "--area", "A"]);
    assert!(command.stdout(writer.try_clone().unwrap()).stderr(Stdio::from(writer)).status().unwrap().success());
}

#[test]
fn what_is_past_a_limit_is_refused_under_a_memory_cap() {
    let refused = |sandbox: &Sandbox, cause: &str| {
        let said = run_after(sandbox, "export RAYON_NUM_THREADS=2; ulimit -v 900000").refused();
        assert!(said.contains(cause), "{said}");
    };
    let huge = Sandbox::basic("");
    std::fs::File::create(huge.path("population.csv")).unwrap().set_len(3 << 30).unwrap();
    refused(&huge, "limit");
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&vec![b'0'; 1 << 22]).unwrap();
    refused(Sandbox::basic("").write("population.csv", packer.finish().unwrap().repeat(300)), "unpack");
    let chain: String = (0..40).map(|depth| format!("L{},,L{depth},level{depth}\n", depth + 1)).collect();
    refused(Sandbox::basic("").append("areas.csv", &format!("L0,,T,level\n{chain}")), "32");
    refused(Sandbox::basic("").edit("project.toml", "2030", "2500"), "300 years");
    refused(
        &Sandbox::basic(&(0..201).map(|index| format!("[scenarios.s{index}]\n")).collect::<String>()),
        "200 scenarios",
    );
    refused(mapped("").write("shapes.geojson", "{\"features\":".to_owned() + &"[".repeat(100_000)), "shapes.geojson");
    refused(&Sandbox::basic(&format!("breaks = {}", "[".repeat(100_000))), "TOML");
}
