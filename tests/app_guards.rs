//! Whom the app answers, and which files it will touch.

use serde_json::json;

use crate::support::app::App;
use crate::support::*;

#[test]
fn only_its_own_page_with_this_starts_token_is_answered() {
    let sandbox = Sandbox::basic("");
    let (app, earlier) = (App::start(&sandbox, "."), App::start(&sandbox, ".").token.clone());
    let App { host, token, .. } = &app;
    assert!(host.starts_with("127.0.0.1:") && token.len() >= 32 && *token != earlier);
    let get = |path: &str, headers: &str| app.send(&format!("GET {path} HTTP/1.1\r\n{headers}"), b"").0;
    let (own, page) = (format!("Host: {host}"), format!("/?token={token}"));
    assert_eq!(get(&page, &own), 200);
    assert_eq!(get(&page, &own.replace("127.0.0.1", "localhost")), 200);
    assert_eq!(get("/progress", &format!("{own}\r\nX-Kohorta-Token: {token}\r\nOrigin: http://{host}")), 200);
    for (path, headers) in [
        ("/", own.clone()),
        ("/?token=", own.clone()),
        (&format!("/?token={earlier}"), own.clone()),
        (&page[..page.len() - 1], own.clone()),
        (&format!("/progress?token={token}"), own.clone()),
        (&page, own.replace("127.0.0.1", "other.test")),
        (&page, "Host: 127.0.0.1:1".into()),
        (&page, format!("{own}\r\nOrigin: http://other.test")),
        (&page, format!("{own}\r\nOrigin: null")),
    ] {
        assert_eq!(get(path, &headers), 403, "{path} {headers}");
    }
    assert_eq!(get("/areas.csv", &format!("{own}\r\nX-Kohorta-Token: {token}")), 404);

    let head =
        format!("POST /upload?name=a HTTP/1.1\r\n{own}\r\nX-Kohorta-Token: {token}\r\nContent-Length: 500000001");
    assert_eq!(app.send(&head, b""), (413, b"The limit is 500 MB.".to_vec()));
}

#[test]
fn a_port_that_is_taken_and_a_missing_folder_are_errors() {
    let sandbox = Sandbox::empty();
    let app = App::start(&sandbox, ".");
    let port = app.host.split(':').nth(1).unwrap();
    assert!(sandbox.kohorta(&["app", "--no-browser", "--port", port]).refused().contains("cannot listen on port"));
    assert!(sandbox.kohorta(&["app", "--no-browser", "nowhere"]).refused().contains("cannot open this"));
}

#[test]
fn no_file_outside_the_folder_is_reached_unless_the_project_names_it() {
    let sandbox = Sandbox::basic("");
    let project = sandbox.read("project.toml").replace("= \"", "= \"../");
    sandbox.write("inner/project.toml", project).write("private.csv", format!("{HEADER}A,2019,,,7\n"));
    #[cfg(unix)]
    std::os::unix::fs::symlink(sandbox.path(""), sandbox.path("inner/data")).unwrap();
    let app = App::start(&sandbox, "inner");
    assert_eq!(app.people("baseline", "A", 2020), 42_000.0);

    let absolute = sandbox.path("private.csv").display().to_string();
    let linked = cfg!(unix).then_some("data/private.csv");
    for path in ["../private.csv", "x/../../private.csv", &absolute].into_iter().chain(linked) {
        let flows = json!({ "model": "flows", "table": path });
        for answer in [
            app.set("data.births", json!(path)),
            app.set("boundaries", json!([{ "path": path }])),
            app.set("scenarios.name.migration", flows.clone()),
            app.set("scenarios.areas.areas.labels.migration", flows),
            app.call("preview", json!({ "entry": { "path": path } })),
        ] {
            assert!(answer["fault"]["message"].as_str().is_some_and(|it| it.contains("outside")), "{path}: {answer}");
        }
    }
    assert!(app.call("open", json!({ "project": "../project.toml" }))["fault"].is_object());
    for name in ["../x.csv", "a/b.csv", "a\\b.csv", ".hidden", ""] {
        assert!(app.call("expect", json!({ "names": [name] }))["fault"].is_object(), "{name}");
    }
    assert!(String::from_utf8(app.post("/upload?name=../x.csv", b"x")).unwrap().contains("not expected"));
    app.drop_files(&[("project.toml", b"x")]);
    assert!(!sandbox.path("x.csv").exists() && sandbox.read("project.toml").contains("areas"));
    assert!(sandbox.read("inner/project.toml").contains("areas"));
}
