//! Population groups.

use std::collections::BTreeMap;
use std::io::Read;

use crate::support::{Sandbox, Table, assert_near, country, shared, still};

const HEADER: &str = "area,year,sex,age,value,group\n";
const TWO: &str = "[groups.native]\n[groups.foreign]\n";

fn of_group(rows: &str, group: &str) -> String {
    rows.lines().map(|row| format!("{row},{group}\n")).collect()
}

/// One district with 300 natives and 100 foreigners in each cell. `more` continues `[groups.foreign]`.
fn town(more: &str) -> Sandbox {
    let rows =
        of_group(&still::people("A", 2020, 300.0), "native") + &of_group(&still::people("A", 2020, 100.0), "foreign");
    still::world(&still::areas(["A"]), &[("population", &format!("{HEADER}{rows}"))], &format!("{TWO}{more}"))
}

/// Also checks that the groups add up to the whole.
fn groups(sandbox: &Sandbox) -> Table {
    sandbox.figures();
    let keys = ["scenario", "area", "year", "sex", "age"];
    let (groups, whole) = (sandbox.table("groups"), sandbox.table("population").sums(&keys, "population"));
    groups.sums(&keys, "population").iter().for_each(|(cell, &sum)| assert_near(sum, whole[cell], 1e-3));
    groups
}

fn foreign_men(groups: &Table, year: i32, age: u32) -> f64 {
    groups
        .with("area", "A")
        .with("group", "foreign")
        .with("year", year)
        .with("sex", "m")
        .with("age", age)
        .sum("population")
}

#[test]
fn groups_with_equal_rates_give_the_result_without_groups() {
    let scenarios = "[scenarios.recommended]\n[scenarios.decay]\nmigration = { model = \"decay\" }\nconstraints = [{ area = \"T\" }]\n\
        [scenarios.rates]\nmigration = { model = \"rates\" }\nmortality = { model = \"lee_carter\" }\n";
    let plain = country(scenarios).projected().table("population");
    for tables in [&["population"][..], &["population", "births", "deaths"]] {
        let sandbox =
            country(&format!("{TWO}becomes = {{ native = 0.03 }}\nnewborn = {{ native = 0.4 }}\n{scenarios}"));
        for name in tables.iter().map(|name| format!("{name}.csv")) {
            let divided = |row: &str| {
                let (cell, value) = row.rsplit_once(',').unwrap();
                let value: f64 = value.parse().unwrap();
                format!("{cell},{},native\n{cell},{},foreign\n", 0.75 * value, 0.25 * value)
            };
            sandbox.write(
                &name,
                HEADER.to_owned() + &sandbox.read(&name).lines().skip(1).map(divided).collect::<String>(),
            );
        }
        groups(&sandbox);
        let found = sandbox.table("population").numbers("population");
        found.into_iter().zip(plain.numbers("population")).for_each(|(found, plain)| assert_near(found, plain, 1e-3));
    }
}

#[test]
fn people_change_group_at_their_rate_and_the_newborn_by_their_rule() {
    for step in [5, 1] {
        let groups = groups(&town("becomes = { native = 0.1 }\n").with_step(step));
        assert_near(foreign_men(&groups, 2030, 60), 20.0 * f64::from(step) * 0.9f64.powi(10), 1e-3);
    }
    assert_near(foreign_men(&groups(&town("")), 2025, 0), 100.0, 1e-3);
    assert_near(foreign_men(&groups(&town("newborn = { native = 0.3 }\n")), 2025, 0), 70.0, 1e-3);
    assert_near(
        foreign_men(&groups(&town("[scenarios.s.groups.foreign]\nnewborn = \"native\"\n")), 2025, 0),
        0.0,
        1e-3,
    );
    let at_majority = town("becomes = { native = \"rates.csv\" }\n").with_step(1);
    at_majority.write("rates.csv", "age,value\n18,1\n");
    let groups = groups(&at_majority);
    assert_near(foreign_men(&groups, 2030, 21), 0.0, 1e-3);
    assert_near(foreign_men(&groups, 2030, 15), 20.0, 0.01);
}

#[test]
fn a_group_has_its_own_rates_and_borrows_the_others() {
    let sandbox =
        town("[scenarios.s]\nfertility = { model = \"converge\" }\n[derived.pupils]\nrates = \"pupils.csv\"\n");
    let whole = sandbox.read("fertility_rates.csv").replace("area,year,sex,age,value\n", "");
    sandbox.write(
        "fertility_rates.csv",
        format!("{HEADER}{}{}", of_group(&whole, ""), of_group(&whole.replace("0.1", "0.15"), "foreign")),
    );
    sandbox.write("pupils.csv", "age,value,group\n5-9,1,native\n5-9,0.5,foreign\n");
    assert_near(foreign_men(&groups(&sandbox), 2025, 0), 150.0, 1e-3);
    assert_near(sandbox.indicator("A", 2025, "births_per_year"), 2.0 * 450.0 / 5.0, 1e-3);
    assert_near(sandbox.indicator("A", 2025, "tfr"), 2.25, 1e-3);
    assert_near(sandbox.indicator("A", 2020, "share_foreign"), 25.0, 1e-3);
    assert_near(sandbox.indicator("A", 2020, "pupils"), 700.0, 1e-3);
    assert!(sandbox.warnings("group_borrowed").iter().any(|it| it.contains("group native has no data on births")));
}

