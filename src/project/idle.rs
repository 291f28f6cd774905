//! Keys of the project that others leave without effect. Stored projects may have them, so they are not refused.

use super::file::ProjectFile;
use super::keys::{Setting, Spot};
use crate::notice::{Idle, Notice};
use crate::warning::Warning;

pub fn idle_keys(file: &ProjectFile, keys: &Setting) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if file.years_between && file.step == 1 {
        warnings.push(idle_key(keys, &["years_between"], Idle::With("step = 1")));
    }
    if keys.get("boundaries").is_none() {
        let is_set = |key: &&str| keys.get("output").is_some_and(|output| output.get(key).is_some());
        for key in ["crs", "gis_formats"].into_iter().filter(is_set) {
            warnings.push(idle_key(keys, &["output", key], Idle::Without("[boundaries]")));
        }
    }
    warnings
}

/// `path` leads to it from the top of the project.
pub fn idle_key(keys: &Setting, path: &[&'static str], why: Idle) -> Warning {
    let key = path.last().copied().unwrap_or_default();
    let setting = path.iter().try_fold(keys, |keys, key| keys.get(key)).unwrap_or(keys);
    Warning::new(Notice::UnusedKey {
        location: Spot::of_key("", key, setting).place().location(),
        key: key.into(),
        why,
    })
}
