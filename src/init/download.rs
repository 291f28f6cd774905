//! Downloads with patience, and with an eye for replies that are not the data.

use std::io::Read;
use std::time::Duration;

use super::http::{self, Failure, Transfer, between, passing};
use crate::error::{Error, Result};

/// For each attempt that is allowed. By default a queued request gets half an hour.
const POLLS_PER_ATTEMPT: u32 = 20;
const LONGEST_POLL_IN_PAUSES: u32 = 6;
/// A transfer that gets further each time is worth so many more attempts.
const MOST_RESUMPTIONS: u32 = 100;
const QUEUED: &str = "Eurostat has queued the request and is still preparing the data";

#[derive(Debug, Clone, Copy)]
pub struct Patience {
    pub timeout: Duration,
    pub attempts: u32,
    pub pause: Duration,
}

/// Is told a source's name, the bytes that have come, and how many there are if that is known.
pub type OnBytes = dyn Fn(&str, u64, Option<u64>);

struct Download<'a> {
    agent: ureq::Agent,
    patience: Patience,
    on_bytes: &'a dyn Fn(u64, Option<u64>),
    attempt: u32,
}

pub fn download(url: &str, title: &str, patience: Patience, on_bytes: &OnBytes) -> Result<Vec<u8>> {
    let on_bytes = |bytes, length| on_bytes(title, bytes, length);
    let mut download = Download { agent: http::agent(patience.timeout), patience, on_bytes: &on_bytes, attempt: 1 };
    loop {
        match download.data(url) {
            Ok(bytes) => return Ok(bytes),
            Err(failure) if download.may_try_again(&failure) => {}
            Err(Failure { cause, .. }) => {
                let help = format!(
                    "try later, or download {url} by hand and use --from, or give another address with --sources."
                );
                return Err(Error::new(format!("cannot download {title} (attempt {}): {cause}", download.attempt))
                    .with_help(help));
            }
        }
    }
}

impl Download<'_> {
    /// After a pause.
    fn may_try_again(&mut self, failure: &Failure) -> bool {
        let may = failure.passing && self.attempt < self.patience.attempts;
        if may {
            std::thread::sleep(self.patience.pause * (1 << (self.attempt - 1)));
            self.attempt += 1;
        }
        may
    }

    fn data(&mut self, url: &str) -> std::result::Result<Vec<u8>, Failure> {
        let mut bytes = self.whole(url)?;
        if let Some(id) = queued_id(&start_of(&bytes)) {
            bytes = self.when_ready(&queue_of(url), &id)?;
        }
        not_the_data(&bytes).map_or(Ok(bytes), Err)
    }

    fn whole(&mut self, url: &str) -> std::result::Result<Vec<u8>, Failure> {
        let (mut transfer, mut resumptions) = (Transfer::default(), 0);
        while let Err(failure) = transfer.attempt(&self.agent, url, self.on_bytes) {
            resumptions += u32::from(transfer.has_advanced);
            if !((transfer.has_advanced && resumptions <= MOST_RESUMPTIONS) || self.may_try_again(&failure)) {
                return Err(failure);
            }
        }
        Ok(transfer.bytes)
    }

    /// Eurostat's asynchronous service: the status is asked for until the data are there.
    fn when_ready(&mut self, queue: &str, id: &str) -> std::result::Result<Vec<u8>, Failure> {
        for poll in 1..=POLLS_PER_ATTEMPT * self.patience.attempts {
            std::thread::sleep(self.patience.pause * poll.min(LONGEST_POLL_IN_PAUSES));
            let status = start_of(&self.whole(&format!("{queue}/status/{id}"))?);
            match ["AVAILABLE", "EXPIRED", "UNKNOWN_REQUEST", "ERROR"].into_iter().find(|word| status.contains(word)) {
                Some("AVAILABLE") => return self.whole(&format!("{queue}/data/{id}")),
                Some(word) => return Err(passing(format!("Eurostat's queue answered {word}"))),
                None => {}
            }
        }
        Err(Failure { cause: QUEUED.into(), passing: false })
    }
}

fn queued_id(reply: &str) -> Option<String> {
    let id = between(reply.split_once("queued>").filter(|_| reply.starts_with('<'))?.1, "id>", "<")?;
    Some(id).filter(|id| !id.is_empty() && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-'))
}

/// On the same server as the data.
fn queue_of(url: &str) -> String {
    let path_start = url.match_indices('/').nth(2).map_or(url.len(), |(at, _)| at);
    let service = ["/sdmx/", "/statistics/", "/files"].iter().find_map(|part| url[path_start..].find(part));
    format!("{}/1.0/async", &url[..path_start + service.unwrap_or(0)])
}

/// Why a file is not what was asked for, if that shows at its start.
pub fn reason_to_distrust(bytes: &[u8]) -> Option<String> {
    not_the_data(bytes).map(|failure| failure.cause)
}

/// As text, unpacked.
fn start_of(bytes: &[u8]) -> String {
    let mut unpacked = Vec::new();
    // A damaged archive is reported when it is read in full.
    let _ = flate2::read::GzDecoder::new(bytes).take(4096).read_to_end(&mut unpacked);
    let start = if bytes.starts_with(&[0x1f, 0x8b]) { &unpacked } else { &bytes[..bytes.len().min(4096)] };
    String::from_utf8_lossy(start).trim_start_matches('\u{feff}').trim().into()
}

fn not_the_data(bytes: &[u8]) -> Option<Failure> {
    let text = &*start_of(bytes);
    let lasting = |cause: String| Some(Failure { cause, passing: false });
    match text {
        "" => Some(passing("the reply was empty")),
        _ if text.starts_with(['<', '{']) && (text.contains("queued") || text.contains("ASYNCHRONOUS_RESPONSE")) => {
            Some(passing(QUEUED))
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
