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
