//! One transfer over HTTP, which goes on where it broke off.

use std::io::Read;
use std::time::Duration;

use ureq::tls::{Certificate, RootCerts, TlsConfig};

use crate::input::MAX_FILE_BYTES;

const PARTIAL_CONTENT: u16 = 206;

pub struct Failure {
    pub cause: String,
    /// Whether asking again may help.
    pub passing: bool,
}

pub fn passing(cause: impl ToString) -> Failure {
    Failure { cause: cause.to_string(), passing: true }
}

pub fn agent(timeout: Duration) -> ureq::Agent {
    // An office's proxy signs with a certificate that only the system knows.
    let system = rustls_native_certs::load_native_certs().certs;
    let roots = match &system[..] {
        [] => RootCerts::WebPki,
        certificates => certificates.iter().map(|it| Certificate::from_der(it).to_owned()).into(),
    };
    // ring builds in a fraction of the default provider's time.
    #[expect(deprecated, reason = "it lacks post-quantum key exchange, which guards secrets; these files are public")]
    let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(rustls::crypto::ring::default_provider().into());
    let timeout = Some(timeout);
    ureq::Agent::config_builder()
        .tls_config(tls.root_certs(roots).build())
        .http_status_as_error(false)
        // A server may have closed an idle connection, and trying it would use up an attempt.
        .max_idle_connections(0)
        .user_agent(concat!("kohorta/", env!("CARGO_PKG_VERSION")))
        .timeout_resolve(timeout)
        .timeout_connect(timeout)
        .timeout_per_read(timeout)
        .timeout_per_write(timeout)
        .build()
        .new_agent()
}

#[derive(Default)]
pub struct Transfer {
    pub bytes: Vec<u8>,
    /// The server's mark for this edition of the file, so that two editions are never joined.
    validator: Option<String>,
    length: Option<u64>,
    /// Whether the last attempt added to what had come before.
    pub has_advanced: bool,
}

impl Transfer {
    /// `on_bytes` is told how many have come, and how many there are.
    pub fn attempt(
        &mut self,
        agent: &ureq::Agent,
        url: &str,
        on_bytes: &dyn Fn(u64, Option<u64>),
    ) -> Result<(), Failure> {
        let (mut request, had) = (agent.get(url), self.bytes.len());
        self.has_advanced = false;
        if had > 0 {
            request = request.header("Range", format!("bytes={had}-"));
            request = self.validator.iter().fold(request, |request, validator| request.header("If-Range", validator));
        }
        let mut response = request.call().map_err(passing)?;
        let status = response.status();
        let header = |name: &str| response.headers().get(name).and_then(|value| value.to_str().ok()).map(str::to_owned);
        if !status.is_success() {
            let body = response.body_mut().with_config().limit(1 << 20).read_to_vec().unwrap_or_default();
            let fault = between(&String::from_utf8_lossy(&body), "<faultstring>", "<")
                .map_or_else(String::new, |fault| format!(": {fault}"));
            let is_range_refused = status.as_u16() == 416;
            self.bytes.truncate(if is_range_refused { 0 } else { had });
            let passing = status.is_server_error() || matches!(status.as_u16(), 408 | 429) || is_range_refused;
            return Err(Failure { cause: format!("the server answered {status}{fault}"), passing });
        }
        let is_rest = status.as_u16() == PARTIAL_CONTENT;
        if !is_rest {
            let validator = header("etag").filter(|tag| !tag.starts_with("W/")).or_else(|| header("last-modified"));
            *self = Self { validator, length: response.body().content_length(), ..Self::default() };
        } else if !header("content-range").is_some_and(|range| self.continues_with(&range)) {
            *self = Self::default();
            return Err(passing("the server sent another part of the file than was asked for"));
        }
        let mut body = response.body_mut().with_config().limit(MAX_FILE_BYTES - self.bytes.len() as u64).reader();
        let mut buffer = vec![0; 1 << 16];
        loop {
            match body.read(&mut buffer).map_err(|cause| passing(format!("the transfer broke off: {cause}")))? {
                0 if self.length.is_some_and(|length| (self.bytes.len() as u64) < length) => {
                    return Err(passing("the transfer broke off"));
                }
                0 => return Ok(()),
                count => self.bytes.extend_from_slice(&buffer[..count]),
            }
            self.has_advanced = is_rest;
            on_bytes(self.bytes.len() as u64, self.length);
        }
    }

    /// Such as "bytes 100-199/200".
    fn continues_with(&self, range: &str) -> bool {
        range.starts_with(&format!("bytes {}-", self.bytes.len()))
            && self.length.is_none_or(|length| range.ends_with(&format!("/{length}")))
    }
}

pub fn between(text: &str, start: &str, end: &str) -> Option<String> {
    let inside = text.split_once(start)?.1.split_once(end)?.0;
    Some(inside.chars().filter(|character| !character.is_control()).take(300).collect())
}
