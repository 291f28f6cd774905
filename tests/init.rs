//! `kohorta init`. Downloads go only to a server on loopback that the test starts.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use serde_json::json;

use crate::publishers::{czso_population, eurostat_population};
use crate::support::*;

const SOURCES: [&str; 8] = [
    "eurostat_population",
    "eurostat_deaths",
    "eurostat_births",
    "eurostat_fertility",
    "nuts_boundaries",
    "czso_population",
    "ruian_districts",
    "ruian_prague",
];
const NO_EVENTS: &str = "freq,unit,geo\\TIME_PERIOD\t2019 \nA,NR,AL\t1 \n";

fn ok(body: &str) -> String {
    format!("HTTP/1.1 200 OK\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}", body.len())
}

/// A sandbox whose `sources.toml` sends every source to `reply`, which gets the path and how often it was asked for before.
fn served(reply: impl Fn(&str, usize) -> String + Send + Sync + 'static) -> (Sandbox, Arc<Mutex<Vec<String>>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (sandbox, requests, address) =
        (Sandbox::empty(), Arc::new(Mutex::new(Vec::<String>::new())), listener.local_addr().unwrap());
    let sources: String = SOURCES.iter().map(|name| format!("[{name}]\nurl = \"http://{address}/{name}\"\n")).collect();
    sandbox
        .write("sources.toml", format!("[network]\ntimeout_seconds = 2\nattempts = 2\npause_seconds = 0\n{sources}"));
    let seen = requests.clone();
    std::thread::spawn(move || {
        let mut silent = Vec::new();
        for mut stream in listener.incoming().flatten().take(50) {
            let head: Vec<String> =
                BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
            let path = head[0].split(' ').nth(1).unwrap().to_owned();
            let response = reply(&path, seen.lock().unwrap().iter().filter(|earlier| **earlier == path).count());
            seen.lock().unwrap().push(path);
            if response.is_empty() { silent.push(stream) } else { drop(stream.write_all(response.as_bytes())) }
        }
    });
    (sandbox, requests)
}

fn init(sandbox: &Sandbox, arguments: &[&str]) -> Outcome {
    let mut command = sandbox.command(&[&["init", "new", "--sources", "sources.toml"], arguments].concat());
    for variable in ["ALL_PROXY", "HTTPS_PROXY", "HTTP_PROXY"] {
        command.env_remove(variable).env_remove(variable.to_lowercase());
    }
    Outcome::of(&mut command)
}

#[test]
fn the_example_runs_from_any_folder_and_is_never_overwritten() {
    let sandbox = Sandbox::empty();
    sandbox.kohorta(&["init", "new"]).succeeded();
    sandbox.run_project("new/project.toml", "tables,gis").succeeded();
    assert_eq!(outlines(&sandbox, "out/gis/decay/region.geojson", "code").len(), 14);
    sandbox.write("other/births.csv", "mine").kohorta(&["init", "other"]).refused();
    assert!(sandbox.read("other/births.csv") == "mine" && !sandbox.path("other/project.toml").exists());
}

#[test]
fn a_eurostat_project_is_built_despite_a_first_failure() {
    let (sandbox, _) = served(|path, earlier| match path {
        "/eurostat_population" if earlier == 0 => "HTTP/1.1 503 Busy\r\nContent-Length: 0\r\n\r\n".into(),
        "/eurostat_population" => {
            ok(&eurostat_population(&["AT", "AT1", "AT11", "AT111", "AT112", "CZ010"], &[("TOTAL", "1900")]))
        }
        "/nuts_boundaries" => ok(&squares(
            &["AT111", "AT112", "CZ010"].map(|code| json!({ "NUTS_ID": code, "NAME_LATN": format!("{code}, \"x\"") })),
        )),
        _ => ok(NO_EVENTS),
    });
    init(&sandbox, &["--eurostat", "at"]).succeeded();
    assert!(
        sandbox.read("new/project.toml").contains("© EuroGeographics")
            && sandbox.read("new/project.toml").contains("copyright-notice")
    );
    sandbox.run_project("new/project.toml", "tables,gis").succeeded();
    assert_eq!(
        (sandbox.indicator("AT", 2020, "population"), sandbox.warnings("shape_without_area").len()),
        (7600.0, 0)
    );
}

