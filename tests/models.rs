//! Single years, and the models that are set or fitted for one area and carried down.

use crate::support::{AREAS, HEADER, Sandbox, Table, assert_near, assert_sound, by_age, country, flat};

fn lone(more: &str) -> Sandbox {
    Sandbox::project(
        "code,name,parent,level\nA,Alfa,,country\n",
        &[("population", &flat("A", 2020, 1000.0))],
        &format!("[scenarios.s]\n{more}"),
    )
}

fn in_single_years(sandbox: Sandbox) -> Sandbox {
    sandbox.edit("project.toml", "[data]", "step = 1\n[data]");
    sandbox.projected()
}

#[test]
fn single_years_keep_the_sums_of_grouped_input_and_agree_with_five() {
    let (single, five) = (in_single_years(country("")), country("").projected());
    assert_sound(&single, &Table::read(&single.path("areas.csv")));
    let [ages, groups] = [&single, &five]
        .map(|run| run.table("population").with("area", "B").with("year", 2020).with("sex", "f").numbers("population"));
    ages.chunks(5).zip(groups).for_each(|(ages, group)| assert_near(ages.iter().sum(), group, 1e-3));
    assert!(ages[75] > ages[79], "ages within a group follow its neighbours");
    assert_near(single.indicator("T", 2030, "population") / five.indicator("T", 2030, "population"), 1.0, 0.005);
}

#[test]
fn the_years_between_steps_can_be_reported() {
    let sandbox = country("");
    sandbox.edit("project.toml", "[data]", "years_between = true\n[data]");
    assert!(sandbox.run("tables").succeeded().stdout.contains("straight line"));
    assert_sound(&sandbox, &Table::read(&sandbox.path("areas.csv")));
    let at = |year| sandbox.indicator("C", year, "population");
    assert_near(at(2022), 0.6 * at(2020) + 0.4 * at(2025), 1e-3);
}

#[test]
fn targets_are_interpolated_and_held_outside_their_years() {
    let sandbox = in_single_years(lone(
        "fertility = { model = \"target\", tfr = { 2022 = 1.0, 2026 = 2.0 }, mean_age = 32 }\n\
         mortality = { model = \"target\", male = { 2022 = 70, 2026 = 74 }, female = 85 }\n",
    ));
    // A year's rates are reported at the 1 January after it.
    for (date, tfr, e0) in [(2021, 1.0, 70.0), (2024, 1.25, 71.0), (2030, 2.0, 74.0)] {
        for (key, expected) in [("tfr", tfr), ("mean_age_childbearing", 32.0), ("e0_male", e0), ("e0_female", 85.0)] {
            assert_near(sandbox.indicator("A", date, key), expected, 0.001);
        }
    }
}

#[test]
fn rates_and_flows_can_be_given_outright() {
    let sandbox = lone(
        "fertility = { model = \"table\", table = \"f.csv\" }\nmortality = { model = \"table\", table = \"q.csv\" }\n\
         migration = { model = \"flows\", table = \"m.csv\" }\n",
    );
    let fertility: String = (15..50).step_by(5).map(|age| format!("A,2025,,{age}-{},0.04\n", age + 4)).collect();
    sandbox.write("f.csv", HEADER.to_owned() + &fertility);
    sandbox.write("q.csv", HEADER.to_owned() + &by_age("A", 2025, 100, |_, age| f64::from(age == 100)));
    sandbox.write("m.csv", "area,year,flow,value\nA,2020,in,100\nA,2024,in,500\nA,2020,out,50\n");
    let sandbox = sandbox.projected();
    assert_near(sandbox.indicator("A", 2025, "tfr"), 1.4, 1e-4);
    assert_near(sandbox.indicator("A", 2025, "e0_male"), 102.5, 1e-4);
    assert_near(sandbox.indicator("A", 2025, "net_migration_per_year"), 250.0, 1e-3);
    assert_near(sandbox.indicator("A", 2030, "net_migration_per_year"), 450.0, 1e-3);
}

#[test]
fn an_area_keeps_or_loses_its_difference_from_the_anchor() {
    let people = flat("A", 2020, 1000.0) + &flat("B", 2020, 1000.0);
    let scenarios = "[scenarios.kept]\nfertility = { model = \"target\", tfr = 3 }\n\
        [scenarios.lost]\nfertility = { model = \"target\", tfr = 3, difference_half_life = 5 }\n";
    let sandbox =
        Sandbox::project(AREAS, &[("population", &people), ("births", "A,2019,,,200\nB,2019,,,600\n")], scenarios)
            .projected();
    let rates = sandbox.table("indicators").with("area", "A").with("year", 2025).numbers("tfr");
    assert_near(rates[0], 1.5, 1e-3);
    assert_near(rates[1], 2.25, 1e-3);
}

