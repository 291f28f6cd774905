//! The library gives what the command gives, and what can be worked out by hand.

use kohorta::polars::df;
use kohorta::polars::prelude::{CsvReadOptions, DataFrame, SerReader};
use kohorta::{
    AgeGrid, Error, ErrorKind, LifeTable, Model, Project, ProjectBuilder, Results, Scenario, Setting, Sex, Table,
    Warning,
};

use crate::support::{AREAS, EXAMPLE, HEADER, Sandbox, assert_near, by_age, fixture, flat};

fn frame(path: impl Into<std::path::PathBuf>) -> DataFrame {
    CsvReadOptions::default()
        .with_infer_schema_length(None)
        .try_into_reader_with_file_path(Some(path.into()))
        .unwrap()
        .finish()
        .unwrap()
}

fn two_districts() -> ProjectBuilder {
    let population = format!("{HEADER}{}{}", flat("A", 2020, 1000.0), flat("B", 2020, 500.0));
    Project::builder()
        .set("end_year", 2030)
        .data("areas", Table::from_csv(AREAS))
        .data("population", Table::from_csv(&population))
}

fn flows(area: &str, people: f64) -> Model {
    Model::new("flows").set("table", df!("area" => [area], "year" => [2020], "value" => [people]).unwrap())
}

fn migrants(results: &Results, scenario: &str, area: &str) -> f64 {
    results.value(scenario, area, 2025, "net_migration_per_year").unwrap().unwrap()
}

#[track_caller]
fn assert_same(one: &Results, other: &Results) {
    assert!(one.population().unwrap().equals_missing(&other.population().unwrap()));
    assert!(one.indicators().unwrap().equals_missing(&other.indicators().unwrap()));
    assert_eq!(one.warnings(), other.warnings());
}

#[test]
fn a_project_from_data_frames_is_the_project_from_files() {
    let mut builder = Project::builder()
        .set("base_year", 2011)
        .set("end_year", 2021)
        .set("open_age", 85)
        .data("window", [2006, 2010]);
    for key in ["areas", "population", "births", "life_table", "migration"] {
        builder = builder.data(key, frame(fixture(&format!("worked-case/{key}.csv"))));
    }
    let classic = Scenario::new("classic")
        .mortality(Model::new("decline").set("male", 0.92).set("female", 0.93))
        .fertility(Model::new("converge").set("reference", "A0").set("target_tfr", 1.7))
        .migration(Model::new("decay").set("half_life", 10));
    let housing =
        Setting::keys().set("area", "A1").set("years", [2012, 2017]).set("people", 900).set("from", "outside");
    let planned = Scenario::new("planned")
        .extends("classic")
        .mortality(Model::new("target").set("male", Setting::keys().set(2011, 75).set(2021, 78)).set("female", 82))
        .migration(Model::new("rates"))
        .set("developments", [housing])
        .fertility_in("R1", Model::new("target").set("tfr", 1.6).set("mean_age", 30));
    let built = builder.scenario(classic).scenario(planned).build().unwrap();
    assert_same(&built.run().unwrap(), &Project::load(fixture("format-1")).unwrap().run().unwrap());
}

#[test]
fn a_changed_scenario_needs_no_file_and_equals_a_new_run() {
    let scenarios = |half_life: u32| {
        format!(
            "[scenarios.given]\nmigration = {{ model = \"flows\", table = \"flows.csv\", difference_half_life = {half_life} }}\n\
             [scenarios.child]\nextends = \"given\"\nfertility = {{ model = \"target\", tfr = 2 }}\n[scenarios.other]\n"
        )
    };
    let project = |more: &str| {
        let population = flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0);
        let sandbox = Sandbox::project(
            AREAS,
            &[("population", &population), ("migration", "A,2019,,,300\nB,2019,,,-90\n")],
            more,
        );
        sandbox.write("flows.csv", format!("{HEADER}T,2020,,,60\n"));
        Project::load(sandbox.path("")).unwrap()
    };
    // The folder is gone by now.
    let mut results = project(&scenarios(50)).run().unwrap();
    let before = migrants(&results, "child", "A");
    let faster = Model::new("flows").set("table", "flows.csv").set("difference_half_life", 5);
    results.set_scenario(results.project().scenario("given").unwrap().migration(faster)).unwrap();
    results.set_scenario(Scenario::new("closed").extends("child").migration(Model::new("none"))).unwrap();

    // Half of A's 300, and two thirds of what then lacks to the 60.
    assert_near(migrants(&results, "child", "A"), 150.0 + (60.0 - 105.0) * 2.0 / 3.0, 1e-6);
    assert!(before > 170.0);
    let closed = "[scenarios.closed]\nextends = \"child\"\nmigration = { model = \"none\" }\n";
    assert_same(&results, &project(&(scenarios(5) + closed)).run().unwrap());
}

