//! The ledger of migration, in worlds where the answer can be worked out by hand.

use crate::support::still::{self, districts, migrants};
use crate::support::{HEADER, Sandbox, Table, assert_near, by_age, shared};

const TWO: [(&str, f64); 2] = [("A", 1000.0), ("B", 1000.0)];
const THREE: [(&str, f64); 3] = [("A", 1000.0), ("B", 1000.0), ("C", 1000.0)];

fn scenario(name: &str, model: &str) -> String {
    format!("[scenarios.{name}]\nmigration = {{ model = {model} }}\n")
}

#[test]
fn an_inflow_fades_as_what_it_is() {
    let men = by_age("A", 2019, 100, |sex, age| if (sex, age) == ("m", 60) { 100.0 } else { 0.0 });
    let from_b = by_age("B", 2019, 100, |sex, age| if (sex, age) == ("m", 60) { -100.0 } else { 0.0 });
    let sandbox = districts(&TWO, &(men + &from_b), "");
    let figures = sandbox.figures();
    assert!(figures.migrants("baseline", "A", 2025) > 75.0 && figures.migrants("baseline", "A", 2050) < 45.0);
    let others = sandbox.table("population").with("year", 2050).filter(|row| {
        row.text("area") != "T" && row.number("age") < 100.0 && (row.text("sex") == "f" || row.number("age") < 60.0)
    });
    others.numbers("population").into_iter().for_each(|people| assert_near(people, 1000.0, 0.01));
}

#[test]
fn a_nations_one_off_inflow_of_pensioners_does_not_last() {
    let people =
        |year| still::people_with("T", year, 1000.0, |_, age| if (year, age) == (2020, 65) { 400.0 } else { 0.0 });
    let history: String = (1990..=2020).step_by(5).map(people).collect();
    let figures = still::world(&still::areas([]), &[("population", &history)], "").figures();
    // The window had 160 a year, and it is one period of six.
    assert!((20.0..60.0).contains(&figures.migrants("baseline", "T", 2025)));
    assert_near(figures.of("baseline", "T", 2050, "population_0_19"), 8000.0, 0.01);
}

#[test]
fn an_area_that_holds_its_people_sends_none_and_spares_the_bystanders() {
    let flows = migrants("A", 2019, &[(60, -50.0)]) + &migrants("B", 2019, &[(60, 50.0)]) + &migrants("C", 2019, &[]);
    for model in ["\"constant\"", "\"rates\"", "\"recommended\""] {
        let figures =
            districts(&THREE, &flows, &(scenario("s", model) + "areas.A.migration.model = \"none\"\n")).figures();
        THREE.iter().for_each(|(area, _)| assert_near(figures.people("s", area, 2050), 41_000.0, 0.01));
    }
}

#[test]
fn in_an_open_country_net_counts_stand_alone() {
    let toml = scenario("s", "\"constant\"") + "areas.A.migration.model = \"none\"\n";
    let figures = districts(&TWO, "A,2019,,,-100\nB,2019,,,300\n", &toml).figures();
    assert_near(figures.migrants("s", "B", 2025), 300.0, 1e-3);
}

#[test]
fn migration_from_abroad_fades_where_it_arrived() {
    let flows = migrants("A", 2019, &[(60, 50.0)]) + &migrants("B", 2019, &[]);
    let figures = districts(&TWO, &flows, &scenario("s", "\"rates\", half_life = 5")).figures();
    assert_near(figures.migrants("s", "A", 2025), 50.0, 1e-3);
    assert_near(figures.migrants("s", "B", 2025), 0.0, 1e-3);
}

#[test]
fn a_development_comes_on_top_and_is_not_replaced() {
    let home =
        "developments = [{ area = \"A\", years = 2021, people = 1000, profile = \"seniors\", from = \"outside\" }]\n";
    let flows = migrants("A", 2019, &[(70, 20.0)]) + &migrants("B", 2019, &[(70, -20.0)]);
    let figures = districts(&TWO, &flows, &format!("[scenarios.without]\n[scenarios.with]\n{home}")).figures();
    let more = |year| figures.migrants("with", "A", year) - figures.migrants("without", "A", year);
    assert_near(more(2025), 200.0, 1e-3);
    (2030..=2050).step_by(5).for_each(|year| assert_near(more(year), 0.0, 1e-3));
}

