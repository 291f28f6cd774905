//! Who may ask: only the page that was opened with this start's token.

use hyper::header::{HOST, ORIGIN};
use hyper::http::request::Parts;

use crate::error::{Error, Result};

const TOKEN_HEADER: &str = "x-kohorta-token";

pub struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub fn new(port: u16) -> Result<Self> {
        let mut bytes = [0u8; 24];
        getrandom::fill(&mut bytes).map_err(|cause| Error::new(format!("cannot make a token: {cause}")))?;
        Ok(Self { port, token: bytes.iter().map(|byte| format!("{byte:02x}")).collect() })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    /// Why the request is refused, if it is.
    pub fn refusal(&self, request: &Parts) -> Option<&'static str> {
        let header = |name: &str| request.headers.get(name).map(|value| value.to_str().unwrap_or_default());
        // Another site can point its own name at this computer, so only these two are ours.
        let is_own = |host: &&str| {
            let (name, port) = host.split_once(':').unwrap_or((host, "80"));
            ["127.0.0.1", "localhost"].contains(&name) && port == self.port.to_string()
        };
        let Some(host) = header(HOST.as_str()).filter(is_own) else { return Some("This host is not served.") };
        if header(ORIGIN.as_str()).is_some_and(|origin| origin.strip_prefix("http://") != Some(host)) {
            return Some("Requests from other sites are not served.");
        }
        let token = match request.uri.path() {
            "/" => parameter(request, "token"),
            _ => header(TOKEN_HEADER).map(str::to_owned),
        };
        (!token.is_some_and(|token| self.is_token(&token)))
            .then_some("Open the address that `kohorta app` printed. It is new at each start.")
    }

    /// In a time that does not tell how much of it is right.
    fn is_token(&self, given: &str) -> bool {
        let difference = given.bytes().zip(self.token.bytes()).fold(0, |sum, (given, own)| sum | (given ^ own));
        given.len() == self.token.len() && difference == 0
    }
}

pub fn parameter(request: &Parts, name: &str) -> Option<String> {
    let mut pairs = form_urlencoded::parse(request.uri.query()?.as_bytes());
    pairs.find(|(key, _)| key == name).map(|(_, value)| value.into_owned())
}