#[test]
fn a_group_keeps_its_migrants_unless_a_scenario_gives_it_others() {
    let scenarios = "[scenarios.constant]\nmigration = { model = \"constant\" }\n[scenarios.none]\nmigration = { model = \"none\" }\n\
        [scenarios.closed]\nextends = \"constant\"\ngroups.foreign.migration = { model = \"none\" }\n\
        [scenarios.given]\nmigration = { model = \"flows\", table = \"flows.csv\" }\n";
    let sandbox = town(scenarios);
    let flows = |native, foreign| {
        HEADER.to_owned()
            + &of_group(&still::migrants("A", 2019, &[(55, native)]), "native")
            + &of_group(&still::migrants("A", 2019, &[(55, foreign)]), "foreign")
    };
    sandbox
        .edit("project.toml", "[data]\n", "[data]\nmigration = \"m.csv\"\n")
        .write("m.csv", flows(-4.0, 10.0))
        .write("flows.csv", flows(2.0, -6.0));
    let figures = sandbox.figures();
    for (scenario, native, foreign) in
        [("constant", -40.0, 100.0), ("none", 0.0, 0.0), ("closed", -40.0, 0.0), ("given", 20.0, -60.0)]
    {
        assert_near(figures.of(scenario, "T", 2025, "population_native"), 12_300.0 + native, 1e-3);
        assert_near(figures.of(scenario, "T", 2025, "population_foreign"), 4100.0 + foreign, 1e-3);
    }
}

#[test]
fn a_residual_does_not_count_those_who_changed_group_twice() {
    // A tenth of the foreigners aged 50 to 54 became natives in the five years to 2020, and nobody moved.
    let at = |year: i32, size: f64, change: f64| {
        still::people_with("A", year, size, |_, age| if age == 55 { change } else { 0.0 })
    };
    let rows = of_group(&(at(2015, 300.0, 0.0) + &at(2020, 300.0, 10.0)), "native")
        + &of_group(&(at(2015, 100.0, 0.0) + &at(2020, 100.0, -10.0)), "foreign");
    for rule in ["", "becomes = { native = 0.02 }\n"] {
        let sandbox = town(&format!("{rule}[scenarios.s]\nmigration = {{ model = \"constant\" }}\n"));
        sandbox.write("population.csv", format!("{HEADER}{rows}"));
        assert_near(foreign_men(&groups(&sandbox), 2025, 55), 90.0, 1.0);
    }
}

#[test]
fn one_group_may_be_the_rest_and_wrong_groups_are_refused() {
    let sandbox = town("");
    let whole = of_group(&still::people("A", 2020, 400.0), "total");
    sandbox.write("population.csv", format!("{HEADER}{whole}A,2020,,,1640,foreign\n"));
    assert_near(foreign_men(&groups(&sandbox), 2020, 30), 40.0, 1e-3);
    for (rows, words) in [
        ("A,2020,,,1640,forein\n", "did you mean `foreign`"),
        ("A,2020,,,1640,foreign\nA,2020,,,100,native\n", "add up to 1740"),
    ] {
        sandbox.write("population.csv", format!("{HEADER}{whole}{rows}"));
        let message = sandbox.run("tables").refused();
        assert!(message.contains("population.csv, line") && message.contains(words), "{message}");
    }
}

#[test]
fn groups_go_with_plans_catchments_and_years_between() {
    let sandbox = town(
        "[groupings.ward]\ntable = \"wards.csv\"\n[scenarios.s]\nmigration = { model = \"housing\", table = \"plan.csv\" }\n",
    );
    sandbox.edit("project.toml", "[data]\n", "years_between = true\n[data]\ndwellings = \"plan.csv\"\n");
    sandbox
        .write("wards.csv", "area,group,share\nA,w,0.5\n")
        .write("plan.csv", "area,year,value\nA,2020,8000\nA,2030,9000\n");
    let groups = groups(&sandbox).with("year", 2027).with("group", "foreign");
    assert_near(groups.with("area", "w").sum("population"), groups.with("area", "A").sum("population") / 2.0, 0.01);
    assert_near(sandbox.indicator("A", 2030, "dwellings_needed"), 9000.0, 1e-3);
}

