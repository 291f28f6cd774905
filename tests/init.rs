//! `kohorta init`. Downloads go only to a server on loopback that the test starts.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use serde_json::json;

use crate::publishers::{czso_population, eurostat_population};
use crate::support::*;

const SOURCES: [&str; 11] = [
    "eurostat_population",
    "eurostat_deaths",
    "eurostat_births",
    "eurostat_fertility",
    "nuts_boundaries",
    "czso_population",
    "czso_municipalities",
    "czso_structure",
    "ruian_municipalities",
    "ruian_districts",
    "ruian_prague",
];
const NO_EVENTS: &str = "freq,unit,geo\\TIME_PERIOD\t2019 \nA,NR,AL\t1 \n";

fn ok(body: &str) -> String {
    format!("HTTP/1.1 200 OK\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}", body.len())
}

/// A sandbox whose `sources.toml` sends every source to `reply`, which gets the path and how often it was asked for before.
fn served(reply: impl Fn(&str, usize) -> String + Send + Sync + 'static) -> (Sandbox, Arc<Mutex<Vec<String>>>) {
    served_by_head(move |path, earlier, _| reply(path, earlier))
}

/// `reply` also gets the request's head, in small letters.
fn served_by_head(
    reply: impl Fn(&str, usize, &str) -> String + Send + Sync + 'static,
) -> (Sandbox, Arc<Mutex<Vec<String>>>) {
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
            let response = reply(
                &path,
                seen.lock().unwrap().iter().filter(|earlier| **earlier == path).count(),
                &head.join("\n").to_lowercase(),
            );
            seen.lock().unwrap().push(path);
            if response.is_empty() { silent.push(stream) } else { drop(stream.write_all(response.as_bytes())) }
        }
    });
    (sandbox, requests)
}

fn init(sandbox: &Sandbox, arguments: &[&str]) -> Outcome {
    Outcome::of(&mut init_command(sandbox, arguments))
}

fn init_command(sandbox: &Sandbox, arguments: &[&str]) -> std::process::Command {
    let mut command = sandbox.command(&[&["init", "new", "--sources", "sources.toml"], arguments].concat());
    for variable in ["ALL_PROXY", "HTTPS_PROXY", "HTTP_PROXY"] {
        command.env_remove(variable).env_remove(variable.to_lowercase());
    }
    command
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
    // As CZSO documents it, Prague is there as a region alone.
    let districts = codes.rows.iter().skip(1).map(|row| ("101", row.text("czso")));
    let population = czso_population(&districts.chain([("100", "3018")]).collect::<Vec<_>>());
    let cities = Table::read(concat!(env!("CARGO_MANIFEST_DIR"), "/regions/czechia_cities.csv").as_ref());
    let towns = cities.rows.iter().map(|row| format!("1500,43,{},2019-12-31\n", row.text("code")));
    let towns = format!("hodnota,uzemi_cis,uzemi_kod,obdobi\n{}", towns.collect::<String>());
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
        None if path == "/czso_municipalities" => ok(&towns),
        None => ok(NO_EVENTS),
    });
    init(&sandbox, &["--czechia"]).succeeded();
    assert_eq!(requests.lock().unwrap().iter().filter(|path| path.starts_with("/ruian_districts")).count(), 4);
    sandbox.run_project("new/project.toml", "tables").succeeded();
    let people = ["CZ", "CZ0100", "554821"].map(|area| sandbox.indicator(area, 2020, "population"));
    assert_eq!((people, sandbox.warnings("area_without_shape").len()), ([77.0 * 4000.0, 4000.0, 1500.0], 0));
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

fn austria() -> String {
    eurostat_population(&["AT", "AT1", "AT11", "AT111", "AT112"], &[("TOTAL", "1900")])
}

fn austrian_shapes(codes: &[&str]) -> String {
    ok(&squares(&codes.iter().map(|code| json!({ "NUTS_ID": code })).collect::<Vec<_>>()))
}

#[test]
fn a_queued_request_is_polled_until_its_data_are_there() {
    let (sandbox, requests) = served(|path, earlier| match path {
        "/eurostat_population" => {
            ok("<env:Envelope><ns0:syncResponse><queued><id>ab-12</id><status>SUBMITTED</status></queued>")
        }
        "/1.0/async/status/ab-12" => ok(&format!(
            "<ns1:status><ns1:status>{}</ns1:status></ns1:status>",
            if earlier < 4 { "PROCESSING" } else { "AVAILABLE" }
        )),
        "/1.0/async/data/ab-12" => ok(&austria()),
        "/nuts_boundaries" => austrian_shapes(&["AT111", "AT112"]),
        _ => ok(NO_EVENTS),
    });
    init(&sandbox, &["--eurostat", "AT"]).succeeded();
    assert_eq!(sandbox.read("new/data/eurostat_population.tsv"), austria());
    assert_eq!(requests.lock().unwrap().iter().filter(|path| *path == "/eurostat_population").count(), 1);
}

