//! A fitted model's parameters, errors and forecast.

use super::{Study, Summary, shown};
use crate::assumption::MortalityModel;
use crate::assumption::mortality::MortalitySource;
use crate::error::{Error, Result};
use crate::grid::{Sex, Year};
use crate::mortality::forecast::Forecast;
use crate::mortality::period_table::{PeriodTable, expectancy};
use crate::report::chart::{Mark, SEX_COLOURS, Series};
use crate::report::csv_row;

/// Standard errors of k for the lower and upper 80% and 95% limits of life expectancy.
const LIMITS: [f64; 4] = [1.281_551_6, -1.281_551_6, 1.959_964, -1.959_964];

pub fn mortality(study: &mut Study, model: &MortalityModel) -> Result<Summary> {
    let MortalityModel::Carried(crate::assumption::Carried { source: MortalitySource::Fitted(fitted), .. }) = model
    else {
        return Err(Error::new("this model is not fitted to a history")
            .with_help("choose lee_carter, bms, coherent, li_lee, improvement or potential."));
    };
    let timeline = study.project.timeline;
    let (history, forecast) = fitted.forecast(study.project, study.id, timeline.base_year, &mut study.warnings)?;
    parameters(study, &forecast)?;

    let years: Vec<Year> = (history.last().period.last + 1..=timeline.end_year).collect();
    let (mut rates, mut expectancies, mut marks) = (Vec::new(), Vec::new(), Vec::new());
    let mut summary = vec![
        ["", "fitted to", "MAPE, %"]
            .map(String::from)
            .into_iter()
            .chain([format!("e0 in {}", timeline.end_year), "80% from".into(), "to".into()])
            .collect(),
    ];
    for sex in Sex::BOTH {
        let (colour, labels) = (SEX_COLOURS[sex as usize], |year: String| [year, sex.code().into()]);
        let at = |year: Year, deviations: f64| {
            PeriodTable::new(
                &forecast.ages,
                &forecast.rates(f64::from(year) + 0.5, deviations)[sex as usize],
                sex,
                Default::default(),
            )
        };
        let observed: Vec<_> = history
            .periods
            .iter()
            .map(|counts| (counts.period, expectancy(&history.ages, &counts.positive_rates(sex), sex)))
            .collect();
        expectancies.extend(observed.iter().map(|&(period, years)| {
            csv_row(labels(period.to_string()), [Some(years), None, None, None, None, None], 4)
        }));
        let mut paths: [Vec<(f64, f64)>; 5] = Default::default();
        for &year in &years {
            let table = at(year, 0.0);
            rates.extend(table.lines.iter().map(|line| {
                csv_row(
                    labels(year.to_string()).into_iter().chain([line.ages.to_string()]),
                    [Some(line.rate), Some(line.probability)],
                    10,
                )
            }));
            let limits =
                LIMITS.map(|deviations| forecast.is_stochastic.then(|| at(year, deviations).lines[0].expectancy));
            let values: Vec<Option<f64>> = [table.expectancy_at(0)].into_iter().chain(limits).collect();
            paths
                .iter_mut()
                .zip(&values)
                .for_each(|(path, value)| path.extend(value.map(|value| (f64::from(year), value))));
            expectancies.push(csv_row(labels(year.to_string()), [None].into_iter().chain(values), 4));
        }
        let fit = &forecast.fits[sex as usize];
        let span = fit
            .periods
            .first()
            .zip(fit.periods.last())
            .map_or_else(String::new, |(first, last)| format!("{}-{}", first.first, last.last));
        let at_end = paths[..3].iter().map(|path| shown(path.last().map(|point| point.1)));
        summary.push(
            [sex.people().into(), span, shown(fit.errors.map(|errors| 100.0 * errors.mape))]
                .into_iter()
                .chain(at_end)
                .collect(),
        );
        for band in paths[1..].chunks(2) {
            marks.push(Series {
                label: String::new(),
                colour,
                mark: Mark::Band,
                points: band[0].iter().chain(band[1].iter().rev()).copied().collect(),
            });
        }
        marks.push(Series {
            label: String::new(),
            colour,
            mark: Mark::Dots,
            points: observed.iter().map(|(period, years)| (period.centre() - 0.5, *years)).collect(),
        });
        marks.push(Series { label: sex.people().into(), colour, mark: Mark::Line, points: paths[0].clone() });
    }
    study.table("forecast", "year,sex,age,mx,qx", rates)?;
    study.table("life_expectancy", "year,sex,observed,forecast,lower_80,upper_80,lower_95,upper_95", expectancies)?;
    let unit = if forecast.is_stochastic {
        "years; shaded: 80% and 95% intervals from the uncertainty of k alone"
    } else {
        "years"
    };
    study.chart("life_expectancy", "Life expectancy at birth", unit, false, marks)?;
    Ok(summary)
}

fn parameters(study: &Study, forecast: &Forecast) -> Result<()> {
    let (mut rows, mut errors) = (Vec::new(), Vec::new());
    let mut charts: std::collections::BTreeMap<&str, Vec<Series>> = Default::default();
    for (sex, fit) in Sex::BOTH.into_iter().zip(&forecast.fits) {
        let by_age = fit.by_age.iter().map(|it| {
            (
                it,
                forecast.ages.iter().map(|ages| (ages.middle(), [ages.to_string(), String::new()])).collect::<Vec<_>>(),
            )
        });
        let by_period = fit.by_period.iter().map(|it| {
            (
                it,
                fit.periods.iter().map(|period| (period.centre() - 0.5, [String::new(), period.to_string()])).collect(),
            )
        });
        for ((name, values), axis) in by_age.chain(by_period) {
            rows.extend(axis.iter().zip(values).map(|((_, place), &value)| {
                csv_row([sex.code(), name].map(String::from).into_iter().chain(place.clone()), [Some(value)], 10)
            }));
            let points = axis.iter().map(|place| place.0).zip(values.iter().copied()).collect();
            charts.entry(name).or_default().push(Series {
                label: sex.people().into(),
                colour: SEX_COLOURS[sex as usize],
                mark: Mark::Line,
                points,
            });
        }
        errors
            .extend(fit.errors.map(|it| csv_row([sex.code().into()], [it.mpe, it.mape, it.ipe, it.iape].map(Some), 6)));
    }
    study.table("parameters", "sex,parameter,age,year,value", rows)?;
    study.table("errors", "sex,mpe,mape,ipe,iape", errors)?;
    charts.into_iter().try_for_each(|(name, series)| {
        study.chart(
            &format!("parameter_{name}"),
            &format!("Parameter {}", name.replace('_', " ")),
            "as fitted",
            false,
            series,
        )
    })
}