#[test]
fn a_development_takes_no_more_people_than_live_around_it() {
    let flats = "developments = [{ area = \"A\", years = 2021, people = 5000, profile = { \"50-54\" = 1 }, from = \"parent\" }]\n";
    let sandbox = districts(&[("A", 1000.0), ("B", 100.0)], "", &(scenario("s", "\"none\"") + flats));
    let figures = sandbox.figures();
    // Two cohorts of either sex pass through those ages.
    assert_near(figures.migrants("s", "A", 2025), 400.0 / 5.0, 1e-3);
    assert_near(figures.migrants("s", "T", 2025), 0.0, 1e-3);
    assert!(sandbox.warnings("gave_way")[0].contains("400 against 5,000"));
}

fn with_matrix(migration: &str, keys: &str, more: &str) -> Sandbox {
    let sandbox =
        districts(&THREE, migration, &(scenario("s", &format!("\"rates\", matrix = \"moves.csv\"{keys}")) + more));
    sandbox.write("moves.csv", "origin,destination,year,value\nA,B,2019,400\nB,A,2019,100\nC,B,2019,50\n");
    sandbox
}

#[test]
fn a_matrix_is_not_cancelled_by_totals_that_nobody_observed() {
    for (migration, from_abroad) in [("", 0.0), ("T,2019,,,90\n", 30.0)] {
        let figures = with_matrix(migration, "", "").figures();
        for (area, within) in [("A", -300.0), ("B", 350.0), ("C", -50.0)] {
            assert_near(figures.migrants("s", area, 2025), within + from_abroad, 0.5);
        }
    }
    let held = with_matrix("", "", "areas.A.migration.model = \"none\"\n").figures();
    assert_near(held.migrants("s", "B", 2025), 50.0, 0.5);
}

#[test]
fn gross_flows_are_those_that_were_observed_or_given() {
    let gross = |sandbox: &Sandbox, area: &str| {
        let row = sandbox.table("gross_migration").with("area", area).rows.remove(0);
        (row.number("arrivals").round(), row.number("departures").round(), row.text("basis").to_owned())
    };
    let matrix = with_matrix("", "", "").projected();
    assert_near(gross(&matrix, "B").0, 2250.0, 3.0);
    assert_near(gross(&matrix, "B").1, 500.0, 3.0);

    let observed = "area,year,flow,value\nA,2019,in,6000\nA,2019,out,5800\nB,2019,net,-200\n";
    let pool = districts(&TWO, observed, &scenario("s", "\"rates\"")).projected();
    assert_near(gross(&pool, "A").0, 30_000.0, 30.0);
    assert_near(gross(&pool, "A").1, 29_000.0, 30.0);
    assert_eq!([gross(&pool, "A").2, gross(&pool, "B").2], ["observed", "modelled"]);
    let table = pool.table("gross_migration");
    assert_near(table.sum("arrivals"), table.sum("departures"), 0.01);

    let given = districts(&TWO, "", &scenario("s", "\"flows\", table = \"f.csv\""));
    given.write("f.csv", "area,year,flow,value\nA,2020,in,300\nA,2020,out,100\nB,2020,net,5\n");
    assert_eq!(gross(&given.projected(), "A"), (1500.0, 500.0, "given".into()));
    assert!(
        districts(&TWO, observed, &scenario("s", "\"constant\"")).projected().table("gross_migration").rows.is_empty()
    );
}

#[test]
fn a_total_without_ages_takes_the_observed_ones() {
    let pensioners = |area, year| migrants(area, year, &[(65, 50.0)]);
    let constant = scenario("s", "\"constant\"");
    let flows = scenario("s", "\"flows\", table = \"f.csv\"");
    let projects = [
        // Of other years, of the area above, of the window, and of the table's other years.
        districts(&TWO, &(pensioners("A", 2018) + "A,2019,,,300\n"), &constant),
        districts(&TWO, &(migrants("T", 2019, &[(65, 100.0)]) + "A,2019,,,200\nB,2019,,,0\n"), &constant),
        districts(&TWO, &pensioners("A", 2019), &flows).with_table("f.csv", "A,2020,,,200\nB,2020,,,0\n"),
        districts(&TWO, "", &flows).with_table("f.csv", &(pensioners("A", 2010) + "A,2020,,,200\nB,2020,,,0\n")),
    ];
    for sandbox in projects {
        let figures = sandbox.figures();
        assert_near(figures.of("s", "A", 2025, "population_65_plus"), 15_000.0 + 1000.0, 0.01);
        assert_near(figures.of("s", "B", 2025, "population_20_64"), 18_000.0, 0.01);
    }
}

