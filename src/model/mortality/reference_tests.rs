//! Against the results of the R packages MortCast and demography.

use std::collections::HashMap;
use std::rc::Rc;

use super::bms::{Bms, MeanDeviances, straightest_fit};
use super::coherent::{Coherent, by_sums};
use super::forecast::{Extrapolation, JumpOff};
use super::kannisto::{Kannisto, RateAtAge};
use super::lee_carter::{LeeCarter, LeeCarterMethod, RandomWalk, Refit};
use super::period_table::{InfantRule, PeriodTable};
use super::surface::{Counts, Surface, ages_from};
use crate::model::grid::{AgeRange, BySex, Period, Sex};

const LABELS: BySex<&str> = BySex { male: "male", female: "female" };
const SEXES: [(Sex, &str); 2] = [(Sex::Male, "male"), (Sex::Female, "female")];

#[derive(Clone)]
struct Rows(Vec<Rc<HashMap<String, String>>>);

impl Rows {
    fn read(name: &str) -> Self {
        let path = format!("{}/../shared/data/reference/{name}.csv", env!("CARGO_MANIFEST_DIR"));
        let mut reader =
            csv::Reader::from_path(&path).unwrap_or_else(|cause| panic!("this test needs {path}: {cause}"));
        Self(reader.deserialize().map(|row| Rc::new(row.unwrap())).collect())
    }

    fn with(&self, column: &str, value: impl ToString) -> Self {
        let value = value.to_string();
        let rows: Vec<_> = self.0.iter().filter(|row| row[column] == value).cloned().collect();
        assert!(!rows.is_empty(), "no row has {column} = {value}");
        Self(rows)
    }

    fn numbers(&self, column: &str) -> Vec<f64> {
        self.0.iter().map(|row| row[column].parse().unwrap()).collect()
    }

    fn ages(&self) -> Vec<AgeRange> {
        ages_from(&self.numbers("age").into_iter().map(|age| age as u16).collect::<Vec<_>>())
    }

    fn log_rates(&self, sex: &str) -> Vec<Vec<f64>> {
        past()
            .map(|year| {
                self.with("sex", sex).with("period_start", year).numbers("mx").into_iter().map(f64::ln).collect()
            })
            .collect()
    }
}

fn past() -> impl Iterator<Item = i32> {
    (1950..2020).step_by(5)
}

#[track_caller]
fn assert_close(actual: impl IntoIterator<Item = f64>, expected: &[f64], absolute: f64, relative: f64) {
    let actual: Vec<f64> = actual.into_iter().collect();
    assert_eq!(actual.len(), expected.len());
    for (index, (actual, expected)) in actual.iter().zip(expected).enumerate() {
        assert!(
            (actual - expected).abs() <= absolute + relative * expected.abs(),
            "at {index}: {actual}, not {expected}"
        );
    }
}

#[track_caller]
fn assert_same(actual: impl IntoIterator<Item = f64>, expected: &[f64]) {
    assert_close(actual, expected, 1e-11, 1e-8);
}

