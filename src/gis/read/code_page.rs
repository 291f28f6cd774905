//! The code page of a Shapefile's attributes.

use std::collections::HashSet;

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

use crate::model::area::Hierarchy;

const UTF8: u16 = 65001;
/// Tried in this order where a file does not say.
const COMMON: [u16; 12] = [1252, 1250, 852, 850, 437, 28592, 1251, 866, 1253, 1254, 1257, 737];

/// By its Windows number.
#[derive(Debug, Clone, Copy)]
pub struct CodePage(u16);

impl CodePage {
    /// From a `.cpg` file or a setting: "UTF-8", "windows-1250", "ANSI 1250", "CP852", "88592".
    pub fn named(label: &str) -> Option<Self> {
        let digits: String = label.chars().filter(char::is_ascii_digit).collect();
        let label =
            digits.strip_prefix("8859").map_or_else(|| label.trim().to_owned(), |part| format!("iso-8859-{part}"));
        let number = Encoding::for_label(label.as_bytes()).and_then(codepage::from_encoding).or(digits.parse().ok())?;
        (codepage::to_encoding(number).is_some() || DECODING_TABLE_CP_MAP.get(&number).is_some())
            .then_some(Self(number))
    }

    /// The page under which most `texts` are names of the project's areas; the header's mark and letter statistics break ties.
    pub fn guess(texts: &[Vec<u8>], header_mark: u8, areas: &Hierarchy) -> Self {
        let texts: Vec<&Vec<u8>> = texts.iter().filter(|text| !text.is_ascii()).collect();
        if texts.iter().all(|text| std::str::from_utf8(text).is_ok()) {
            return Self(UTF8);
        }
        let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
        for text in &texts {
            detector.feed(text, false);
            detector.feed(b" ", false);
        }
        let detected = codepage::from_encoding(detector.guess(None, chardetng::Utf8Detection::Deny));
        let names: HashSet<&str> = areas.ids().map(|id| areas[id].name.as_str()).collect();
        let known_names = |page: &Self| texts.iter().filter(|text| names.contains(page.decode(text).trim())).count();
        let candidates = marked(header_mark).into_iter().chain(detected).chain(COMMON).map(Self);
        candidates.rev().max_by_key(known_names).unwrap_or(Self(UTF8))
    }

    pub fn decode(self, bytes: &[u8]) -> String {
        match (codepage::to_encoding(self.0), DECODING_TABLE_CP_MAP.get(&self.0)) {
            (Some(encoding), _) => encoding.decode_without_bom_handling(bytes).0.into(),
            (None, Some(table)) => table.decode_string_lossy(bytes),
            (None, None) => String::from_utf8_lossy(bytes).into(),
        }
    }
}

/// dBASE's language driver byte. The value for "ANSI" names no page, so it is left out.
fn marked(mark: u8) -> Option<u16> {
    Some(match mark {
        0x01 => 437,
        0x02 => 850,
        0x03 | 0x58 | 0x59 => 1252,
        0x1f | 0x22 | 0x23 | 0x40 | 0x64 => 852,
        0x26 | 0x65 => 866,
        0x13 | 0x7b => 932,
        0x4d | 0x7a => 936,
        0x4e | 0x79 => 949,
        0x4f | 0x78 => 950,
        0x6a => 737,
        0x6b => 857,
        0xc8 => 1250,
        0xc9 => 1251,
        0xca => 1254,
        0xcb => 1253,
        0xcc => 1257,
        _ => return None,
    })
}
