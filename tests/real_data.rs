//! Whole projects on published data.

use geo::Validation;

use crate::support::*;

#[test]
#[ignore = "needs ../shared/data"]
fn czech_districts_run_from_start_to_finish() {
    let sandbox = Sandbox::empty();
    sandbox.run_project(shared("czechia/districts.toml"), "tables,gis,report").succeeded();
    assert_sound(&sandbox, &Table::read(&shared("czechia/areas.csv")));
    assert_eq!(sandbox.indicator("CZ", 2020, "population"), 10_693_939.0);
    let first_step = sandbox.table("components").with("scenario", "constant").with("area", "CZ").rows.remove(0);
    assert_near(first_step.number("net_migration"), 147_213.0, 100.0);
    let at_end = sandbox.table("indicators").with("year", 2070).sums(&["area", "scenario"], "population");
    let path = |area: &str| ["constant", "decay", "closed"].map(|scenario| at_end[&format!("{area}|{scenario}")]);
    assert!(path("CZ0209").is_sorted_by(|a, b| a > b) && path("CZ0803").is_sorted_by(|a, b| a < b));
    assert!(std::fs::metadata(sandbox.path("out/report.html")).unwrap().len() < 5_000_000);

    // The districts overlap and cross themselves; only Prague may be left as a hole.
    for level in ["nuts3", "nuts2", "country"] {
        for (code, outline) in outlines(&sandbox, &format!("out/gis/decay/{level}.geojson"), "code") {
            let holes = usize::from(code.starts_with("CZ02"));
            assert_eq!((&code, outline.0.len(), outline.0[0].interiors().len()), (&code, 1, holes));
            assert!(level != "nuts3" || outline.is_valid());
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn france_runs_on_population_alone() {
    let sandbox = Sandbox::empty();
    sandbox.run_project(shared("france/france.toml"), "tables").succeeded();
    assert_sound(&sandbox, &Table::read(&shared("france/areas.csv")));
    assert_eq!(sandbox.evidence("75", "fertility")["observed"], "children_per_woman");
    // INSEE gives about 2.0 for these years.
    assert_near(sandbox.indicator("FR", 2013, "tfr"), 2.0, 0.1);
}

/// Projects 2011 to 2016 with the events and exposure of 2011 to 2015, dated five years earlier.
/// Migration is given as totals only, since a residual by age would return the answer by construction.
#[test]
#[ignore = "needs ../shared/data"]
fn swedish_counties_come_back_to_their_observed_totals() {
    let [population, births, deaths] =
        ["population", "births", "deaths"].map(|name| Table::read(&shared(&format!("sweden/{name}.csv"))));
    let in_window = |table: &Table| table.filter(|row| (2011.0..2016.0).contains(&row.number("year")));
    let line = |row: &Row, year: f64, value: f64| {
        format!("{},{year},{},{},{value}\n", row.text("area"), row.text("sex"), row.text("age"))
    };
    let moved = |table: &Table| {
        in_window(table)
            .rows
            .iter()
            .map(|row| line(row, row.number("year") - 5.0, row.number("value")))
            .collect::<String>()
    };
    let cells = population.sums(&["area", "sex", "age", "year"], "value");
    let next_year = |row: &Row| cells[&format!("{}|{}", row.key(&["area", "sex", "age"]), row.number("year") + 1.0)];
    let exposure: String = in_window(&population)
        .rows
        .iter()
        .map(|row| line(row, row.number("year") - 5.0, (row.number("value") + next_year(row)) / 2.0))
        .collect();
    let [start, end, born, died] =
        [population.with("year", 2011), population.with("year", 2016), in_window(&births), in_window(&deaths)]
            .map(|table| table.sums(&["area"], "value"));
    let migration: String = start
        .keys()
        .map(|area| format!("{area},2006-2010,,,{}\n", end[area] - start[area] - born[area] + died[area]))
        .collect();
    let base: String =
        population.with("year", 2011).rows.iter().map(|row| line(row, 2011.0, row.number("value"))).collect();
    let own_rates: String = start
        .keys()
        .map(|area| {
            format!("[scenarios.s.areas.{area}]\nfertility = {{ model = \"converge\", reference = \"{area}\" }}\n")
        })
        .collect();

    let sandbox = Sandbox::project(
        &std::fs::read_to_string(shared("sweden/areas.csv")).unwrap(),
        &[
            ("population", &base),
            ("births", &moved(&births)),
            ("deaths", &moved(&deaths)),
            ("exposure", &exposure),
            ("migration", &migration),
        ],
        &format!(
            "[scenarios.s]\nmortality = {{ model = \"decline\", male = 1, female = 1 }}\nmigration = {{ model = \"constant\" }}\n{own_rates}"
        ),
    );
    sandbox.edit("project.toml", "base_year = 2020\nend_year = 2030", "base_year = 2011\nend_year = 2016");
    let sandbox = sandbox.projected();
    let worst = end
        .iter()
        .map(|(area, observed)| (sandbox.indicator(area, 2016, "population") / observed - 1.0).abs())
        .fold(0.0, f64::max);
    println!("largest error among {} counties: {:.3}%", end.len(), 100.0 * worst);
    assert!(end.len() == 21 && worst < 0.005, "{worst}");
}
