//! Getting each source: from the network, or from a folder of files downloaded by hand.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::download::{OnBytes, download, reason_to_distrust};
use super::sources::{Source, Sources};
use crate::error::{Error, Result};
use crate::input::read_file;
use crate::notice::Notice;
use crate::output::Folder;
use crate::warning::Warning;

const SEARCHED_DEPTH: usize = 3;
const PAGE_SIZE: usize = 25;
const MOST_PAGES: usize = 400;

pub struct Fetcher {
    sources: Sources,
    on_bytes: Box<OnBytes>,
    /// If there are any, the network is not used.
    folders: Vec<PathBuf>,
    pub warnings: Vec<Warning>,
}

impl Fetcher {
    pub fn new(overrides: Option<&Path>, folders: Vec<PathBuf>, on_bytes: Box<OnBytes>) -> Result<Self> {
        if let Some(folder) = folders.iter().find(|folder| !folder.is_dir()) {
            return Err(Error::cannot("take files from it", folder, "it is not a folder"));
        }
        Ok(Self { sources: Sources::new(overrides)?, on_bytes, folders, warnings: Vec::new() })
    }

    /// None if it is not among the downloaded files, or has no address.
    pub fn bytes(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let Some(source) = self.sources.by_name.get(name) else { return Ok(None) };
        if self.folders.is_empty() {
            return source.addresses().first().map(|url| self.download(url, name)).transpose();
        }
        self.find(source).first().map(|path| downloaded(path)).transpose()
    }

    pub fn required_bytes(&self, name: &str) -> Result<Vec<u8>> {
        self.bytes(name)?.ok_or_else(|| Error::new(self.absent(name).to_string()))
    }

    fn download(&self, url: &str, name: &str) -> Result<Vec<u8>> {
        download(url, name, self.sources.patience, &self.on_bytes)
    }

    /// Each edition of a JSON file, the newest first, and only as it is asked for.
    pub fn editions<'a>(&'a self, name: &'a str) -> impl Iterator<Item = Result<Value>> + 'a {
        let source = self.sources.by_name.get(name);
        let addresses = source.filter(|_| self.folders.is_empty()).map(Source::addresses).unwrap_or_default();
        let paths = source.map(|source| self.find(source)).unwrap_or_default();
        let all = addresses
            .into_iter()
            .map(move |url| self.download(&url, name))
            .chain(paths.into_iter().map(|path| downloaded(&path)));
        all.map(move |bytes| parsed(name, &bytes?))
    }

    /// Of several editions, the last by name comes first, since it is usually the newest.
    fn find(&self, source: &Source) -> Vec<PathBuf> {
        let mut paths = self.folders.clone();
        for _ in 0..SEARCHED_DEPTH {
            let within = |path: PathBuf| {
                std::fs::read_dir(&path)
                    .map_or_else(|_| vec![path], |entries| entries.flatten().map(|entry| entry.path()).collect())
            };
            paths = paths.into_iter().flat_map(within).collect();
        }
        let name = |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let rank = |path: &PathBuf| source.files.iter().position(|part| name(path).contains(&part.to_lowercase()));
        paths.retain(|path| path.is_file() && rank(path).is_some());
        paths.sort_by_key(|path| (rank(path), std::cmp::Reverse(name(path))));
        paths
    }

    fn absent(&self, name: &str) -> Warning {
        let source = self.sources.by_name.get(name);
        Warning::new(Notice::SourceAbsent {
            source: name.into(),
            names: source.map(|source| source.files.clone()).unwrap_or_default(),
            address: source.and_then(|source| source.addresses().into_iter().next()),
        })
    }

    pub fn warn_absent(&mut self, name: &str) {
        self.warnings.push(self.absent(name));
    }

    /// Stores a table in the project as it came, and gives its path there.
    pub fn table(&self, name: &str, folder: &Folder) -> Result<Option<String>> {
        let Some(bytes) = self.bytes(name)? else { return Ok(None) };
        let is_tabbed = bytes.iter().take(500).any(|&byte| byte == b'\t');
        let extension = [(&[0x1f, 0x8b], "tsv.gz"), (b"PK", "zip")]
            .into_iter()
            .find(|(start, _)| bytes.starts_with(*start))
            .map(|kind| kind.1);
        let path = format!("data/{name}.{}", extension.unwrap_or(if is_tabbed { "tsv" } else { "csv" }));
        folder.write(&path, bytes).map(|()| Some(path))
    }

    pub fn required_table(&self, name: &str, folder: &Folder) -> Result<String> {
        self.table(name, folder)?.ok_or_else(|| Error::new(self.absent(name).to_string()))
    }

    /// Eurostat's tables of events, as lines of `[data]`.
    pub fn event_tables(&mut self, folder: &Folder) -> Result<String> {
        let mut lines = String::new();
        for (key, name) in
            [("births", "eurostat_births"), ("fertility_rates", "eurostat_fertility"), ("deaths", "eurostat_deaths")]
        {
            match self.table(name, folder)? {
                Some(path) => lines += &format!("{key} = \"{path}\"\n"),
                None => self.warn_absent(name),
            }
        }
        Ok(lines)
    }

    /// A JSON file, or all pages of an ArcGIS query as one.
    pub fn json(&self, name: &str, paged: bool) -> Result<Option<Value>> {
        let parse = |bytes: Vec<u8>| parsed(name, &bytes);
        let url = self.sources.by_name.get(name).and_then(|source| source.url.as_ref());
        let Some(url) = url.filter(|_| paged && self.folders.is_empty()) else {
            return self.bytes(name)?.map(parse).transpose();
        };
        let mut features: Vec<Value> = Vec::new();
        for _ in 0..MOST_PAGES {
            let joiner = if url.contains('?') { '&' } else { '?' };
            let page = parse(download(
                &format!("{url}{joiner}resultOffset={}&resultRecordCount={PAGE_SIZE}", features.len()),
                name,
                self.sources.patience,
                &self.on_bytes,
            )?)?;
            let more = page["features"].as_array().ok_or_else(|| Error::new(format!("{name} has no features")))?;
            // A server that cannot page sends its first page again.
            let is_repeat = more.first() == features.first();
            let is_cut = page["exceededTransferLimit"] == true || page["properties"]["exceededTransferLimit"] == true;
            features.extend(more.iter().filter(|_| !is_repeat).cloned());
            if is_repeat || more.is_empty() || (!is_cut && more.len() != PAGE_SIZE) {
                return Ok(Some(serde_json::json!({ "type": "FeatureCollection", "features": features })));
            }
        }
        Err(Error::new(format!("{name} has more than {MOST_PAGES} pages")))
    }
}

fn downloaded(path: &Path) -> Result<Vec<u8>> {
    let bytes = read_file(path).map_err(|cause| Error::cannot("read this file", path, cause))?;
    reason_to_distrust(&bytes).map_or(Ok(bytes), |reason| Err(Error::cannot("use this download", path, reason)))
}

fn parsed(name: &str, bytes: &[u8]) -> Result<Value> {
    serde_json::from_slice(bytes).map_err(|cause| Error::new(format!("{name} is not GeoJSON: {cause}")))
}
