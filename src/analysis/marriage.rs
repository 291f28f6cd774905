//! `kohorta marriage`: first marriages by age, divorces and remarriages by duration, and the seasons of weddings.

use std::collections::BTreeSet;

use super::study::{Summary, shown};
use crate::error::Result;
use crate::input::{Axis, Events, Series, SeriesKey};
use crate::model::grid::{AgeRange, Sex, Year};
use crate::model::numeric::{differ_beyond_rounding, mean, ratio};
use crate::model::nuptiality::{
    LAST_AGE, Quantum, Rate, TableRow, cohorts_at, first_marriage_table, monthly_indexes, sum_of_reduced,
};
use crate::output::{Folder, csv_row};
use crate::text::{fold, some_of};

/// How the status of those who marry for the first time starts.
const NEVER_MARRIED: [&str; 5] = ["never", "single", "first", "svobod", "ledig"];

pub struct MarriageStudy<'a> {
    folder: &'a Folder,
    totals: Vec<Total>,
    pub notes: Vec<String>,
}

struct Total {
    measure: &'static str,
    key: SeriesKey,
    events: f64,
    rate: Option<f64>,
    mean: Option<f64>,
}

fn labels(key: &SeriesKey) -> [String; 2] {
    [key.year.to_string(), key.sex.map_or("", Sex::code).into()]
}

impl<'a> MarriageStudy<'a> {
    pub fn new(folder: &'a Folder) -> Self {
        Self { folder, totals: Vec::new(), notes: Vec::new() }
    }

    /// The table needs the `singles`, and reduced rates the `population`. `first` is the status of the never married.
    pub fn first_marriages(
        &mut self,
        marriages: &Events,
        first: Option<&str>,
        singles: Option<&Events>,
        population: Option<&Events>,
    ) -> Result<()> {
        let mut rows = Vec::new();
        let mut lacking = BTreeSet::new();
        for (key, series) in self.of_never_married(marriages, first)? {
            self.add_events("first_marriages", key, series);
            for (people, is_table) in [(singles, true), (population, false)] {
                let Some(people) = people else { continue };
                let Some(rates) = rates_by_age(key, series, people)? else {
                    lacking.insert(key.year);
                    continue;
                };
                let (table, of_table) = first_marriage_table(&rates);
                if is_table {
                    let row = |it: &TableRow| {
                        let figures = [it.rate.rate, it.probability, 1e5 * it.single, 1e5 * it.single * it.probability];
                        csv_row(labels(key).into_iter().chain([it.rate.span.to_string()]), figures.map(Some), 6)
                    };
                    rows.extend(table.iter().map(row));
                    self.add("first_marriage_table", key, series, of_table);
                } else {
                    self.add("first_marriage_reduced", key, series, sum_of_reduced(&rates));
                }
            }
        }
        if !lacking.is_empty() {
            self.notes.push(format!("No rates of first marriage for {}, for lack of a population.", some_of(lacking)));
        }
        if singles.is_none() {
            self.notes.push("Without --singles there is no table of first marriage. The mean age of the events depends on the age structure.".into());
            return Ok(());
        }
        self.folder.write_rows(
            "marriage/first_marriage_table.csv",
            "year,sex,age,rate,probability,single,marrying",
            rows,
        )
    }

