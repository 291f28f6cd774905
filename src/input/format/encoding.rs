//! From bytes to text with `\n` line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, ISO_8859_2, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252};

use crate::error::{Location, Result};
use crate::input::diagnostics::Diagnostics;
use crate::notice::Notice;
use crate::warning::Warning;

/// With fewer accented letters than this, statistics cannot tell a rarer alphabet from ours.
const ENOUGH_LETTERS: usize = 60;

/// For the project file and JSON.
pub fn decode<'a>(bytes: &'a [u8], file: &Location) -> Result<Cow<'a, str>> {
    decode_as(bytes, unicode(bytes).unwrap_or_else(|| legacy(bytes)), file)
}

pub fn decode_table<'a>(
    bytes: &'a [u8],
    declared: Option<&'static Encoding>,
    file: &Location,
    diagnostics: &mut Diagnostics,
) -> Result<Cow<'a, str>> {
    let encoding = declared.or_else(|| unicode(bytes)).unwrap_or_else(|| {
        let guess = legacy(bytes);
        diagnostics.warnings.push(Warning::new(Notice::Encoding { file: file.clone(), name: guess.name() }));
        guess
    });
    decode_as(bytes, encoding, file)
}

fn unicode(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding);
    }
    let start = &bytes[..bytes.len().min(400)];
    let mostly_zero =
        |offset: usize| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() > start.len() / 4;
    match (mostly_zero(1), mostly_zero(0)) {
        (true, false) => Some(UTF_16LE),
        (false, true) => Some(UTF_16BE),
        _ if std::str::from_utf8(bytes).is_ok() => Some(UTF_8),
        _ => {
            // Mostly sound UTF-8 is damaged UTF-8, not a code page.
            let count = |(sound, broken): (usize, usize), chunk: std::str::Utf8Chunk| {
                (
                    sound + chunk.valid().chars().filter(|character| !character.is_ascii()).count(),
                    broken + chunk.invalid().len(),
                )
            };
            let (sound, broken) = bytes.utf8_chunks().fold((0, 0), count);
            (sound > broken).then_some(UTF_8)
        }
    }
}

fn legacy(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(1 << 20)];
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    let has_czech_codes = sample.windows(3).any(|letters| letters == b"CZ0");
    match detector.guess(has_czech_codes.then_some(b"cz"), chardetng::Utf8Detection::Deny) {
        // The two differ only in š, ž and ť, which short texts may lack.
        guess if guess == ISO_8859_2 && !sample.iter().any(|byte| [0xa9, 0xae, 0xb9, 0xbe].contains(byte)) => {
            WINDOWS_1250
        }
        guess if [WINDOWS_1250, WINDOWS_1252, ISO_8859_2].contains(&guess) => guess,
        guess if sample.iter().filter(|&&byte| byte >= 0xc0).count() >= ENOUGH_LETTERS => guess,
        _ => WINDOWS_1250,
    }
}

fn decode_as<'a>(bytes: &'a [u8], encoding: &'static Encoding, file: &Location) -> Result<Cow<'a, str>> {
    let (mut text, _, damaged) = encoding.decode(bytes);
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if damaged || memchr::memchr(0, text.as_bytes()).is_some() {
        let line = text.lines().position(|line| line.contains(['\u{fffd}', '\0'])).unwrap_or(0) + 1;
        return Err(file
            .at_line(line)
            .error(format!("this is not {} text", encoding.name()))
            .with_help("save the file again, as UTF-8."));
    }
    Ok(text)
}