#[test]
#[ignore = "needs ../shared/data"]
fn vienna_runs_by_nationality() {
    let sandbox = Sandbox::empty();
    let [areas, population] =
        ["areas.csv", "population_by_nationality.csv.gz"].map(|name| shared(&format!("panels/at-wien/{name}")));
    sandbox.write(
        "project.toml",
        format!(
            "base_year = 2015\nend_year = 2025\n[data]\nareas = {areas:?}\npopulation = {{ path = {population:?}, columns = {{ group = \"nationality\" }} }}\n\
             [groups.AUT]\n[groups.foreign]\nlabels = [\"EEA\", \"REU\", \"TCN\"]\nbecomes = {{ AUT = 0.008 }}\n"
        ),
    );
    sandbox.write("areas.csv", std::fs::read(areas).unwrap());
    let city = groups(&sandbox).with("level", sandbox.table("population").rows[0].text("level"));
    let observed = unpacked(&sandbox, &population);
    let ours = |year| city.with("year", year).with("group", "foreign").sum("population");
    let theirs = |year| observed.with("year", year).filter(|row| row.text("nationality") != "AUT").sum("value");
    assert_near(ours(2015), theirs(2015), 0.1);
    assert!(
        (ours(2025) - theirs(2025)).abs() < (theirs(2025) - theirs(2015)) / 2.0,
        "{} against {}",
        ours(2025),
        theirs(2025)
    );
}

fn unpacked(sandbox: &Sandbox, path: &std::path::Path) -> Table {
    let mut text = String::new();
    flate2::read::GzDecoder::new(std::fs::File::open(path).unwrap()).read_to_string(&mut text).unwrap();
    Table::read(&sandbox.write("unpacked.csv", text).path("unpacked.csv"))
}

/// The office goes by age at the end of the year, so each of our ages lies between two of its. Its rates of emigration become counts.
#[test]
#[ignore = "needs ../shared/data"]
fn with_the_swiss_offices_assumptions_each_nationality_is_within_a_percent_of_its_result() {
    let sandbox = Sandbox::empty();
    let office = unpacked(&sandbox, &shared("panels/ch-aargau/fso_parameters.csv.gz")).with("scen", "reference");
    let cells: BTreeMap<String, _> =
        office.rows.iter().map(|row| (row.key(&["nat", "year", "sex", "age"]), row)).collect();
    let mut tables: [String; 5] = std::array::from_fn(|_| HEADER.to_owned());
    for row in &office.rows {
        let age = row.number("age") as u32;
        let next = cells.get(&format!("{}|{}", row.key(&["nat", "year", "sex"]), age + 1)).unwrap_or(&row);
        let between = |key: &str| (row.number(key) + next.number(key)) / 2.0;
        let net = |it: &crate::support::Row| {
            it.number("imm_int_n") + it.number("mig_nat_n") - it.number("emi_int") * it.number("start_n")
        };
        let (first, last) = (if age == 0 { 1.0 } else { 0.5 }, if age == 100 { 0.0 } else { 0.5 });
        let values = [between("mor"), between("birthrate"), first * net(row) + last * net(next), between("acq")];
        let label = if age == 100 { "100+".into() } else { age.to_string() };
        for (position, value) in values.into_iter().enumerate() {
            if position != 1 || (row.text("sex") == "f" && (15..50).contains(&age)) {
                tables[position] +=
                    &format!("AG,{},{},{label},{value:.8},{}\n", row.text("year"), row.text("sex"), row.text("nat"));
            }
        }
    }
    for row in Table::read(&shared("panels/ch-aargau/fso_population_2024.csv")).rows {
        tables[4] +=
            &format!("AG,2025,{},{},{},{}\n", row.text("sex"), row.text("age"), row.text("n"), row.text("nat"));
    }
    for (name, table) in ["q", "f", "m", "naturalised", "population"].into_iter().zip(tables) {
        sandbox.write(&format!("{name}.csv"), table);
    }
    sandbox.write("areas.csv", "code,name,parent,level\nAG,Aargau,,canton\n").write(
        "project.toml",
        "step = 1\nend_year = 2056\nmale_share_of_births = 0.5122\n[data]\nareas = \"areas.csv\"\npopulation = \"population.csv\"\n\
         [groups.ch]\n[groups.int]\nbecomes = { ch = \"naturalised.csv\" }\nnewborn = { ch = 0.25 }\n[scenarios.reference]\n\
         mortality = { model = \"table\", table = \"q.csv\" }\nfertility = { model = \"table\", table = \"f.csv\" }\nmigration = { model = \"flows\", table = \"m.csv\" }\n",
    );
    let ours = groups(&sandbox).sums(&["group", "year"], "population");
    let mut worst: BTreeMap<String, f64> = BTreeMap::new();
    for (key, theirs) in office.sums(&["nat", "year"], "fso_projection_n") {
        let (group, year) = key.split_once('|').unwrap();
        let miss = (ours[&format!("{group}|{}", year.parse::<i32>().unwrap() + 1)] / theirs - 1.0).abs();
        worst.entry(group.into()).and_modify(|worst| *worst = worst.max(miss)).or_insert(miss);
    }
    println!("{worst:?}");
    assert!(worst.len() == 2 && worst.values().all(|&miss| miss < 0.01), "{worst:?}");
}