#[test]
fn the_czech_project_pages_through_the_boundaries_and_adds_prague() {
    let codes =
        Table::read(concat!(env!("CARGO_MANIFEST_DIR"), "/regions/czechia_codes.csv").as_ref()).with("czso_list", 101);
    let population = czso_population(&codes.rows.iter().map(|row| ("101", row.text("czso"))).collect::<Vec<_>>());
    let shapes: serde_json::Value = serde_json::from_str(&squares(
        &codes.numbers("ruian").iter().map(|&code| json!({ "kod": code as i64 })).collect::<Vec<_>>(),
    ))
    .unwrap();
    let (sandbox, requests) = served(move |path, _| match path.split_once("?resultOffset=") {
        Some((_, rest)) => {
            let offset: usize = rest.split('&').next().unwrap().parse().unwrap();
            let page: Vec<_> = shapes["features"].as_array().unwrap().iter().skip(1 + offset).take(20).collect();
            ok(&json!({ "type": "FeatureCollection", "features": page, "exceededTransferLimit": offset < 60 })
                .to_string())
        }
        None if path == "/ruian_prague" => ok(&squares(&[json!({ "kod": 19 })])),
        None if path == "/czso_population" => ok(&population),
        None => ok(NO_EVENTS),
    });
    init(&sandbox, &["--czechia"]).succeeded();
    assert_eq!(requests.lock().unwrap().iter().filter(|path| path.starts_with("/ruian_districts")).count(), 4);
    sandbox.run_project("new/project.toml", "tables").succeeded();
    assert_eq!(
        (sandbox.indicator("CZ", 2020, "population"), sandbox.warnings("area_without_shape").len()),
        (77.0 * 4000.0, 0)
    );
}

#[test]
fn a_reply_that_is_not_the_data_is_named_and_leaves_nothing() {
    let cases = [
        (ok(""), "the reply was empty"),
        (ok("<!doctype html><title>Maintenance</title>"), "an error page, not data: Maintenance"),
        (
            ok("<env:Envelope><syncResponse><queued><id>1</id><status>SUBMITTED</status></queued></syncResponse>"),
            "has queued the request",
        ),
        (ok("{\"error\":{\"code\":400}}"), "the service reports an error"),
        (
            "HTTP/1.1 413 Too Big\r\nConnection: close\r\n\r\n<faultstring>EXTRACTION_TOO_BIG</faultstring>".into(),
            "EXTRACTION_TOO_BIG",
        ),
        ("HTTP/1.1 200 OK\r\nContent-Length: 9999\r\n\r\nfreq,sex".into(), "(attempt 2): the transfer broke off"),
        (String::new(), "timeout"),
    ];
    for (response, expected) in cases {
        let (sandbox, _) = served(move |_, _| response.clone());
        let message = init(&sandbox, &["--eurostat", "AT"]).refused();
        assert!(message.contains(expected) && !sandbox.path("new").exists(), "{message}");
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn downloaded_files_run_through_to_a_map_for_four_countries() {
    let [tables, shapes] = ["as-published/eurostat", "boundaries"].map(|folder| shared(folder).display().to_string());
    for (country, regions) in [("CZ", 14), ("AT", 35), ("DE", 401), ("FR", 101)] {
        let sandbox = Sandbox::empty();
        sandbox.kohorta(&["init", "new", "--eurostat", country, "--from", &tables, "--from", &shapes]).succeeded();
        sandbox.kohorta(&["map", "new/project.toml"]).succeeded();
        assert_eq!(sandbox.read("map.svg").matches("data-area=").count(), regions, "{country}");
    }
}
