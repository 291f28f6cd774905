//! JSON-stat: a dataset of version 2, or a bundle of version 1 with one dataset.

use serde_json::Value;

use super::cube::{Cube, Figure, MISSING, Variable};
use crate::error::{Location, Result};
use crate::input::sheet::{Sheet, number_cell};

pub fn is_json_stat(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains("\"dimension\"") && text.contains("\"value\"")
}

pub fn sheet(text: &str, file: &Location) -> Result<Sheet> {
    let json: Value = serde_json::from_str(text)
        .map_err(|cause| file.at_line(cause.line()).error(format!("this is not valid JSON: {cause}")))?;
    let is_dataset = |it: &&Value| it.get("dimension").is_some();
    let in_bundle: Vec<&Value> = json.as_object().into_iter().flat_map(|all| all.values()).filter(is_dataset).collect();
    let dataset = match in_bundle[..] {
        _ if is_dataset(&&json) => &json,
        [only] => only,
        _ => {
            return Err(file
                .error(format!("the JSON-stat file holds {} datasets", in_bundle.len()))
                .with_help("download one table at a time."));
        }
    };
    let dimensions = &dataset["dimension"];
    let ids = dataset.get("id").or(dimensions.get("id")).and_then(Value::as_array);
    let ids: Vec<&str> = ids.into_iter().flatten().filter_map(Value::as_str).collect();
    // Eurostat's overlapping ages and its flags need its own reader, so it gets the form of its SDMX-CSV.
    let is_eurostat = ids.contains(&"geo") && ids.last() == Some(&"time") && dataset["source"] == "ESTAT";
    let cube = Cube {
        captions: dataset["label"].as_str().filter(|_| !is_eurostat).map(str::to_owned).into_iter().collect(),
        variables: ids
            .iter()
            .map(|id| if is_eurostat { coded(id, &dimensions[id]) } else { labelled(id, &dimensions[id]) })
            .collect(),
        value_titles: if is_eurostat { &["OBS_VALUE", "OBS_FLAG"] } else { &["value"] },
    };
    let size = cube.size().filter(|_| !ids.is_empty()).unwrap_or(0);
    let values: Vec<(Option<usize>, &Value)> = match &dataset["value"] {
        Value::Array(all) if all.len() == size => {
            all.iter().enumerate().map(|(position, value)| (Some(position), value)).collect()
        }
        Value::Object(some) => some.iter().map(|(position, value)| (position.parse().ok(), value)).collect(),
        _ => return Err(file.error(format!("the dimensions call for {size} values, and the file has another number"))),
    };
    let figure = |(position, value): (Option<usize>, &Value)| -> Result<Figure> {
        let position = position
            .filter(|&position| position < size)
            .ok_or_else(|| file.error("a value lies outside the dimensions"))?;
        let cell = value.as_f64().map_or_else(|| value.as_str().unwrap_or(MISSING).to_owned(), number_cell);
        let status = &dataset["status"];
        let flag = is_eurostat.then(|| {
            status
                .get(position.to_string())
                .or(status.get(position))
                .and_then(Value::as_str)
                .unwrap_or_default()
                .to_owned()
        });
        // The file is mostly one line, so a figure's number stands in for it.
        Ok((position, position + 1, [cell].into_iter().chain(flag).collect()))
    };
    let mut sheet = cube.sheet(values.into_iter().map(figure), file)?;
    for note in dataset["note"].as_array().into_iter().flatten().filter_map(Value::as_str).filter(|_| !is_eurostat) {
        sheet.push(sheet.last_line(), [note]);
    }
    Ok(sheet)
}

/// In their order.
fn codes(dimension: &Value) -> Vec<String> {
    let category = &dimension["category"];
    match &category["index"] {
        Value::Array(codes) => {
            codes.iter().map(|code| code.as_str().map_or_else(|| code.to_string(), str::to_owned)).collect()
        }
        Value::Object(positions) => {
            let mut codes: Vec<(&String, &Value)> = positions.iter().collect();
            codes.sort_by_key(|(_, position)| position.as_u64());
            codes.into_iter().map(|(code, _)| code.clone()).collect()
        }
        _ => category["label"].as_object().into_iter().flat_map(|labels| labels.keys().cloned()).collect(),
    }
}

fn coded(id: &str, dimension: &Value) -> Variable {
    Variable {
        title: if id == "time" { "TIME_PERIOD" } else { id }.into(),
        labels: codes(dimension),
        companions: Vec::new(),
    }
}

fn labelled(id: &str, dimension: &Value) -> Variable {
    let codes = codes(dimension);
    let title = dimension["label"].as_str().unwrap_or(id).to_owned();
    let labels =
        codes.iter().map(|code| dimension["category"]["label"][code].as_str().unwrap_or(code).to_owned()).collect();
    let periods = codes
        .iter()
        .map(|code| dimension["extension"]["refperiod"][code].as_str().unwrap_or_default().to_owned())
        .collect();
    let unit = |code: &String| {
        let unit = &dimension["category"]["unit"][code];
        unit["label"].as_str().or(unit["base"].as_str()).unwrap_or_default().to_owned()
    };
    let units = codes.iter().map(unit).collect();
    let companions =
        vec![(format!("{title} code"), codes), ("reference period".into(), periods), ("unit".into(), units)];
    Variable { labels, companions, title }
}