#[test]
fn tables_in_memory_stay_with_their_scenarios() {
    let one = Scenario::new("one").migration(flows("T", 30.0));
    let mut results = two_districts().scenario(one).build().unwrap().run().unwrap();
    results.set_scenario(Scenario::new("two").migration(flows("T", 90.0)).migration_in("B", flows("B", 7.0))).unwrap();
    results
        .set_scenario(results.project().scenario("one").unwrap().fertility(Model::new("target").set("tfr", 1)))
        .unwrap();
    assert_near(migrants(&results, "one", "T"), 30.0, 1e-6);
    assert_near(migrants(&results, "two", "B"), 7.0, 1e-6);
    results.set_scenario(Scenario::new("one").migration(flows("T", 45.0))).unwrap();
    assert_near(migrants(&results, "one", "T"), 45.0, 1e-6);
}

#[test]
fn a_scenario_that_fails_changes_nothing() {
    let run = || {
        two_districts()
            .scenario(Scenario::new("a"))
            .scenario(Scenario::new("b").extends("a"))
            .build()
            .unwrap()
            .run()
            .unwrap()
    };
    let mut results = run();
    for (scenario, kind) in [
        (Scenario::new("a").extends("b"), ErrorKind::Settings),
        (Scenario::new("a").migration(flows("Z", 1.0)), ErrorKind::Table),
        (Scenario::new("a").mortality(Model::new("lee_carter")), ErrorKind::Evidence),
        (Scenario::new("c").migration(Model::new("flows").set("table", "nowhere.csv")), ErrorKind::Io),
    ] {
        assert_eq!(results.set_scenario(scenario).unwrap_err().kind(), kind);
        assert_same(&results, &run());
    }
}

#[test]
fn errors_have_a_kind_and_a_place() {
    let described =
        |error: Error| (error.kind(), error.location().map(|place| (place.file().to_owned(), place.line())));
    let built = |builder: ProjectBuilder| described(builder.build().and_then(Project::run).unwrap_err());
    let at = |kind, file: &str, line| (kind, Some((file.to_owned(), line)));
    let births = Table::new(&["area", "year", "value"]).row(&[&"A", &2019, &300]);
    let slow = Scenario::new("s").migration(Model::new("decay").set("half_life", f64::NAN));

    assert_eq!(built(two_districts().scenario(slow)), at(ErrorKind::Settings, "scenarios.s.migration.half_life", None));
    assert_eq!(
        built(two_districts().data("births", births.clone().row(&[&"B", &2019, &-1]))),
        at(ErrorKind::Table, "data.births", Some(3))
    );
    assert_eq!(
        built(two_districts().data("births", births.row(&[&"B", &2019]))),
        at(ErrorKind::Table, "data.births", Some(3))
    );
    assert_eq!(built(two_districts().set("boundaries", Setting::keys().set("path", EXAMPLE))).0, ErrorKind::Boundaries);
    let without_b = Table::from_csv(&format!("{HEADER}{}", flat("A", 2020, 10.0)));
    assert_eq!(
        built(two_districts().set("base_year", 2020).data("population", without_b)),
        at(ErrorKind::Evidence, "data.areas", Some(4))
    );
    assert_eq!(described(two_districts().build().unwrap().scenario("x").unwrap_err()), (ErrorKind::Argument, None));

    let sandbox = Sandbox::basic("window = [2019]\n");
    let file = sandbox.path("project.toml").display().to_string();
    assert_eq!(described(Project::load(&file).unwrap_err()), at(ErrorKind::Settings, &file, Some(6)));
}

#[test]
fn a_number_in_memory_is_never_taken_for_thousands() {
    let rows = Table::new(&["area", "year", "value"]).row(&[&"T", &2020, &2.566]);
    let scenarios = [
        Scenario::new("s").migration(Model::new("flows").set("table", rows)),
        Scenario::new("s").migration(flows("T", 2.566)),
    ];
    for scenario in scenarios {
        assert_near(
            migrants(&two_districts().scenario(scenario).build().unwrap().run().unwrap(), "s", "T"),
            2.566,
            1e-9,
        );
    }
}

