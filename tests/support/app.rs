//! `kohorta app`, spoken to as its page does.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use super::{Sandbox, page};

pub struct App {
    process: Child,
    pub host: String,
    pub token: String,
}

impl Drop for App {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

impl App {
    pub fn start(sandbox: &Sandbox, project: &str) -> Self {
        let mut command = sandbox.command(&["app", project, "--no-browser"]);
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (host, token) = address.strip_prefix("http://").unwrap().split_once("/?token=").unwrap();
        Self { process, host: host.into(), token: token.into() }
    }

    pub fn address(&self) -> String {
        format!("http://{}/?token={}", self.host, self.token)
    }

    /// `head` has the request's line and its headers. Returns the status and the body.
    pub fn send(&self, head: &str, body: &[u8]) -> (u16, Vec<u8>) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.write_all(&[head.as_bytes(), b"\r\nConnection: close\r\n\r\n", body].concat()).unwrap();
        let mut answer = Vec::new();
        stream.read_to_end(&mut answer).unwrap();
        let start = answer.windows(4).position(|bytes| bytes == b"\r\n\r\n").unwrap() + 4;
        (String::from_utf8_lossy(&answer[9..12]).parse().unwrap(), answer[start..].into())
    }

    pub fn post(&self, path: &str, body: &[u8]) -> Vec<u8> {
        let Self { host, token, .. } = self;
        let head = format!(
            "POST {path} HTTP/1.1\r\nHost: {host}\r\nX-Kohorta-Token: {token}\r\nContent-Length: {}",
            body.len()
        );
        let (status, answer) = self.send(&head, body);
        assert_eq!(status, 200, "{}", String::from_utf8_lossy(&answer));
        answer
    }

    /// About the latest revision, unless `more` names one.
    pub fn call_for_bytes(&self, call: &str, mut more: Value) -> Vec<u8> {
        if call != "status" && more.get("revision").is_none() {
            more["revision"] = self.status()["revision"].clone();
        }
        more["call"] = json!(call);
        self.post("/call", more.to_string().as_bytes())
    }

    pub fn call(&self, call: &str, more: Value) -> Value {
        serde_json::from_slice(&self.call_for_bytes(call, more)).unwrap()
    }

    pub fn status(&self) -> Value {
        self.call("status", json!({}))
    }

    /// `path` has dots between its keys.
    pub fn set(&self, path: &str, value: Value) -> Value {
        self.call("edit", json!({ "changes": [{ "path": path.split('.').collect::<Vec<_>>(), "value": value }] }))
    }

    #[track_caller]
    pub fn save(&self) {
        let answer = self.call("save", json!({ "overwrite": false }));
        assert_eq!(answer["project"]["isSaved"], true, "{answer}");
    }

    pub fn drop_files(&self, files: &[(&str, &[u8])]) -> Value {
        let paths = self.call("expect", json!({ "names": files.iter().map(|file| file.0).collect::<Vec<_>>() }));
        for (path, (_, content)) in paths["paths"].as_array().unwrap().iter().zip(files) {
            self.post(&format!("/upload?name={}", path.as_str().unwrap()), content);
        }
        self.call("adopt", json!({}))
    }

    /// As the map has it, rounded down to a tenth.
    #[track_caller]
    pub fn people(&self, scenario: &str, area: &str, year: i32) -> f64 {
        let (status, frame) = (self.status(), self.call("frame", json!({}))["frame"].take());
        let scenarios =
            status["project"]["results"]["run"]["scenarios"].as_array().unwrap_or_else(|| panic!("{status}"));
        let years = frame["years"].as_array().unwrap();
        let indicator = page::position(&frame["indicators"], "key", "population");
        let values =
            page::unpack(&self.call("figures", json!({ "indicator": indicator, "areas": [] }))["layer"]["values"]);
        let row = page::position(&frame["areas"], "code", area) * scenarios.len()
            + scenarios.iter().position(|it| it == scenario).unwrap();
        values[row * years.len() + years.iter().position(|it| *it == year).unwrap()].unwrap()
            / page::units(&frame, indicator)
    }
}
