//! Life tables, their summaries, and the decomposition of a change.

use super::{Study, Summary, shown};
use crate::assumption::{no_history, series};
use crate::error::{Error, Result};
use crate::grid::{AgeRange, Period, Sex};
use crate::input::{Observations, TableKind, TableSource};
use crate::mortality::decomposition::{arriaga, by_cause, pressat};
use crate::mortality::kannisto::{Kannisto, last_points};
use crate::mortality::p_spline;
use crate::mortality::period_table::{InfantRule, PeriodTable, prospective_threshold};
use crate::mortality::surface::{Counts, Schedule, Surface, ages_from};
use crate::numeric::ratio;
use crate::report::chart::{Mark, SEX_COLOURS, Series};
use crate::report::csv_row;
use crate::report::names::csv_text;
use crate::warning::Warning;

const OLDEST: u16 = 110;
const ALL_YEARS: Period = Period { first: 0, last: 9999 };
/// The paper's ages for the fit with a background term.
const ADULTS: AgeRange = AgeRange::new(20, 91);

pub struct LifeTableOptions {
    pub years: Option<Period>,
    pub against: Option<Period>,
    pub causes: Option<TableSource>,
    pub abridged: bool,
    pub smooth: bool,
    pub kannisto: Option<u16>,
    pub infants: InfantRule,
}

struct Tables {
    period: Period,
    /// Deaths over exposure, on the data's ages.
    observed: (Vec<AgeRange>, Schedule),
    by_sex: [PeriodTable; 2],
}

fn within(surface: &Surface, period: Period) -> Result<Counts> {
    let inside = surface
        .periods
        .iter()
        .filter(|counts| period.contains(counts.period.first) && period.contains(counts.period.last));
    let covered: f64 = inside.clone().map(|counts| counts.period.length()).sum();
    Counts::sum(inside).filter(|_| covered == period.length()).ok_or_else(|| {
        Error::new(format!("deaths by age and exposure do not cover {period}")).with_help(format!(
            "they run from {} to {}.",
            surface.periods[0].period,
            surface.last().period
        ))
    })
}

/// A cell without exposure follows the age before.
fn plain_rates(counts: &Counts, sex: Sex) -> Vec<f64> {
    let cells = counts.deaths[sex as usize].iter().zip(&counts.exposure[sex as usize]);
    let next = |rate: &mut f64, (&deaths, &exposure): (&f64, &f64)| {
        *rate = ratio(deaths, exposure).unwrap_or(*rate);
        Some(*rate)
    };
    cells.scan(0.0, next).collect()
}

impl LifeTableOptions {
    fn surface(&self, study: &Study, deaths: &Observations) -> Result<Surface> {
        let open_age = self.kannisto.unwrap_or(0).max(100);
        let surface = series(study.project, study.id, ALL_YEARS)
            .mortality(deaths, open_age)
            .ok_or_else(|| no_history(study.project, study.id, "deaths"))?;
        Ok(surface.regrouped(|age| !self.abridged || age == 1 || age % 5 == 0))
    }

    fn tables(&self, surface: &Surface, period: Period, warnings: &mut Vec<Warning>) -> Result<Tables> {
        let (counts, mut ages) = (within(surface, period)?, surface.ages.clone());
        let mut rates = Sex::BOTH.map(|sex| plain_rates(&counts, sex));
        let observed = (ages.clone(), rates.clone());
        for sex in (0..2).filter(|_| self.smooth) {
            rates[sex] = p_spline::smooth(&ages, &counts.deaths[sex], &counts.exposure[sex])
                .ok_or_else(|| Error::new(format!("there are too few ages or deaths in {period} to smooth")))?;
        }
        if let Some(from) = self.kannisto {
            let kept = ages.iter().take_while(|ages| ages.to <= from).count();
            let (from, width) = (ages[kept].from, ages[kept - 1].width());
            // The first replaced ages are still well observed, and the curve is steeper there than before them.
            let fitted_to = ages[ages.len() - 1].from.min(from + 10);
            let points = rates.each_ref().map(|rates| last_points(ages.iter().copied(), rates, fitted_to));
            let curves =
                Kannisto::coherent(points.each_ref().map(Vec::as_slice)).filter(|curves| curves[0].is_plausible());
            let curves = curves.ok_or_else(|| {
                Error::new(format!("the rates below age {fitted_to} in {period} trace no Kannisto curve"))
                    .with_help("take more years, or --smooth.")
            })?;
            ages.splice(kept.., ages_from(&(from..=OLDEST).step_by(width.into()).collect::<Vec<_>>()));
            for (rates, curve) in rates.iter_mut().zip(curves) {
                rates.splice(kept.., ages[kept..].iter().map(|ages| curve.rate(ages.middle())));
            }
        }
        if rates.iter().any(|rates| rates.last() == Some(&0.0)) {
            let message = format!(
                "nobody died in the open group in {period}, so it is taken to live to {OLDEST}; --kannisto models it instead"
            );
            warnings.push(Warning::new("zero_deaths", message));
        }
        Ok(Tables {
            period,
            observed,
            by_sex: Sex::BOTH.map(|sex| PeriodTable::new(&ages, &rates[sex as usize], sex, self.infants)),
        })
    }
}