    fn of_never_married<'e>(
        &mut self,
        marriages: &'e Events,
        first: Option<&str>,
    ) -> Result<Vec<(&'e SeriesKey, &'e Series)>> {
        let mut by_age: Vec<_> = marriages
            .series
            .iter()
            .filter(|(_, series)| marriages.axis == Some(Axis::Age) && !series.cells.is_empty())
            .collect();
        let statuses: BTreeSet<&str> =
            by_age.iter().map(|(key, _)| key.status.as_str()).filter(|status| !status.is_empty()).collect();
        if statuses.is_empty() && first.is_none() {
            self.notes.extend(
                (!by_age.is_empty())
                    .then(|| "The marriages have no `status`, so all are taken as first marriages.".into()),
            );
            return Ok(by_age);
        }
        let is_first = |status: &&str| {
            first.map_or(NEVER_MARRIED.iter().any(|word| fold(status).starts_with(word)), |first| {
                fold(first) == fold(status)
            })
        };
        let [status] = statuses.iter().copied().filter(is_first).collect::<Vec<_>>()[..] else {
            let message =
                format!("it is not clear which status is that of the never married, among {}", some_of(statuses));
            return Err(marriages.location.error(message).with_help("name it with --first."));
        };
        by_age.retain(|(key, _)| key.status == status);
        Ok(by_age)
    }

    /// Divorces over the `cohorts` of weddings, or remarriages over those of divorces. By age there is only the events' mean.
    pub fn by_duration(&mut self, measure: &'static str, events: &Events, cohorts: Option<&Events>) -> Result<()> {
        if let Some((_, series)) = events.series.iter().find(|(key, _)| !key.status.is_empty()) {
            return Err(series.location.error(format!("{measure} cannot have a `status`")));
        }
        let detailed = || events.series.iter().filter(|(_, series)| !series.cells.is_empty());
        let Some(cohorts) = cohorts.filter(|_| events.axis == Some(Axis::Duration)) else {
            detailed()
                .filter(|_| events.axis != Some(Axis::Month))
                .for_each(|(key, series)| self.add_events(measure, key, series));
            self.notes.push(format!(
                "A total rate of {measure} needs them by `duration`, and the earlier years' marriages or divorces."
            ));
            return Ok(());
        };
        let mut rows = Vec::new();
        let mut lacking = BTreeSet::new();
        for (key, series) in detailed() {
            let rate = |(&span, &count): (&AgeRange, &f64)| {
                let at_risk = || cohorts_at(span, key.year, |year| cohorts.total(year, key.sex));
                Some(Rate { span, rate: if count == 0.0 { 0.0 } else { ratio(count, at_risk()?)? } })
            };
            let Some(rates) = series.cells.iter().map(rate).collect::<Option<Vec<Rate>>>() else {
                lacking.insert(key.year);
                continue;
            };
            rows.extend(
                rates.iter().map(|it| {
                    csv_row(labels(key).into_iter().chain([it.span.to_string()]), [Some(100.0 * it.rate)], 6)
                }),
            );
            self.add(measure, key, series, sum_of_reduced(&rates));
        }
        if !lacking.is_empty() {
            self.notes.push(format!(
                "No rates of {measure} for {}: {} does not go back far enough.",
                some_of(lacking),
                cohorts.location
            ));
        }
        self.folder.write_rows(&format!("marriage/{measure}.csv"), "year,sex,duration,per_100", rows)
    }

    pub fn months(&mut self, events: &Events) -> Result<()> {
        let mut rows = Vec::new();
        for (key, series) in &events.series {
            let of_months: Option<Vec<f64>> =
                (1..=12).map(|month| series.cells.get(&AgeRange::new(month, month + 1)).copied()).collect();
            let counts = of_months.and_then(|counts| <[f64; 12]>::try_from(counts).ok());
            let counts = counts
                .filter(|_| series.cells.len() == 12 && events.axis == Some(Axis::Month) && key.status.is_empty());
            let counts = counts.ok_or_else(|| {
                series.location.error(format!("{} needs one row for each `month`, from 1 to 12", key.year))
            })?;
            for ((month, count), index) in (1..).zip(counts).zip(monthly_indexes(key.year, counts)) {
                rows.push(csv_row(labels(key).into_iter().chain([format!("{month}")]), [Some(count), index], 4));
            }
        }
        self.folder.write_rows("marriage/months.csv", "year,sex,month,events,index", rows)
    }

    /// Returns each measure's latest year.
    pub fn finish(&self) -> Result<Summary> {
        let mut rows = Vec::new();
        let mut summary = vec![["", "year", "sex", "events", "total, %", "mean"].map(String::from).into()];
        let mut totals: Vec<_> = self.totals.iter().collect();
        totals.sort_by_key(|it| (it.measure, &it.key));
        for &Total { measure, ref key, events, rate: total, mean } in totals.iter().copied() {
            let labels: Vec<String> = [measure.into()].into_iter().chain(labels(key)).collect();
            rows.push(csv_row(labels.clone(), [Some(events), total, mean], 4));
            if !totals.iter().any(|other| other.measure == measure && other.key.year > key.year) {
                summary.push([labels, vec![format!("{events:.0}"), shown(total), shown(mean)]].concat());
            }
        }
        self.folder.write_rows("marriage/totals.csv", "measure,year,sex,events,total_rate,mean", rows)?;
        Ok(summary)
    }

    fn check_total(&mut self, series: &Series) {
        let sum: f64 = series.cells.values().sum();
        let note = format!(
            "{}: the total is {:.0}, but the rows add up to {sum:.0}, on which the rates rest.",
            series.location, series.total
        );
        if differ_beyond_rounding(sum, series.total, sum) && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    fn add(&mut self, measure: &'static str, key: &SeriesKey, series: &Series, quantum: Quantum) {
        self.check_total(series);
        self.totals.push(Total {
            measure,
            key: key.clone(),
            events: series.total,
            rate: Some(quantum.total),
            mean: quantum.mean,
        });
    }

    fn add_events(&mut self, measure: &'static str, key: &SeriesKey, series: &Series) {
        self.check_total(series);
        let years: f64 = series.cells.iter().map(|(span, count)| span.middle() * count).sum();
        self.totals.push(Total {
            measure,
            key: key.clone(),
            events: series.total,
            rate: None,
            mean: ratio(years, series.cells.values().sum()),
        });
    }
}

/// Over the mean of the year's first and last day, or the first alone. None if the year has no `people`.
fn rates_by_age(key: &SeriesKey, marriages: &Series, people: &Events) -> Result<Option<Vec<Rate>>> {
    let on = |year: Year| people.series.get(&SeriesKey { year, sex: key.sex, status: String::new() });
    let Some(start) = on(key.year) else { return Ok(None) };
    let mut rates = Vec::new();
    for (position, (&ages, &count)) in marriages.cells.iter().enumerate().filter(|(_, (ages, _))| ages.from < LAST_AGE)
    {
        if ages.to > LAST_AGE {
            return Err(marriages
                .location
                .error(format!("the group {ages} lies across age {LAST_AGE}, where the table ends")));
        }
        // "16-19" is set against those aged 15 to 19, where these are one group.
        let span = start
            .cells
            .keys()
            .copied()
            .find(|group| position == 0 && group.contains(ages) && group.to == ages.to)
            .unwrap_or(ages);
        let aged = |series: &Series| -> Result<f64> {
            let within = || series.cells.iter().filter(|(group, _)| span.contains(**group));
            let covers = within().map(|(group, _)| group.width()).sum::<u16>() == span.width();
            covers.then(|| within().map(|(_, people)| people).sum()).ok_or_else(|| {
                series
                    .location
                    .error(format!("these rows do not add up to the ages {span}, as the marriages have them"))
            })
        };
        let at_risk =
            mean([Some(start), on(key.year + 1)].into_iter().flatten().map(aged).collect::<Result<Vec<_>>>()?)
                .unwrap_or(0.0);
        let rate = if count == 0.0 { Some(0.0) } else { ratio(count, at_risk) };
        rates.push(Rate {
            span,
            rate: rate
                .ok_or_else(|| start.location.error(format!("nobody is aged {span}, though some marry at that age")))?,
        });
    }
    Ok(Some(rates))
}