#[test]
fn children_migrate_in_a_natural_sex_ratio() {
    let by_sex = "A,2019,m,,900\nA,2019,f,,100\nB,2019,,,0\n";
    let gross = "area,year,sex,flow,value\nA,2019,m,in,1000\nA,2019,f,in,200\nA,2019,m,out,100\nA,2019,f,out,100\n";
    let ages_apart = "A,2019,m,,900\nA,2019,f,,100\nA,2019,,0-14,100\nA,2019,,15+,900\n";
    let constant = scenario("s", "\"constant\"");
    let given = districts(&TWO, "", &scenario("s", "\"flows\", table = \"f.csv\"")).with_table("f.csv", by_sex);
    for sandbox in [by_sex, gross, ages_apart].map(|rows| districts(&TWO, rows, &constant)).into_iter().chain([given]) {
        assert_near(sandbox.figures().migrants("s", "A", 2025), 1000.0, 1e-3);
        let [boys, girls] =
            sandbox.table("population").with("area", "A").with("year", 2025).with("age", 5).numbers("population")[..]
        else {
            panic!("two sexes");
        };
        assert!(girls > 1000.0);
        assert_near(boys, girls, 1e-3);
    }
}

#[test]
fn what_cannot_be_met_is_named() {
    let constrained = |rows: &str| {
        let sandbox = districts(&TWO, "", &(scenario("s", "\"none\"") + "constraints = [{ table = \"c.csv\" }]\n"));
        sandbox.with_table("c.csv", rows).projected()
    };
    let conflict = constrained("T,2025,,,50000\nA,2025,,,59000\n");
    assert_eq!(["T", "B"].map(|area| conflict.indicator(area, 2025, "population")), [50_000.0, 20_500.0]);
    let said = conflict.warnings("gave_way");
    assert!(
        said.len() == 1 && said[0].contains("population of A") && said[0].contains("29,500 against 59,000"),
        "{said:?}"
    );
    assert!(constrained("T,2032,,,90000\n").warnings("unused_rows")[0].contains("c.csv, line 2"));

    let flows = |rows| {
        districts(&TWO, "", &scenario("s", "\"flows\", table = \"f.csv\"")).with_table("f.csv", rows).projected()
    };
    assert!(flows("T,2020,,,100\nA,2020,,,10\nB,2020,,,20\n").warnings("gave_way")[0].contains("150 against 500"));
    assert!(flows("T,2020,,,-30000\n").warnings("gave_way")[0].contains("flows of T"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_recommended_model_ages_few_departements_beyond_both_bounds() {
    let sandbox = Sandbox::empty();
    let [areas, population] = ["areas", "population"].map(|name| shared(&format!("france/{name}.csv")));
    let scenarios = ["recommended", "constant", "none"].map(|name| scenario(name, &format!("{name:?}"))).concat();
    let data = format!("[data]\nareas = {areas:?}\npopulation = {population:?}\n");
    sandbox.write("project.toml", format!("base_year = 2013\nend_year = 2063\n{data}{scenarios}"));
    let at_end: Table = sandbox.projected().table("indicators").with("year", 2063);
    let [ours, constant, none] =
        ["recommended", "constant", "none"].map(|name| at_end.with("scenario", name).numbers("share_65_plus"));
    let above = (0..ours.len()).filter(|&area| ours[area] >= constant[area].max(none[area]) + 3.0).count();
    assert!(ours.len() >= 96 && above <= 4, "{above}");
}

#[test]
fn a_matrix_may_join_areas_that_have_no_parent() {
    let sandbox = Sandbox::basic(&scenario("s", "\"rates\", matrix = \"moves.csv\""));
    sandbox.write("areas.csv", "code,name,parent,level\nA,A,,town\nB,B,,town\n");
    sandbox.append("project.toml", "mortality = { model = \"decline\", male = 1, female = 1 }\n");
    let figures = sandbox.write("moves.csv", "origin,destination,year,value\nA,B,2019,400\nB,A,2019,100\n").figures();
    assert_near(figures.migrants("s", "B", 2025), 300.0, 0.01);
    assert_near(sandbox.table("gross_migration").with("area", "B").rows[0].number("arrivals"), 2000.0, 0.01);
}

#[test]
fn a_move_between_top_areas_is_migration_abroad_unless_both_ends_follow_the_matrix() {
    let matrix = "\"rates\", matrix = \"moves.csv\"";
    for (model_of_b, between_a_and_b) in [(matrix, 1.0), ("\"rates\"", 0.0), ("\"constant\"", 0.0)] {
        let sandbox = with_matrix("", "", &format!("areas.B.migration = {{ model = {model_of_b} }}\n"));
        sandbox.write(
            "areas.csv",
            "code,name,parent,level\nT,T,,country\nU,U,,country\nA,A,T,town\nB,B,U,town\nC,C,U,town\n",
        );
        for table in ["life_table.csv", "fertility_rates.csv"] {
            sandbox.append(table, &sandbox.read(table).replace(HEADER, "").replace("T,", "U,"));
        }
        sandbox.write("moves.csv", "origin,destination,year,value\nA,B,2019,400\nB,A,2019,100\nA,C,2019,50\n");
        let figures = sandbox.figures();
        let first = sandbox.table("gross_migration").with("end_year", 2025);
        let of_a = first.with("area", "A");
        assert_near(of_a.sum("departures"), 5.0 * (400.0 * between_a_and_b + 50.0), 3.0);
        assert_near(of_a.sum("arrivals"), 5.0 * 100.0 * between_a_and_b, 3.0);
        assert_near(of_a.sum("net_abroad"), 5.0 * -300.0 * (1.0 - between_a_and_b), 3.0);
        assert_near(figures.migrants("s", "A", 2025), -350.0, 0.5);
        let towns = first.filter(|row| ["A", "B", "C"].contains(&row.text("area")));
        assert_near(towns.sum("arrivals"), towns.sum("departures"), 0.01);
    }
}

#[test]
fn a_city_follows_its_district_along_a_matrix() {
    let sandbox = districts(
        &[("A", 1000.0), ("B", 1000.0), ("X", 950.0)],
        "A,2019,,,-300\nB,2019,,,300\n",
        &scenario("s", "\"rates\", matrix = \"moves.csv\""),
    );
    let figures = sandbox.write("moves.csv", "origin,destination,year,value\nA,B,2019,400\nB,A,2019,100\n").figures();
    assert_near(figures.people("s", "X", 2050) / figures.people("s", "A", 2050), 0.95, 1e-3);
}

#[test]
fn regions_that_are_projected_as_wholes_keep_a_country_closed() {
    let flows = migrants("A", 2019, &[(60, -100.0)]) + &migrants("B", 2019, &[]) + &migrants("C", 2019, &[(60, 100.0)]);
    for model in ["\"constant\"", "\"rates\"", "\"recommended\""] {
        for more in ["", "areas.A.migration.model = \"none\"\n"] {
            for constraint in ["level = \"region\"", "area = \"R\""] {
                let sandbox = districts(
                    &THREE,
                    &flows,
                    &format!("{}{more}constraints = [{{ {constraint} }}]\n", scenario("s", model)),
                );
                sandbox.write("areas.csv", "code,name,parent,level\nT,T,,country\nR,R,T,region\nQ,Q,T,region\nA,A,R,town\nB,B,R,town\nC,C,Q,town\n");
                assert_near(sandbox.figures().people("s", "T", 2050), 123_000.0, 1.0);
            }
        }
    }
}

#[test]
fn groups_that_cancel_as_given_still_do_when_they_are_split() {
    let flows = migrants("A", 2019, &[(20, -50.0)])
        + &migrants("B", 2019, &[(20, 50.0), (25, 10.0)])
        + &migrants("C", 2019, &[(25, -10.0)]);
    for step in [5, 1] {
        let sandbox =
            districts(&THREE, &flows, &(scenario("s", "\"constant\"") + "areas.A.migration.model = \"none\"\n"))
                .with_step(step);
        let figures = sandbox.figures();
        assert_eq!(["B", "C"].map(|area| figures.migrants("s", area, 2025)), [20.0, -20.0]);
        assert!(sandbox.warnings("gave_way")[0].contains("net migration of B"));
    }
}

#[test]
fn an_area_exchanges_no_more_people_than_the_rest_of_its_country() {
    let sandbox =
        districts(&[("A", 10.0), ("B", 10_000.0)], "A,2019,,,0\nB,2019,,,0\n", &scenario("s", "\"rates\"")).projected();
    let first = sandbox.table("gross_migration").with("end_year", 2025);
    assert_near(first.with("area", "B").sum("arrivals"), first.with("area", "A").sum("departures"), 0.01);
}

#[test]
fn a_part_of_given_flows_has_their_ages() {
    let sandbox = districts(&THREE, "", &scenario("s", "\"flows\", table = \"f.csv\""));
    let figures = sandbox.with_table("f.csv", &(migrants("T", 2020, &[(65, 150.0)]) + "A,2020,,,300\n")).figures();
    assert_near(figures.of("s", "B", 2040, "population_65_plus"), 15_000.0, 0.01);
}

#[test]
fn a_part_of_given_flows_keeps_the_ages_that_it_observed() {
    let observed = migrants("A", 2019, &[(65, 50.0)]) + &migrants("B", 2019, &[(65, -50.0)]);
    let sandbox = districts(&TWO, &observed, &scenario("s", "\"flows\", table = \"f.csv\""));
    // Of A's 160 a year, 100 are the pensioners that it has been gaining, and 60 the nation's young.
    let figures = sandbox.with_table("f.csv", &(migrants("T", 2020, &[(20, 150.0)]) + "A,2020,,,160\n")).figures();
    assert_near(figures.of("s", "A", 2025, "population_65_plus"), 15_000.0 + 500.0, 0.01);
    assert_near(figures.of("s", "B", 2025, "population_65_plus"), 15_000.0 - 500.0, 0.01);
}

#[test]
fn a_few_observed_arrivals_do_not_lend_their_ages_to_many_departures() {
    let old_people = |departures: f64| {
        let arrivals = migrants("A", 2019, &[(80, 10.0)]).replace('\n', ",in\n");
        let rows = format!("area,year,sex,age,value,flow\n{arrivals}A,2019,,,{departures},out\n");
        let sandbox = districts(&TWO, &rows, &scenario("s", "\"constant\""));
        let figures = sandbox.figures();
        assert_near(figures.migrants("s", "A", 2025), 20.0 - departures, 1e-3);
        assert_eq!(sandbox.evidence("A", "migration")["borrowed"][0]["what"], "other_direction");
        figures.of("s", "A", 2025, "population_65_plus") - 15_000.0
    };
    assert_near(old_people(5.0), 5.0 * 15.0, 0.01);
    assert_near(old_people(40.0), -5.0 * 20.0, 0.01);
    // Of the other 4,800 in the step, the model has under a fifth at these ages.
    assert!((-1060.0..-100.0).contains(&old_people(1000.0)));
}

#[test]
fn totals_by_sex_scale_observed_ages_no_further_than_other_totals() {
    // The year with ages had 10 pensioners of each sex, which may grow to ten times as many.
    let sandbox = districts(&TWO, &migrants("A", 2019, &[(90, 10.0)]), &scenario("s", "\"flows\", table = \"f.csv\""));
    let sandbox = sandbox.with_table("f.csv", "A,2020,m,,600\nA,2020,f,,100\nB,2020,,,0\n").projected();
    let men = sandbox.table("population").with("area", "A").with("year", 2025).with("sex", "m").with("age", 90);
    // Half of the 500 in the step are still 90 to 94 at its end. The model adds under 2% of the other 2,500.
    assert!((1250.0..1300.0).contains(&men.sum("population")), "{}", men.sum("population"));
}

#[test]
fn a_citys_development_from_its_district_leaves_the_district_as_it_is() {
    let flats = "developments = [{ area = \"X\", years = 2021, people = 500, from = \"parent\" }]\n";
    let sizes = [("A", 1000.0), ("B", 1000.0), ("X", 300.0)];
    let figures = districts(&sizes, "", &(scenario("s", "\"none\"") + flats)).figures();
    assert_eq!(["X", "A", "T"].map(|area| figures.migrants("s", area, 2025)), [100.0, 0.0, 0.0]);
    assert_near(figures.people("s", "A", 2050), 41_000.0, 0.01);
}

#[test]
fn a_city_has_no_more_births_or_deaths_than_its_district() {
    let more = "[scenarios.s]\nmigration.model = \"none\"\nareas.X.fertility = { model = \"target\", tfr = 3 }\n\
        areas.X.mortality = { model = \"table\", table = \"q.csv\" }\n";
    // In the city alone, half of those who reach 90 die before 95.
    let probability = |_: &str, age: u32| if age == 90 { 0.5 } else { f64::from(age == 100) };
    let sandbox = districts(&[("A", 1000.0), ("X", 900.0)], "", more);
    let sandbox = sandbox.with_table("q.csv", &by_age("X", 2020, 100, probability)).projected();
    let steps = sandbox.table("components").with("start_year", 2020);
    // A's 4,000 mothers have half a child each. X's 3,600 would have three quarters, or 2,700 in all.
    for area in ["A", "X"] {
        assert_near(steps.with("area", area).sum("births"), 2000.0, 1e-3);
        assert_near(steps.with("area", area).sum("deaths"), 2000.0, 1e-3);
    }
    let city = steps.with("area", "X");
    assert_near(city.sum("population_start") + city.sum("adjustment"), city.sum("population_end"), 1e-3);
    let [lower, births, upper] =
        ["_lower_80", "", "_upper_80"].map(|end| sandbox.indicator("X", 2025, &format!("births_per_year{end}")));
    assert!(lower < births && births < upper, "{lower} {births} {upper}");
    assert!(sandbox.warnings("exceeds_parent")[0].contains("or in births or deaths"));
}