pub fn life_table(study: &mut Study, options: &LifeTableOptions) -> Result<Summary> {
    let surface = options.surface(study, &study.project.tables[TableKind::Deaths])?;
    let periods = options.against.into_iter().chain([options.years.unwrap_or(surface.last().period)]);
    let all =
        periods.map(|period| options.tables(&surface, period, &mut study.warnings)).collect::<Result<Vec<_>>>()?;
    let (mut lines, mut measures, mut marks) = (Vec::new(), Vec::new(), Vec::new());
    let mut summary = vec![["", "e0", "e65", "median", "mode", "15 years left"].map(String::from).into()];
    for tables in &all {
        let threshold = prospective_threshold(
            tables.by_sex[0]
                .lines
                .iter()
                .zip(&tables.by_sex[1].lines)
                .map(|(men, women)| (men.ages.from.into(), (men.expectancy + women.expectancy) / 2.0)),
        );
        for (sex, table) in Sex::BOTH.into_iter().zip(&tables.by_sex) {
            let (labels, colour) = ([tables.period.to_string(), sex.code().into()], SEX_COLOURS[sex as usize]);
            lines.extend(table.lines.iter().map(|it| {
                let numbers = [
                    it.rate,
                    it.lived_by_dying,
                    it.probability,
                    1e5 * it.survivors,
                    1e5 * it.survivors * it.probability,
                    1e5 * it.person_years,
                    1e5 * it.survivors * it.expectancy,
                    it.expectancy,
                ];
                csv_row(labels.iter().cloned().chain([it.ages.to_string()]), numbers.map(Some), 8)
            }));
            let points = |within: AgeRange| {
                tables
                    .observed
                    .0
                    .iter()
                    .zip(&tables.observed.1[sex as usize])
                    .filter(|(ages, _)| within.contains(**ages))
                    .map(|(ages, &rate)| (ages.middle(), rate))
                    .collect::<Vec<_>>()
            };
            let fit = Kannisto::with_background(&points(ADULTS)).map_or([None; 4], |(curve, background, fit)| {
                [curve.intercept.exp(), curve.slope, background, fit].map(Some)
            });
            let ages = [
                table.expectancy_at(0),
                table.expectancy_at(65),
                table.median_age_at_death(),
                table.modal_age_at_death(),
                threshold,
            ];
            measures.push(csv_row(labels, ages.into_iter().chain(fit), 10));
            summary.push([format!("{}, {}", tables.period, sex.people())].into_iter().chain(ages.map(shown)).collect());
            if tables.period == all[all.len() - 1].period {
                marks.push(Series { label: String::new(), colour, mark: Mark::Dots, points: points(AgeRange::ALL) });
                marks.push(Series {
                    label: sex.people().into(),
                    colour,
                    mark: Mark::Line,
                    points: table.lines.iter().map(|it| (it.ages.middle(), it.rate)).collect(),
                });
            }
        }
    }
    study.table("life_table", "year,sex,age,mx,ax,qx,lx,dx,Lx,Tx,ex", lines)?;
    let header = "year,sex,e0,e65,median_age_at_death,modal_age_at_death,prospective_threshold,kannisto_alpha,kannisto_beta,background,r_squared";
    study.table("summary", header, measures)?;
    study.chart(
        "death_rates",
        &format!("Death rates by age, {}", all[all.len() - 1].period),
        "deaths per person-year; dots are observed",
        true,
        marks,
    )?;
    if let [first, second] = &all[..] {
        decompose(study, options, first, second)?;
    }
    Ok(summary)
}

