//! The report in a real browser.

use crate::support::*;

fn check_in_browser(project: &std::path::Path) {
    let sandbox = Sandbox::empty();
    sandbox.run_project(project, "tables,report").succeeded();
    let output = sandbox.tool("node", &[concat!(env!("CARGO_MANIFEST_DIR"), "/tests/browser/report.mjs"), "out"]);
    assert!(output.contains("all checks passed"), "{output}");
}

#[test]
#[ignore = "needs Chromium and `npm ci`"]
fn the_examples_report_works_offline() {
    check_in_browser(EXAMPLE.as_ref());
}

#[test]
#[ignore = "needs Chromium, `npm ci` and ../shared/data"]
fn the_district_report_works_offline() {
    check_in_browser(&shared("czechia/districts.toml"));
}

#[test]
#[ignore = "needs Chromium and `npm ci`"]
fn the_report_shows_the_gross_flows_of_the_table() {
    let sandbox = crate::support::still::districts(&[("A", 1000.0), ("B", 700.0)], "A,2019,,,-100\nB,2019,,,300\n", "");
    sandbox.run("tables,report").succeeded();
    let output = sandbox.tool("node", &[concat!(env!("CARGO_MANIFEST_DIR"), "/tests/browser/gross.mjs"), "out"]);
    assert!(output.contains("all checks passed"), "{output}");
}
