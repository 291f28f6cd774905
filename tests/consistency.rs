//! Moves that add up, constraints, developments and derived forecasts.

use crate::support::{AREAS, Sandbox, Table, assert_near, assert_sound, by_age, country, flat};

fn sound(sandbox: Sandbox) -> Sandbox {
    let sandbox = sandbox.projected();
    assert_sound(&sandbox, &Table::read(&sandbox.path("areas.csv")));
    sandbox
}

fn two_districts(migration: &str, more: &str) -> Sandbox {
    Sandbox::project(
        AREAS,
        &[("population", &(flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0))), ("migration", migration)],
        more,
    )
}

#[test]
fn internal_moves_add_up_to_zero_while_those_from_abroad_decay() {
    let scenario = "[scenarios.s]\nmigration = { model = \"rates\", half_life = 5 }\n";
    let closed = sound(two_districts("A,2019,,,-200\nB,2019,,,200\n", scenario));
    for year in [2025, 2030] {
        assert!(closed.indicator("B", year, "net_migration_per_year") > 100.0);
        assert_near(closed.indicator("T", year, "net_migration_per_year"), 0.0, 0.01);
    }
    let young_arrivals = |area| by_age(area, 2019, 100, |_, age| if age == 20 { 100.0 } else { 0.0 });
    let open = sound(two_districts(&["A", "B"].map(young_arrivals).concat(), scenario));
    assert_near(open.indicator("T", 2025, "net_migration_per_year"), 200.0, 0.01);
    assert_near(open.indicator("T", 2030, "net_migration_per_year"), 100.0, 0.01);
}

#[test]
fn a_matrix_sends_people_where_they_went() {
    let sandbox = two_districts(
        "A,2019,,,-150\nB,2019,,,150\n",
        "[scenarios.s]\nmigration = { model = \"rates\", matrix = \"moves.csv\" }\nmortality = { model = \"decline\", male = 1, female = 1 }\n",
    );
    sandbox.write("moves.csv", "origin,destination,year,value\nA,B,2019,200\nB,A,2019,50\n");
    let sandbox = sound(sandbox);
    assert_near(sandbox.indicator("B", 2025, "net_migration_per_year"), 150.0, 0.01);
    assert_near(sandbox.indicator("T", 2030, "net_migration_per_year"), 0.0, 0.5);
    assert!(sandbox.indicator("B", 2030, "net_migration_per_year") < 148.0, "the origin has fewer to send");
}

#[test]
fn a_matrix_moves_a_share_of_those_who_survive() {
    // Mortality falls after the window, so more people live to move than did then.
    let sandbox = two_districts("", "[scenarios.s]\nmigration = { model = \"rates\", matrix = \"moves.csv\" }\n");
    sandbox
        .write("moves.csv", "origin,destination,year,age,value\nA,B,2019,20-24,200\nA,B,2019,25+,0\nA,B,2019,0-19,0\n");
    // Under 1 in 200 dies in five years at these ages, so that is the most that they can gain.
    assert!((200.0..201.0).contains(&sound(sandbox).indicator("B", 2025, "net_migration_per_year")));
}

#[test]
fn constraints_show_in_the_adjustment_and_are_otherwise_off() {
    let scenarios = "[scenarios.outside]\nextends = \"free\"\nconstraints = [{ table = \"official.csv\" }]\n\
        [scenarios.own]\nextends = \"free\"\nconstraints = [{ level = \"country\" }]\nareas.C.migration = { model = \"none\" }\n\
        [scenarios.free]\nmigration = { model = \"constant\" }\n";
    let sandbox = country(scenarios);
    sandbox.write("official.csv", "area,year,value\nT,2020,500000\nT,2030,600000\n");
    let sandbox = sound(sandbox);
    assert_near(sandbox.indicator("T", 2025, "population"), 550_000.0, 0.01);
    assert_near(sandbox.indicator("T", 2030, "population"), 600_000.0, 0.01);
    let steps = sandbox.table("components").with("area", "T").with("end_year", 2025);
    let [own, free] = ["own", "free"].map(|name| steps.with("scenario", name).rows[0].clone());
    assert_eq!(free.number("adjustment"), 0.0);
    // The nation as a whole does not know that Gamma has stopped growing.
    assert!(own.number("adjustment") > 1000.0);
    assert_near(own.number("population_end") / free.number("population_end"), 1.0, 1e-3);
}

#[test]
fn developments_come_from_outside_or_from_the_rest_of_the_parent() {
    let with = |name: &str, more: &str| {
        format!("[scenarios.{name}]\nextends = \"closed\"\ndevelopments = [{{ area = \"B\", {more} }}]\n")
    };
    let scenarios = with("outside", "years = [2023, 2026], people = 400, from = \"outside\"")
        + &with(
            "parent",
            "years = 2021, dwellings = 100, people_per_dwelling = 2.5, profile = \"seniors\", from = \"parent\"",
        );
    let sandbox =
        sound(Sandbox::basic(&format!("[scenarios.closed]\nmigration = {{ model = \"none\" }}\n{scenarios}")));
    let migrants = sandbox.table("components").sums(&["scenario", "area", "end_year"], "net_migration");
    for (key, expected) in [
        ("outside|B|2025", 200.0),
        ("outside|T|2030", 200.0),
        ("parent|B|2025", 250.0),
        ("parent|A|2025", -250.0),
        ("parent|B|2030", 0.0),
    ] {
        assert_near(migrants[key], expected, 1e-3);
    }
}

#[test]
fn the_recommended_models_stay_plausible_for_fifty_years() {
    let sandbox = country("");
    sandbox.edit("project.toml", "2030", "2070");
    let sandbox = sound(sandbox);
    let population = sandbox.table("population");
    let (cells, sexes) = (
        population.sums(&["area", "year", "sex", "age"], "population"),
        population.sums(&["area", "year", "sex"], "population"),
    );
    for (key, town) in cells.iter().filter(|(key, _)| key.starts_with('X')) {
        assert!(*town <= cells[&key.replace('X', "A")] + 1e-3, "{key}");
    }
    // Each area's past growth, less the nation's. Damped to 0.8 each five years, it goes on for 20 years' worth.
    let growth =
        |area: &str| (sandbox.indicator(area, 2070, "population") / sandbox.indicator(area, 2020, "population")).ln();
    for (area, departure) in [("A", -0.0025), ("B", -0.0195), ("C", 0.0255), ("D", -0.0005), ("X", 0.0095)] {
        // Gains go on as counts, and losses as rates.
        let expected = if departure > 0.0 { f64::ln_1p(20.0 * departure) } else { 20.0 * departure };
        assert_near(growth(area) - growth("T"), expected, 0.07);
        assert_near(sexes[&format!("{area}|2070|m")] / sexes[&format!("{area}|2070|f")], 1.0, 0.05);
    }
}

#[test]
fn a_derived_forecast_is_an_indicator_like_any_other() {
    let sandbox = Sandbox::basic("[derived.pupils]\nrates = \"enrolled.csv\"\n");
    sandbox.write("enrolled.csv", "age,value\n6-14,0.5\n");
    let sandbox = sandbox.projected();
    // Nine ages, each with a fifth of a group of either sex.
    assert_near(sandbox.indicator("A", 2020, "pupils"), 1800.0, 1.0);
    assert_near(sandbox.indicator("T", 2020, "pupils"), 2700.0, 1.0);
    assert!(
        sandbox
            .kohorta(&["compare", "project.toml", "--area", "B", "--indicator", "pupils"])
            .succeeded()
            .stdout
            .contains("900")
    );
}