fn decompose(study: &mut Study, options: &LifeTableOptions, first: &Tables, second: &Tables) -> Result<()> {
    let ages: Vec<AgeRange> = first.by_sex[0].lines.iter().map(|line| line.ages).collect();
    let parts = [0, 1].map(|sex| [arriaga, pressat].map(|method| method(&first.by_sex[sex], &second.by_sex[sex])));
    let (mut rows, mut bars) = (Vec::new(), Vec::new());
    for (sex, [arriaga, pressat]) in Sex::BOTH.into_iter().zip(&parts) {
        rows.extend(ages.iter().enumerate().map(|(index, ages)| {
            csv_row([sex.code().into(), ages.to_string()], [Some(arriaga[index]), Some(pressat[index])], 6)
        }));
        let in_group = |from: u16| {
            (
                f64::from(from),
                ages.iter().zip(arriaga).filter(|(ages, _)| ages.from / 5 * 5 == from).map(|part| part.1).sum(),
            )
        };
        let points = (0..=ages[ages.len() - 1].from).step_by(5).map(in_group).collect();
        bars.push(Series {
            label: sex.people().into(),
            colour: SEX_COLOURS[sex as usize],
            mark: Mark::Bars(f64::from(sex as u8)),
            points,
        });
    }
    study.table("decomposition", "sex,age,arriaga,pressat", rows)?;
    study.chart(
        "decomposition",
        &format!("Change in life expectancy by age, {} to {}", first.period, second.period),
        "years, by five-year group (Arriaga)",
        false,
        bars,
    )?;

    let Some(source) = &options.causes else { return Ok(()) };
    let causes = study
        .project
        .with_context(&mut study.warnings, |context| context.tables.read_by(&["cause"], TableKind::Deaths, source))?;
    let surfaces = causes.iter().map(|(_, deaths)| options.surface(study, deaths)).collect::<Result<Vec<_>>>()?;
    if surfaces.is_empty() {
        return Err(source.named_at.error(format!("{} has no column `cause`", source.path)));
    }
    let is_shared = |from: u16| {
        surfaces
            .iter()
            .map(|surface| &surface.ages)
            .chain([&ages, &first.observed.0])
            .all(|all| all.iter().any(|ages| ages.from == from))
    };
    let (all_causes, surfaces) = (
        options.surface(study, &study.project.tables[TableKind::Deaths])?.regrouped(is_shared),
        surfaces.iter().map(|it| it.regrouped(is_shared)).collect::<Vec<_>>(),
    );
    let names: Vec<String> =
        causes.iter().map(|cause| csv_text(&cause.0).into()).chain(["(not listed)".into()]).collect();
    let mut rows = Vec::new();
    for sex in Sex::BOTH {
        let rates = |surface: &Surface| {
            Ok([within(surface, first.period)?, within(surface, second.period)?]
                .map(|counts| plain_rates(&counts, sex)))
        };
        let (whole, by_causes) = (rates(&all_causes)?, surfaces.iter().map(rates).collect::<Result<Vec<_>>>()?);
        for (index, group) in all_causes.ages.iter().enumerate() {
            let mut pairs: Vec<(f64, f64)> =
                by_causes.iter().map(|[first, second]| (first[index], second[index])).collect();
            pairs.push(
                pairs.iter().fold((whole[0][index], whole[1][index]), |rest, pair| (rest.0 - pair.0, rest.1 - pair.1)),
            );
            let contribution = ages
                .iter()
                .zip(&parts[sex as usize][0])
                .filter(|(ages, _)| group.contains(**ages))
                .map(|part| part.1)
                .sum();
            rows.extend(
                names
                    .iter()
                    .zip(by_cause(contribution, &pairs))
                    .map(|(name, part)| csv_row([sex.code().into(), group.to_string(), name.clone()], [Some(part)], 6)),
            );
        }
    }
    study.table("causes", "sex,age,cause,contribution", rows)
}
