//! HTTP with patience, and with an eye for replies that are not the data.

use std::io::Read;
use std::time::Duration;

use ureq::tls::TlsConfig;

use crate::error::{Error, Result};
use crate::input::MAX_FILE_BYTES;

#[derive(Debug, Clone, Copy)]
pub struct Patience {
    pub timeout: Duration,
    pub attempts: u32,
    pub pause: Duration,
}

struct Failure {
    cause: String,
    /// Whether asking again may help.
    passing: bool,
}

fn passing(cause: impl ToString) -> Failure {
    Failure { cause: cause.to_string(), passing: true }
}

/// Is told a source's name, the bytes that have come, and how many there are if that is known.
pub type OnBytes = dyn Fn(&str, u64, Option<u64>);

struct Watched<R, F> {
    reader: R,
    bytes: u64,
    tell: F,
}

impl<R: Read, F: Fn(u64)> Read for Watched<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.bytes += count as u64;
        (self.tell)(self.bytes);
        Ok(count)
    }
}

pub fn download(url: &str, title: &str, patience: Patience, on_bytes: &OnBytes) -> Result<Vec<u8>> {
    let timeout = Some(patience.timeout);
    // ring builds in a fraction of the default provider's time.
    #[expect(deprecated, reason = "it lacks post-quantum key exchange, which guards secrets; these files are public")]
    let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(rustls::crypto::ring::default_provider().into());
    let config = ureq::Agent::config_builder()
        .tls_config(tls.build())
        .http_status_as_error(false)
        .user_agent(concat!("kohorta/", env!("CARGO_PKG_VERSION")));
    let agent = config
        .timeout_resolve(timeout)
        .timeout_connect(timeout)
        .timeout_per_read(timeout)
        .timeout_per_write(timeout)
        .build()
        .new_agent();
    let mut attempt = 1;
    loop {
        match get(&agent, url, title, on_bytes) {
            Ok(bytes) => return Ok(bytes),
            Err(failure) if failure.passing && attempt < patience.attempts => {
                std::thread::sleep(patience.pause * (1 << (attempt - 1)))
            }
            Err(Failure { cause, .. }) => {
                return Err(Error::new(format!("cannot download {title} (attempt {attempt}): {cause}")).with_help(
                    format!(
                        "try later, or download {url} by hand and use --from, or give another address with --sources."
                    ),
                ));
            }
        }
        attempt += 1;
    }
}

fn get(agent: &ureq::Agent, url: &str, title: &str, on_bytes: &OnBytes) -> std::result::Result<Vec<u8>, Failure> {
    let mut response = agent.get(url).call().map_err(passing)?;
    let (status, mut bytes) = (response.status(), Vec::new());
    let length = response.body().content_length();
    let reader = response.body_mut().with_config().limit(MAX_FILE_BYTES).reader();
    Watched { reader, bytes: 0, tell: |bytes| on_bytes(title, bytes, length) }
        .read_to_end(&mut bytes)
        .map_err(|cause| passing(format!("the transfer broke off: {cause}")))?;
    if !status.is_success() {
        let detail = between(&String::from_utf8_lossy(&bytes), "<faultstring>", "<")
            .map_or_else(String::new, |fault| format!(": {fault}"));
        return Err(Failure {
            cause: format!("the server answered {status}{detail}"),
            passing: status.is_server_error() || matches!(status.as_u16(), 408 | 429),
        });
    }
    not_the_data(&bytes).map_or(Ok(bytes), Err)
}

fn between(text: &str, start: &str, end: &str) -> Option<String> {
    Some(
        text.split_once(start)?
            .1
            .split_once(end)?
            .0
            .chars()
            .filter(|character| !character.is_control())
            .take(300)
            .collect(),
    )
}

/// Why a file is not what was asked for, if that shows at its start.
pub fn reason_to_distrust(bytes: &[u8]) -> Option<String> {
    not_the_data(bytes).map(|failure| failure.cause)
}

fn not_the_data(bytes: &[u8]) -> Option<Failure> {
    let mut start = Vec::new();
    // A damaged archive is reported when it is read in full.
    let _ = flate2::read::GzDecoder::new(bytes).take(4096).read_to_end(&mut start);
    let text = String::from_utf8_lossy(if bytes.starts_with(&[0x1f, 0x8b]) {
        &start
    } else {
        &bytes[..bytes.len().min(4096)]
    });
    let text = text.trim_start_matches('\u{feff}').trim();
    let lasting = |cause: String| Some(Failure { cause, passing: false });
    match text {
        "" => Some(passing("the reply was empty")),
        _ if text.starts_with(['<', '{']) && (text.contains("queued") || text.contains("ASYNCHRONOUS_RESPONSE")) => {
            Some(passing("Eurostat has queued the request and is still preparing the data"))
        }
        _ if text.starts_with('<') => {
            match between(text, "<faultstring>", "<").or_else(|| between(text, "<title>", "<")) {
                Some(detail) => lasting(format!("the reply is an error page, not data: {detail}")),
                None => lasting("the reply is a web page, not data".into()),
            }
        }
        _ if text.replace([' ', '\n'], "").starts_with("{\"error\"") => {
            lasting(format!("the service reports an error: {}", text.chars().take(300).collect::<String>()))
        }
        _ => None,
    }
}
