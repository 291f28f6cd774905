//! The floors of docs/architecture.md, read off the imports.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// From the bottom up. A module may use those on its own floor too, if that makes no circle.
const FLOORS: &[&[&str]] = &[
    &["error", "parallel", "text"],
    &["model"],
    &["notice"],
    &["warning"],
    &["input", "gis"],
    &["project"],
    &["results"],
    &["output", "analysis"],
    &["init", "app", "cli"],
];
const MODEL_FLOORS: &[&[&str]] = &[
    &["numeric", "grid", "area", "stop"],
    &["mortality", "fertility", "migration", "nuptiality", "zones"],
    &["evidence", "scenario", "finding", "progress"],
    &["estimate"],
    &["assumption"],
    &["projection"],
    &["evaluate"],
    &["indicator"],
];
const NOT_IN_THE_MODEL: [&str; 12] = [
    "std::fs",
    "std::io",
    "std::path",
    "std::env",
    "toml",
    "serde_json",
    "schemars",
    "polars",
    "clap",
    "indicatif",
    "print!",
    "println!",
];

type Module = Vec<String>;

/// Each module's code, without comments and unit tests.
fn sources() -> BTreeMap<Module, String> {
    fn add(folder: &Path, parent: &[String], all: &mut BTreeMap<Module, String>) {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
            let module = if name == "mod" { parent.to_vec() } else { [parent, &[name]].concat() };
            if path.is_dir() {
                add(&path, &module, all);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
                let lines = text.split("#[cfg(test)]\nmod tests").next().unwrap().lines();
                all.insert(module, lines.filter(|line| !line.trim().starts_with("//")).collect::<Vec<_>>().join("\n"));
            }
        }
    }
    let mut all = BTreeMap::new();
    add(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut all);
    all.retain(|module, _| module != &["lib"] && module != &["main"]);
    all
}

/// All paths that the text starts with: `a::{b, c::d}` has two. Returns the rest of the text.
fn read_paths<'a>(text: &'a str, mut prefix: Module, paths: &mut Vec<Module>) -> &'a str {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        while !rest.trim_start().starts_with('}') {
            rest = read_paths(rest, prefix.clone(), paths);
            rest = rest[rest.find([',', '}']).unwrap()..].trim_start_matches(',');
        }
        return &rest.trim_start()[1..];
    }
    let (name, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
    prefix.push(name.into());
    match rest.strip_prefix("::") {
        Some(rest) => read_paths(rest, prefix, paths),
        None => {
            paths.push(prefix);
            rest
        }
    }
}

/// The modules that `crate::` and `super::` lead to from one, in imports and elsewhere.
fn used_by(module: &Module, all: &BTreeMap<Module, String>) -> BTreeSet<Module> {
    let mut paths = Vec::new();
    let mut rest = all[module].as_str();
    while let Some(start) = ["crate::", "super::"].iter().filter_map(|word| rest.find(word)).min() {
        rest = read_paths(&rest[start..], Vec::new(), &mut paths);
    }
    let target = |path: Module| {
        let mut target = module.clone();
        for name in path {
            match name.as_str() {
                "crate" => target.clear(),
                "super" => drop(target.pop()),
                _ if all.contains_key(&[&target[..], std::slice::from_ref(&name)].concat()) => target.push(name),
                _ => break,
            }
        }
        target
    };
    paths.into_iter().map(target).collect()
}

fn floor(parent: &[String], name: &str) -> Option<usize> {
    let floors = match parent {
        [] => FLOORS,
        [only] if only == "model" => MODEL_FLOORS,
        _ => return Some(0),
    };
    floors.iter().position(|floor| floor.contains(&name))
}

fn faults(all: &BTreeMap<Module, String>) -> Vec<String> {
    let mut faults = Vec::new();
    // Between the children of one parent, with all that is in each.
    let mut uses: BTreeMap<Module, BTreeSet<Module>> = BTreeMap::new();
    for module in all.keys() {
        let (name, parent) = module.split_last().unwrap();
        if floor(parent, name).is_none() {
            faults.push(format!("{} is on no floor", module.join("::")));
        }
        for used in used_by(module, all) {
            let shared = module.iter().zip(&used).take_while(|(a, b)| a == b).count();
            if shared == module.len() {
                continue;
            }
            let is_its_ancestor = shared == used.len();
            if is_its_ancestor || floor(&used[..shared], &used[shared]) > floor(&used[..shared], &module[shared]) {
                faults.push(format!("{} points up to {}", module.join("::"), used.join("::")));
            } else {
                uses.entry(module[..=shared].into()).or_default().insert(used[..=shared].into());
            }
        }
    }
    for start in uses.keys() {
        let mut reached = BTreeSet::new();
        let mut open: Vec<&Module> = uses[start].iter().collect();
        while let Some(next) = open.pop() {
            if reached.insert(next) {
                open.extend(uses.get(next).into_iter().flatten());
            }
        }
        if reached.contains(start) {
            faults.push(format!("{} is in a circle", start.join("::")));
        }
    }
    faults
}

#[test]
fn no_import_points_up_or_makes_a_circle() {
    assert_eq!(faults(&sources()), [""; 0]);
}

#[test]
fn such_an_import_would_be_found() {
    let with = |module: &str, code: &str| {
        let mut all = sources();
        all.entry(module.split("::").map(String::from).collect()).or_default().push_str(code);
        faults(&all).join("; ")
    };
    assert_eq!(
        with("model::grid::age", "use crate::{error::Error, project::Project};"),
        "model::grid::age points up to project"
    );
    assert_eq!(
        with("model::estimate::base", "let _ = super::super::projection::step;"),
        "model::estimate::base points up to model::projection::step"
    );
    assert_eq!(with("input::row", "use super::Files;"), "input::row points up to input");
    assert!(with("input::sheet", "use super::layout::Layout;").contains("input::sheet is in a circle"));
    assert!(with("input::files", "use crate::gis::Crs;").contains("gis is in a circle"));
    assert_eq!(with("model::weather", ""), "model::weather is on no floor");
}

#[test]
fn the_model_has_no_file_format_terminal_or_czech_in_it() {
    for (module, code) in sources().iter().filter(|(module, _)| module[0] == "model") {
        assert_eq!(NOT_IN_THE_MODEL.iter().find(|word| code.contains(**word)), None, "{module:?}");
        assert_eq!(code.chars().find(|letter| letter.is_alphabetic() && !letter.is_ascii()), None, "{module:?}");
    }
}
