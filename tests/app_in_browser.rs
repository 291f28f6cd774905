//! The app in a real browser.

use std::io::Write;

use crate::support::app::App;
use crate::support::*;

fn use_in_browser(sandbox: &Sandbox, script: &str, project: &str, more: &[&str]) {
    let app = App::start(sandbox, project);
    let (script, address) = (format!("{}/tests/browser/{script}", env!("CARGO_MANIFEST_DIR")), app.address());
    let output = sandbox.tool("node", &[&[&*script, &address, env!("CARGO_BIN_EXE_kohorta")], more].concat());
    assert!(output.contains("all checks passed"), "{output}");
}

#[test]
#[ignore = "needs Chromium, `npm ci` and ../shared/data"]
fn an_offices_files_become_a_saved_scenario() {
    let sandbox = Sandbox::empty();
    let mut archive = zip::ZipWriter::new(std::fs::File::create(sandbox.path("districts.zip")).unwrap());
    for name in ["shp", "shx", "dbf", "prj", "cpg"].map(|part| format!("PolbndDistDA.{part}")) {
        archive.start_file(&name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(&std::fs::read(shared(&format!("boundaries/data200/{name}"))).unwrap()).unwrap();
    }
    archive.finish().unwrap();
    std::fs::create_dir(sandbox.path("plan")).unwrap();
    let table = shared("as-published/czso/population_2020.xlsx");
    use_in_browser(&sandbox, "app_from_files.mjs", "plan", &[table.to_str().unwrap(), "districts.zip"]);
}

#[test]
#[ignore = "needs Chromium and `npm ci`"]
fn every_slider_and_form_works_by_keyboard() {
    use_in_browser(&Sandbox::empty(), "app_by_keyboard.mjs", ".", &[]);
}

#[test]
#[ignore = "needs Chromium and `npm ci`"]
fn names_stay_text_and_nothing_stale_looks_current() {
    let sandbox = mapped("[scenarios.\"<img src=x>\"]\n");
    sandbox.edit("areas.csv", "Alfa", "</script><img src=x>");
    use_in_browser(&sandbox, "app_states.mjs", ".", &[]);
}

#[test]
#[ignore = "needs Chromium and `npm ci`"]
fn the_back_test_is_that_of_the_command() {
    use_in_browser(&country(""), "app_evidence.mjs", ".", &[]);
}

#[test]
#[ignore = "needs Chromium and `npm ci`"]
fn the_editor_changes_what_it_says_however_the_file_is_written() {
    let sandbox = mapped(
        "[scenarios.origin]\nmigration = { model = \"decay\", half_life = 2, long_run_share = 0.5 }\n\
         [scenarios.mine]\nextends = \"origin\"\nareas.101.migration = { model = \"decay\", half_life = 30 }\n\
         developments = [{ area = 101, years = [2020, 2024], people = 1000, from = \"outside\" }]\n",
    );
    sandbox.write("areas.csv", "code,name,parent,level,aliases\nA,Alfa,,town,101\nB,Beta,,town,\n");
    use_in_browser(&sandbox, "app_scopes.mjs", ".", &["several"]);
    let one_top = mapped(
        "[scenarios.origin]\nareas.T.shift = { tfr = 0.2 }\n\
         [scenarios.mine]\nextends = \"origin\"\nmigration = { model = \"decay\", half_life = 30 }\n",
    );
    use_in_browser(&one_top, "app_scopes.mjs", ".", &["one"]);
}
