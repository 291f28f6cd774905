//! Zip and gzip, with a limit on what they may unpack to.

use std::io::{Cursor, Read};

use crate::error::{Error, Result};

pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// Reads to the end, unless that is past the limit.
pub fn read_limited(reader: impl Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(too_large());
    }
    Ok(bytes)
}

pub fn too_large() -> std::io::Error {
    std::io::Error::other(format!("it is larger than the limit of {} GB", MAX_FILE_BYTES >> 30))
}

pub struct Archive<'a>(zip::ZipArchive<Cursor<&'a [u8]>>);

fn cannot_unpack(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot unpack the file: {cause}"))
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        zip::ZipArchive::new(Cursor::new(bytes)).map(Self).map_err(cannot_unpack)
    }

    /// The files, without the folders and without what macOS adds.
    pub fn names(&self) -> Vec<String> {
        let names = self.0.file_names().flatten().map(|name| name.to_string());
        names
            .filter(|name| !name.ends_with('/') && !name.starts_with("__MACOSX/") && !name.ends_with(".DS_Store"))
            .collect()
    }

    /// For archives that another crate will unpack.
    pub fn check_size(&self) -> Result<()> {
        match self.0.decompressed_size() {
            Some(size) if size > u128::from(MAX_FILE_BYTES) => Err(cannot_unpack(too_large())),
            _ => Ok(()),
        }
    }

    pub fn bytes(&mut self, name: &str) -> Result<Vec<u8>> {
        read_limited(self.0.by_name(name).map_err(cannot_unpack)?).map_err(cannot_unpack)
    }
}