#[test]
fn a_transfer_that_keeps_breaking_goes_on_where_it_was() {
    const PIECE: usize = 2000;
    let (sandbox, _) = served_by_head(|path, _, head| {
        let table = austria();
        let from: Option<usize> =
            head.split_once("range: bytes=").map(|it| it.1.split('-').next().unwrap().parse().unwrap());
        let (start, length) = (from.unwrap_or(0), table.len());
        let status = match from {
            Some(_) if head.contains("if-range: \"v1\"") => {
                format!("206 Part\r\nContent-Range: bytes {start}-{}/{length}", length - 1)
            }
            _ => "200 OK\r\nETag: \"v1\"".into(),
        };
        match path {
            "/eurostat_population" => {
                format!(
                    "HTTP/1.1 {status}\r\nContent-Length: {}\r\n\r\n{}",
                    length - start,
                    &table[start..length.min(start + PIECE)]
                )
            }
            "/nuts_boundaries" => austrian_shapes(&["AT111", "AT112"]),
            _ => ok(NO_EVENTS),
        }
    });
    assert!(austria().len() > 4 * PIECE);
    init(&sandbox, &["--eurostat", "AT"]).succeeded();
    assert_eq!(sandbox.read("new/data/eurostat_population.tsv"), austria());
}

#[test]
fn the_edition_of_the_boundaries_is_the_one_with_the_codes() {
    let (sandbox, requests) = served(|path, _| match path {
        "/eurostat_population" => ok(&austria()),
        "/nuts_boundaries2024" => austrian_shapes(&["AT111", "AT11A"]),
        "/nuts_boundaries2021" => austrian_shapes(&["AT111", "AT112"]),
        _ => ok(NO_EVENTS),
    });
    sandbox.edit("sources.toml", "/nuts_boundaries\"", "/nuts_boundaries{edition}\"");
    init(&sandbox, &["--eurostat", "AT"]).succeeded();
    assert!(sandbox.read("new/boundaries.geojson").contains("AT112"));
    assert!(!requests.lock().unwrap().iter().any(|path| path.ends_with("2016")));
}

#[test]
#[ignore = "needs openssl and python3"]
fn the_systems_certificates_are_trusted_and_no_others() {
    const SERVER: &str = "import http.server as h, ssl
s = h.HTTPServer(('127.0.0.1', 0), h.SimpleHTTPRequestHandler)
c = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER); c.load_cert_chain('own.pem', 'own.key')
s.socket = c.wrap_socket(s.socket, server_side=True); print(s.server_port, flush=True); s.serve_forever()";
    let (sandbox, _) =
        served(|path, _| if path == "/nuts_boundaries" { austrian_shapes(&["AT111", "AT112"]) } else { ok(NO_EVENTS) });
    for name in ["own", "other"] {
        let request = format!(
            "req -x509 -newkey rsa:2048 -nodes -subj /CN={name} -keyout {name}.key -out {name}.pem \
             -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE"
        );
        sandbox.tool("openssl", &request.split_whitespace().collect::<Vec<_>>());
    }
    let mut server = sandbox.write("table", austria()).program("python3", &["-c", SERVER]);
    let mut server = server.stdout(std::process::Stdio::piped()).stderr(std::process::Stdio::null()).spawn().unwrap();
    let port = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let sources = sandbox.read("sources.toml");
    let plain = sources.lines().find(|line| line.contains("/eurostat_population")).unwrap();
    sandbox.edit("sources.toml", plain, &format!("url = \"https://127.0.0.1:{port}/table\""));
    let [stranger, trusted] = ["other.pem", "own.pem"].map(|file| {
        let mut command = init_command(&sandbox, &["--eurostat", "AT"]);
        Outcome::of(command.env("SSL_CERT_FILE", sandbox.path(file)).env_remove("SSL_CERT_DIR"))
    });
    server.kill().unwrap();
    server.wait().unwrap();
    assert!(stranger.refused().contains("certificate"));
    trusted.succeeded();
}

#[test]
#[ignore = "needs ../shared/data"]
fn small_countries_odd_codes_and_recoded_regions() {
    let [tables, shapes] = ["as-published/eurostat", "boundaries"].map(|folder| shared(folder).display().to_string());
    let built = |country: &str| {
        let sandbox = Sandbox::empty();
        sandbox.kohorta(&["init", "new", "--eurostat", country, "--from", &tables, "--from", &shapes]).succeeded();
        sandbox
    };
    for country in ["LU", "CY", "LI", "ME"] {
        built(country).run_project("new", "gis").succeeded();
    }
    assert!(!built("UK").read("new/areas.csv").contains("UKN1,"));
    let estonia = built("EE");
    assert_eq!(estonia.read("new/changes.csv"), "old,new\nEE006,EE009\nEE007,EE00A\n");
    estonia.run_project("new", "tables").succeeded();
    assert!(estonia.indicator("EE00A", 2032, "change_percent") < -5.0);
    estonia.edit("new/project.toml", "changes = ", "# changes = ").run_project("new", "tables").succeeded();
    assert!(estonia.warnings("late_history")[0].contains("EE00A"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_czech_municipalities_on_request() {
    let structure = Table::read(&shared("as-published/czso/struktura_uzemi_cr.csv"));
    let towns = structure.rows.iter().map(|row| format!("100,43,{},2019-12-31\n", row.text("obec_kod")));
    let sandbox = Sandbox::empty();
    sandbox.write("from/130149.csv", format!("hodnota,uzemi_cis,uzemi_kod,obdobi\n{}", towns.collect::<String>()));
    sandbox.write("from/130142.csv", czso_population(&[("97", "19")]));
    let czso = shared("as-published/czso").display().to_string();
    sandbox.kohorta(&["init", "new", "--czechia", "--municipalities", "--from", "from", "--from", &czso]).succeeded();
    let project = kohorta::Project::load(sandbox.path("new")).unwrap();
    assert_eq!((project.base_year(), sandbox.read("new/data/municipalities.csv").lines().count()), (2020, 1 + 6258));
}