#[test]
fn survival_ratios_follow_the_method() {
    let table = LifeTable::from_probabilities(5, |sex, age| match (sex, age) {
        (Sex::Male, 0) => 0.02,
        (Sex::Male, 40) => 0.1,
        _ => 0.0,
    })
    .unwrap();
    let ratios = table.survival_ratios(AgeGrid::new(5, 85).unwrap()).unwrap();
    assert_near(ratios.of_newborn(Sex::Male), (0.15 + 2.85 * 0.98 + 2.0 * 0.98) / 5.0, 1e-12);
    assert_near(ratios.by_age()[Sex::Male][7], 0.95, 1e-12);
    assert_near(ratios.by_age()[Sex::Male][8], 0.9 / 0.95, 1e-12);
    assert_near(ratios.by_age()[Sex::Female][17], 12.5 / 17.5, 1e-12);
    assert_eq!(table.life_expectancy(Sex::Male, 42), None);
    assert!(table.survival_ratios(AgeGrid::new(1, 85).unwrap()).is_err());
    assert!(
        LifeTable::from_probabilities(5, |_, _| 1.1).is_err()
            && LifeTable::from_death_rates(5, |_, _| f64::NAN).is_err()
    );
    assert!(LifeTable::from_death_rates(0, |_, _| 0.0).is_err());
}

#[test]
fn studies_are_those_of_the_commands() {
    let rate = |year: i32, age: u32| 1e-4 * (0.08 * f64::from(age) - 0.02 * f64::from(year - 2000)).exp();
    let population: String = (2000..=2020).map(|year| flat("T", year, 1e5)).collect();
    let deaths: String = (2000..2020).map(|year| by_age("T", year, 100, |_, age| 1e5 * rate(year, age))).collect();
    let scenario = "[scenarios.s]\nmortality = { model = \"lee_carter\" }\nmigration = { model = \"none\" }\n";
    let sandbox = Sandbox::project(
        "code,name,parent,level\nT,Land,,country\n",
        &[("population", &population), ("deaths", &deaths)],
        scenario,
    );
    let project = Project::load(sandbox.path("")).unwrap();
    let assert_written = |ours: DataFrame, command: &str, file: &str, column: &str| {
        sandbox.kohorta(&[command, "."]).succeeded();
        let written = sandbox.table(file);
        assert_eq!(ours.height(), written.rows.len());
        for (value, row) in ours.column(column).unwrap().f64().unwrap().iter().zip(&written.rows) {
            assert_near(value.unwrap(), row.number(column), 1e-4);
        }
    };
    let forecast = project.forecast_mortality("Land", Model::new("lee_carter")).unwrap();
    assert_written(forecast.rates().unwrap(), "mortality", "mortality/forecast", "qx");
    assert_written(
        project.life_table("T", 2019..=2019).unwrap().lines().unwrap(),
        "life-table",
        "life-table/life_table",
        "ex",
    );
    assert_written(project.backtest(&[], 20).unwrap().scores().unwrap(), "backtest", "backtest", "mape");

    let last = forecast.rates().unwrap().column("mx").unwrap().f64().unwrap().last().unwrap();
    assert_near(last, rate(2030, 100), 1e-6);
    let ratios = forecast.survival_ratios(2020, AgeGrid::new(5, 100).unwrap()).unwrap();
    let projected = sandbox.projected().table("population").with("year", 2025).with("sex", "m").with("age", 75);
    assert_near(1e5 * ratios.by_age()[Sex::Male][14], projected.rows[0].number("population"), 1e-3);

    assert_eq!(forecast.life_expectancy(Sex::Male, 2019).unwrap_err().kind(), ErrorKind::Argument);
    assert_eq!(project.life_table("T", 1990..=2005).unwrap_err().kind(), ErrorKind::Evidence);
    assert_eq!(project.backtest(&[i32::MAX], 5).unwrap_err().kind(), ErrorKind::Argument);
}

#[test]
fn public_types_keep_their_traits() {
    fn shareable<T: Send + Sync + Unpin + std::fmt::Debug + 'static>() {}
    fn warning<T: Clone + Eq + serde::Serialize + std::fmt::Display + std::panic::UnwindSafe>() {}
    shareable::<(Project, Results, Error, Warning, Scenario, Table, kohorta::MortalityForecast, kohorta::Backtest)>();
    warning::<Warning>();
}