/// All 4,100 foreigners live in A.
fn two_districts(data: &str, more: &str) -> Sandbox {
    let sandbox = town(more);
    sandbox
        .append("areas.csv", "B,B,T,district,\n")
        .append("population.csv", &of_group(&still::people("B", 2020, 400.0), "native"));
    sandbox.edit("project.toml", "[data]\n", &format!("[data]\n{data}"));
    sandbox
}

#[test]
fn whoever_moves_between_areas_keeps_their_group() {
    let sandbox = two_districts(
        "dwellings = \"plan.csv\"\n",
        "[scenarios.plan]\nmigration = { model = \"housing\", table = \"plan.csv\", trend = \"none\", hold_parent = true }\n\
         [scenarios.estate]\nmigration = { model = \"none\" }\ndevelopments = { area = \"B\", years = 2021, people = 800, from = \"parent\" }\n\
         [scenarios.matrix]\nmigration = { model = \"rates\", matrix = \"moves.csv\" }\n",
    );
    sandbox.write("plan.csv", "area,year,value\nA,2020,8000\nB,2020,8000\nB,2030,8800\n");
    sandbox.write("moves.csv", "origin,destination,year,value\nA,B,2019,100\nB,A,2019,100\n");
    let figures = sandbox.figures();
    for scenario in ["plan", "estate", "matrix"] {
        assert_near(figures.of(scenario, "T", 2030, "population_foreign"), 4100.0, 1.0);
        assert!(figures.of(scenario, "B", 2030, "population_foreign") > 100.0, "{scenario}");
    }
}

#[test]
fn held_students_keep_their_group() {
    let sandbox = town("[scenarios.s]\nmigration = { model = \"none\" }\n");
    sandbox.edit("project.toml", "[data]\n", "[data]\ninstitutions = \"i.csv\"\nhold_institutions = true\n");
    sandbox
        .edit("population.csv", "m,20-24,100,", "m,20-24,600,")
        .write("i.csv", format!("{HEADER}A,2020,m,20-24,500,foreign\n"));
    let groups = groups(&sandbox);
    assert_near(foreign_men(&groups, 2035, 20), 600.0, 1e-3);
    assert_near(foreign_men(&groups, 2035, 30), 100.0, 1e-3);
}

#[test]
fn a_group_that_stood_still_despite_its_transitions_goes_on_so() {
    let sandbox = town("becomes = { native = 0.1 }\n[scenarios.s]\nmigration = { model = \"constant\" }\n");
    sandbox.append("population.csv", &sandbox.read("population.csv").replace(HEADER, "").replace(",2020,", ",2015,"));
    assert_near(sandbox.figures().of("s", "A", 2030, "population_foreign"), 4100.0, 20.0);
}

#[test]
fn a_city_has_no_more_of_a_group_than_its_district() {
    let sandbox = town("[scenarios.s]\nmigration = { model = \"flows\", table = \"flows.csv\" }\n");
    sandbox.append("areas.csv", "X,X,A,city,yes\n").append(
        "population.csv",
        &["native", "foreign"].map(|group| of_group(&still::people("X", 2020, 90.0), group)).concat(),
    );
    sandbox.write(
        "flows.csv",
        format!("{HEADER}A,2020,,,0,native\nA,2020,,,0,foreign\nX,2020,,,0,native\nX,2020,,,100,foreign\n"),
    );
    groups(&sandbox);
    assert!(sandbox.indicator("X", 2030, "population_foreign") <= sandbox.indicator("A", 2030, "population_foreign"));
    assert!(!sandbox.warnings("exceeds_parent").is_empty());
}

#[test]
fn a_groups_missing_figure_is_not_taken_for_nobody() {
    let sandbox = two_districts("", "[scenarios.s]\nmigration = { model = \"constant\" }\n");
    sandbox.append("population.csv", &of_group(&still::people("B", 2020, 50.0), "foreign"));
    sandbox.append("population.csv", &sandbox.read("population.csv").replace(HEADER, "").replace(",2020,", ",2015,"));
    sandbox.edit("population.csv", "A,2015,m,0-4,300,", "A,2015,m,0-4,n/a,");
    assert_near(sandbox.figures().people("s", "A", 2030), 16_400.0, 1e-3);
    sandbox.edit("population.csv", "A,2020,m,0-4,300,", "A,2020,m,0-4,n/a,").run("tables").refused();
}