#[test]
#[ignore = "needs ../shared/data"]
fn life_tables_match_mortcast() {
    let all = Rows::read("mortcast/life_table");
    for (rule, name) in [(InfantRule::AndreevKingkade, "ak"), (InfantRule::CoaleDemeny, "cd")] {
        for ((sex, label), year) in SEXES.into_iter().flat_map(|sex| past().map(move |year| (sex, year))) {
            let rows = all.with("a0rule", name).with("sex", label).with("period_start", year);
            let lines = PeriodTable::new(&rows.ages(), &rows.numbers("mx"), sex, rule).lines;
            assert_same(lines.iter().map(|line| line.probability), &rows.numbers("qx"));
            assert_same(lines.iter().map(|line| line.person_years), &rows.numbers("Lx"));
            assert_same(lines.iter().map(|line| line.expectancy), &rows.numbers("ex"));
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn kannisto_curves_match_mortcast() {
    let input = Rows::read("mortcast/input_cz_mx");
    let extended = ["kannisto_mx", "cokannisto_mx"].map(|name| Rows::read(&format!("mortcast/{name}")));
    for year in past() {
        let old = |rows: &Rows, sex: &str, ages: std::ops::Range<f64>| {
            let rows = rows.with("sex", sex).with("period_start", year);
            rows.numbers("age")
                .into_iter()
                .zip(rows.numbers("mx"))
                .filter(|point| ages.contains(&point.0))
                .collect::<Vec<_>>()
        };
        let points: BySex<Vec<_>> = LABELS.map(|label| {
            old(&input, label, 80.0..100.0).into_iter().map(|(age, rate)| RateAtAge { age, rate }).collect()
        });
        let coherent = Kannisto::coherent(&points).unwrap();
        for (sex, label) in SEXES {
            for (curve, expected) in
                [Kannisto::through(&points[sex]).unwrap(), coherent[sex]].into_iter().zip(&extended)
            {
                let (ages, rates): (Vec<f64>, Vec<f64>) = old(expected, label, 100.0..200.0).into_iter().unzip();
                assert_same(ages.into_iter().map(|age| curve.rate(age)), &rates);
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_fit_by_sums_matches_mortcast() {
    for (_, label) in SEXES {
        let (model, by_age) = (
            by_sums(&Rows::read("mortcast/input_cz_mx").log_rates(label)),
            Rows::read("mortcast/lc_ax_bx").with("sex", label),
        );
        assert_same(model.a, &by_age.numbers("ax"));
        assert_same(model.b, &by_age.numbers("bx_postprocessed"));
        assert_same(model.k, &Rows::read("mortcast/lc_kt").with("sex", label).numbers("kt"));
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_coherent_forecast_matches_mortcast() {
    let (input, by_age) = (Rows::read("mortcast/cokannisto_mx"), Rows::read("mortcast/lilee_ax_bx"));
    let model = Coherent::fit(&by_age.ages(), &LABELS.map(|label| input.log_rates(label)));
    assert_same(model.shared_b.clone(), &by_age.numbers("bx_common"));
    assert_same(model.ultimate_b.clone(), &by_age.numbers("bx_ultimate"));
    let [expectancies, rotated, forecast] =
        ["e0", "rotated_bx", "forecast_mx"].map(|name| Rows::read(&format!("mortcast/lilee_{name}")));
    for (rotate, year) in
        ["yes", "no"].into_iter().flat_map(|rotate| (2020..2100).step_by(5).map(move |year| (rotate, year)))
    {
        let of = |rows: &Rows, sex: &str, column: &str| {
            rows.with("rotate", rotate).with("period_start", year).with("sex", sex).numbers(column)
        };
        let e0 = |column: &str| LABELS.map(|label| of(&expectancies, label, column)[0]);
        assert_same(model.rotated_b(e0("e0_target")), &rotated.with("period_start", year).numbers("bx"));
        let b = if rotate == "yes" { model.rotated_b(e0("e0_target")) } else { model.shared_b.clone() };
        let rates = model.rates_for(&model.sexes.map(|own| own.a.clone()), &b, e0("e0_achieved"));
        for (sex, label) in SEXES {
            assert_close(rates[sex].clone(), &of(&forecast, label, "mx"), 0.0, 1e-4);
        }
    }
}

fn czech_surface() -> Surface {
    let input = Rows::read("demography/cz_input");
    let counts = |year: i32| {
        let column = |name: &str| LABELS.map(|label| input.with("sex", label).with("period_start", year).numbers(name));
        let (rates, exposure) = (column("mx"), column("exposure"));
        let deaths =
            BySex::from_fn(|sex| rates[sex].iter().zip(&exposure[sex]).map(|(rate, years)| rate * years).collect());
        Counts { period: Period::between(year, year + 5), deaths, exposure }
    };
    Surface { ages: input.with("sex", "male").with("period_start", 1950).ages(), periods: past().map(counts).collect() }
}

/// Its method `e0` is left out: it rests on a life table with probabilities above 1.
#[test]
#[ignore = "needs ../shared/data"]
fn lee_carter_and_bms_match_demography() {
    let surface = czech_surface();
    let tables = ["ax_bx", "kt", "summary", "forecast_kt_e0", "forecast_mx"]
        .map(|name| Rows::read(&format!("demography/cz_{name}")));
    for (name, refit) in
        [("none", Some(Refit::None)), ("dt", Some(Refit::Deaths)), ("dxt", Some(Refit::DeathsByAge)), ("bms", None)]
    {
        for (sex, label) in SEXES {
            let [by_age, by_year, summary, changes, rates] =
                tables.each_ref().map(|rows| rows.with("sex", label).with("method", name));
            let model =
                refit.map_or_else(|| straightest_fit(&surface, sex, 5), |refit| LeeCarter::fit(&surface, sex, refit));
            let first = surface.periods.len() - model.k.len();
            assert_eq!(f64::from(surface.periods[first].period.first), summary.numbers("first_year")[0]);
            assert_same(model.a.clone(), &by_age.numbers("ax"));
            assert_same(model.b.clone(), &by_age.numbers("bx"));
            assert_close(model.k.clone(), &by_year.numbers("kt"), 1e-4, 0.0);
            let deviances = MeanDeviances::of(&model, &surface.starting_at(first), sex);
            assert_close(
                [deviances.as_fitted, deviances.with_straight_k],
                &["deviance_base", "deviance_total"].map(|column| summary.numbers(column)[0]),
                0.0,
                1e-4,
            );
            let upper = (1..=16).map(|steps| RandomWalk::of(&model.k).change(steps.into(), 1.281_551_565_5));
            assert_close(upper, &changes.with("jump_off", "fit").numbers("dk_hi80"), 5e-4, 0.0);
            for (jump_off, jump_name) in [(JumpOff::Fitted, "fit"), (JumpOff::Observed, "actual")] {
                let forecast = match refit {
                    Some(refit) => LeeCarterMethod { refit, jump_off }.forecast(&surface, &[]).unwrap(),
                    None => Bms { fewest_years: 25, jump_off }.forecast(&surface, &[]).unwrap(),
                };
                let ours =
                    (2020..2100).step_by(5).flat_map(|year| forecast.rates(f64::from(year) + 2.5, 0.0)[sex].clone());
                assert_close(ours, &rates.with("jump_off", jump_name).numbers("mx"), 0.0, 1e-4);
            }
        }
    }
}