#[test]
fn every_fitted_model_works_as_a_scenario_and_as_a_command() {
    let models = [
        "lee_carter\"",
        "bms\"",
        "coherent\"",
        "li_lee\", populations = [\"N\"]",
        "improvement\"",
        "potential\", populations = [\"A\", \"D\"]",
    ];
    let scenarios = models.iter().enumerate().map(|(index, model)| {
        format!("[scenarios.m{index}]\nmortality = {{ model = \"{model} }}\nfertility = {{ model = \"trend\" }}\n")
    });
    let sandbox = country(&scenarios.collect::<String>()).projected();
    let in_2030 = sandbox.table("indicators").with("area", "D").with("year", 2030);
    // Ten years at 2% a year, with rates that rise by 8.8% a year of age.
    let expected = sandbox.indicator("D", 2020, "e0_male") + 0.2 / 0.088;
    in_2030.numbers("e0_male").into_iter().for_each(|e0| assert_near(e0, expected, 0.5));
    in_2030.numbers("tfr").into_iter().for_each(|tfr| assert_near(tfr, 1.875, 0.02));
    sandbox.kohorta(&["mortality", "project.toml", "--scenario", "m3", "--area", "Beta"]).succeeded();
    assert!(sandbox.read("out/mortality/parameters.csv").contains("specific_k"));
    assert!(sandbox.path("out/population.csv").exists());
}

#[test]
fn causes_add_up_to_the_change_in_life_expectancy() {
    let sandbox = country("");
    let deaths = sandbox.read("deaths.csv");
    sandbox.write(
        "causes.csv",
        format!("cause,{HEADER}{}", deaths.lines().skip(1).map(|line| format!("heart,{line}\n")).collect::<String>()),
    );
    sandbox
        .kohorta(&[
            "life-table",
            "project.toml",
            "--area",
            "B",
            "--against",
            "1990-1994",
            "--smooth",
            "--kannisto",
            "85",
            "--causes",
            "causes.csv",
        ])
        .succeeded();
    let e0 = sandbox.table("life-table/summary").with("sex", "m").numbers("e0");
    assert_near(sandbox.table("life-table/causes").with("sex", "m").sum("contribution"), e0[1] - e0[0], 1e-4);
}

#[test]
fn births_by_order_give_childlessness() {
    let sandbox = country(
        "[scenarios.s]\nfertility = { model = \"linear\", schedule = \"goal.csv\", target_year = 2025, births_by_order = \"orders.csv\" }\n",
    );
    let ages = || {
        (15..50).step_by(5).flat_map(|age| {
            [("1", 0.7), ("2", 0.56), ("3+", 0.14)].map(|(order, total)| (format!("{age}-{}", age + 4), order, total))
        })
    };
    sandbox.write(
        "goal.csv",
        "area,year,age,order,value\n".to_owned()
            + &ages().map(|(age, order, total)| format!("T,2025,{age},{order},{}\n", total / 35.0)).collect::<String>(),
    );
    sandbox.write(
        "orders.csv",
        "area,year,age,order,value\n".to_owned()
            + &ages()
                .map(|(age, order, total)| format!("T,2019,{age},{order},{}\n", 500.0 * total))
                .collect::<String>(),
    );
    sandbox.edit("project.toml", "2030", "2070").kohorta(&["fertility", "project.toml", "--scenario", "s"]).succeeded();
    let cohort = &sandbox.table("fertility/cohorts").with("cohort", 2015).rows[0];
    for (key, expected) in
        [("completed_fertility", 1.4), ("childless", 30.0), ("with_1", 14.0), ("with_2_or_more", 56.0)]
    {
        assert_near(cohort.number(key), expected, 1e-3);
    }
}

#[test]
fn prospective_ageing_and_dispersion_follow_their_definitions() {
    let table = by_age("T", 2019, 100, |_, age| f64::from(age == 100));
    let people = flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0);
    let sandbox = Sandbox::project(AREAS, &[("population", &people), ("life_table", &table)], "").projected();
    // Everybody lives to 102.5, so the old are two and a half groups and the open one.
    assert_near(sandbox.indicator("A", 2020, "prospective_threshold"), 87.5, 1e-3);
    assert_near(sandbox.indicator("A", 2020, "prospective_ageing_index"), 100.0 * 3.5 / 3.0, 0.01);
    assert_near(sandbox.indicator("A", 2020, "prospective_dependency_ratio"), 100.0 * 3.5 / 13.5, 0.01);
    let row = &sandbox.table("dispersion").with("year", 2020).with("indicator", "population").rows[0];
    for (key, expected) in
        [("range", 21_000.0), ("standard_deviation", 10_500.0), ("coefficient_of_variation", 100.0 / 3.0)]
    {
        assert_near(row.number(key), expected, 1e-3);
    }
}
