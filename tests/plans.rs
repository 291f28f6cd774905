//! Housing-led and jobs-led scenarios, households, and institutions, in a world that stands still without them.

use crate::support::still::{self, Figures};
use crate::support::{AREAS, Sandbox, Table, assert_near, country, flat, shared};

/// Half of those aged 20 and over head a household: 1,650 of the 4,100 people of a district of size 100.
const HALF_OF_ADULTS: &str = "age,value\n20+,0.5\n";
const HOUSING: &str = "dwellings = \"dwellings.csv\"\nheadship = \"half.csv\"\n";

/// A and B, each with 2,000 dwellings, a scenario `trend` in which nobody moves, and `plan` with these further keys.
fn districts(plan: &str, keys: &str) -> Sandbox {
    let toml = format!(
        "{HOUSING}[scenarios.trend]\nmortality = {{ model = \"decline\" }}\nfertility = {{ model = \"converge\" }}\nmigration = {{ model = \"none\" }}\n\
         [scenarios.plan]\nextends = \"trend\"\nmigration = {{ model = \"housing\", table = \"plan.csv\", trend = \"none\"{keys} }}\n"
    );
    let sandbox = still::districts(&[("A", 100.0), ("B", 100.0)], "", &toml);
    sandbox.write("half.csv", HALF_OF_ADULTS).write("dwellings.csv", "area,year,value\nA,2020,2000\nB,2020,2000\n");
    sandbox.write("plan.csv", plan);
    sandbox
}

fn dwellings(figures: &Figures, area: &str, year: i32) -> f64 {
    figures.of("plan", area, year, "dwellings_needed")
}

#[test]
fn new_dwellings_are_filled_at_the_bases_vacancy_by_people_of_the_profile() {
    for step in [5, 1] {
        let figures =
            districts("area,year,value\nA,2025,2200\n", ", profile = { \"50-54\" = 1 }").with_step(step).figures();
        assert_near(figures.of("plan", "A", 2020, "households"), 1650.0, 1e-3);
        assert_near(dwellings(&figures, "A", 2025), 2200.0, 1e-3);
        // 1,815 households in all. The new ones have two adults each, who are too old to have children.
        let newcomers = 2.0 * (1815.0 - figures.of("trend", "A", 2025, "households"));
        assert_near(figures.people("plan", "A", 2025) - figures.people("trend", "A", 2025), newcomers, 1.0);
        assert_near(figures.people("plan", "B", 2050), figures.people("trend", "B", 2050), 1e-3);
        assert_near(figures.migrants("plan", "A", 2030), 0.0, 1e-6);
    }
}

#[test]
fn completions_give_what_the_stock_does_and_are_not_mistaken_for_it() {
    let stock = districts("area,year,value\nA,2025,2100\nA,2030,2300\n", "").figures();
    let rows = "A,2020-2024,100\nA,2026,150\nA,2029,50\n";
    let by_title = districts(&format!("area,year,completions\n{rows}"), "").figures();
    let by_key = districts(&format!("area,year,value\n{rows}"), ", counts = \"completions\"").figures();
    for figures in [by_title, by_key] {
        assert_near(figures.people("plan", "A", 2050), stock.people("plan", "A", 2050), 1e-3);
        assert_near(figures.of("plan", "A", 2030, "new_dwellings_per_year"), 40.0, 1e-3);
    }
    let message = districts("area,year,value\nA,2026,150\n", "").run("tables").refused();
    assert!(message.contains("plan.csv, line 2") && message.contains("counts = \"completions\""), "{message}");
}

#[test]
fn a_plan_is_blended_with_the_trend_and_may_empty_dwellings() {
    let half = districts("area,year,value\nA,2030,2400\n", ", weight = 0.5").figures();
    assert_near(dwellings(&half, "A", 2025), 2100.0, 1e-3);
    assert_near(dwellings(&half, "A", 2030), 2200.0, 1e-3);
    let fewer = districts("area,year,value\nA,2025,1500\nB,2022,2100\n", "").figures();
    assert_near(dwellings(&fewer, "A", 2025), 1500.0, 1e-3);
    assert_near(dwellings(&fewer, "B", 2025), 2100.0, 1e-3);
    let fuller = districts("area,year,value\nA,2025,2000\n", ", vacancy = 0.1").figures();
    assert_near(fuller.of("plan", "A", 2025, "households"), 1800.0, 1e-3);
}

#[test]
fn a_parents_plan_is_shared_among_the_areas_without_one() {
    let figures = districts("area,year,value\nT,2025,4500\nA,2025,2100\n", "").figures();
    assert_near(dwellings(&figures, "B", 2025), 2400.0, 1e-3);
}

#[test]
fn with_the_parent_held_building_only_shifts_people() {
    for (plan, step) in
        [("A,2030,2400\n", 5), ("A,2030,2400\n", 1), ("A,2030,1700\n", 5), ("A,2030,2400\nB,2030,2100\n", 5)]
    {
        let figures = districts(&format!("area,year,value\n{plan}"), ", hold_parent = true").with_step(step).figures();
        for year in [2025, 2030, 2050] {
            assert_near(figures.people("plan", "T", year), figures.people("trend", "T", year), 1e-3);
            assert_near(figures.migrants("plan", "T", year), 0.0, 0.05);
        }
        assert_eq!(dwellings(&figures, "A", 2030) > dwellings(&figures, "B", 2030), !plan.contains("1700"));
    }
}

#[test]
fn a_plan_of_what_the_trend_needs_is_the_trend_and_leaves_other_areas_alone() {
    let scenarios = "dwellings = \"dwellings.csv\"\n[scenarios.trend]\n";
    let sandbox = country(scenarios).with_table("dwellings.csv", "T,2020,,,200000\n");
    let trend = sandbox.figures();
    let rows: String =
        [2025, 2030].map(|year| format!("B,{year},{}\n", trend.of("trend", "B", year, "dwellings_needed"))).concat();
    sandbox
        .write("same.csv", format!("area,year,value\n{rows}"))
        .write("more.csv", "area,year,completions\nC,2020-2029,3000\nX,2020-2029,500\n");
    for (name, keys) in
        [("same", "\"same.csv\""), ("more", "\"more.csv\""), ("held", "\"more.csv\", hold_parent = true")]
    {
        sandbox.append(
            "project.toml",
            &format!("[scenarios.{name}]\nmigration = {{ model = \"housing\", table = {keys} }}\n"),
        );
    }
    let figures = sandbox.figures();
    assert_near(figures.people("same", "B", 2030), figures.people("trend", "B", 2030), 0.01);
    assert_near(figures.people("more", "D", 2030), figures.people("trend", "D", 2030), 1e-3);
    for (scenario, area, built) in [("more", "C", 3000.0), ("held", "C", 3000.0)] {
        assert_near(
            figures.of(scenario, area, 2030, "dwellings_needed") - figures.of(scenario, area, 2020, "dwellings_needed"),
            built,
            0.01,
        );
    }
    // The town has no room left in its district at some ages.
    assert!(sandbox.warnings("gave_way").iter().any(|it| it.contains("more: the plan of Town")));
    for area in ["S", "A"] {
        assert_near(figures.people("held", area, 2030), figures.people("trend", area, 2030), 1e-3);
    }
    assert_eq!(sandbox.warnings("standard_households").len(), 2);
}

#[test]
fn a_development_in_a_planned_area_is_refused() {
    let sandbox = districts("area,year,value\nA,2025,2200\n", "");
    sandbox.append("project.toml", "developments = { area = \"A\", years = 2022, people = 50, from = \"outside\" }\n");
    assert!(sandbox.run("tables").refused().contains("would undo the development"));
}

#[test]
fn jobs_draw_a_labour_force_by_unemployment_and_commuting() {
    let jobs = |keys: &str| {
        let sandbox = districts("area,year,value\nA,2025,1200\n", keys);
        sandbox.edit("project.toml", "\"housing\"", "\"jobs\"").edit(
            "project.toml",
            HOUSING,
            "activity = \"half.csv\"\njobs = \"jobs.csv\"\n",
        );
        sandbox.write("jobs.csv", "area,year,value\nA,2020,1000\nB,2020,3000\n");
        sandbox.figures()
    };
    assert_near(jobs("").of("plan", "A", 2025, "labour_force"), 1650.0 * 1.2, 1e-3);
    let given = jobs(", unemployment = 0.2, commuting = 1.5");
    assert_near(given.of("plan", "A", 2025, "labour_force"), 1200.0 * 1.5 / 0.8, 1e-3);
    assert_near(given.of("plan", "A", 2025, "jobs_supported"), 1200.0, 1e-3);
    assert_near(
        jobs(", unemployment = { 2020 = 0.25, 2025 = 0.1 }").of("plan", "A", 2025, "labour_force"),
        1650.0,
        1e-3,
    );
}

#[test]
fn households_leave_out_institutions_and_an_earlier_stock_gains_its_completions() {
    let data = "dwellings = \"d.csv\"\ncompletions = \"c.csv\"\ninstitutions = \"i.csv\"\nheadship = \"half.csv\"\n";
    let sandbox = still::districts(&[("A", 100.0)], "", data).with_table("i.csv", "A,2020,m,20-24,50\n");
    sandbox
        .write("half.csv", HALF_OF_ADULTS)
        .write("d.csv", "area,year,value\nA,2018,1900\n")
        .write("c.csv", "area,year,value\nA,2017,7\nA,2018,30\nA,2019,20\nA,2020,9\n");
    let figures = sandbox.figures();
    assert_near(figures.of("baseline", "T", 2020, "households"), 1625.0, 1e-3);
    assert_near(figures.of("baseline", "T", 2020, "household_size"), 4050.0 / 1625.0, 1e-3);
    assert_near(figures.of("baseline", "T", 2020, "dwellings_needed"), 1950.0, 1e-3);
}

#[test]
fn held_students_keep_their_ages_whether_or_not_the_base_migration_knows_them() {
    let campus = still::people_with("A", 2020, 100.0, |_, age| if age == 20 { 400.0 } else { 0.0 });
    let earlier = campus.replace(",2020,", ",2015,");
    for (history, model) in
        [("", "none"), ("", "recommended"), (&earlier, "none"), (&earlier, "constant"), (&earlier, "decay")]
    {
        let toml = format!(
            "institutions = \"i.csv\"\nhold_institutions = true\n[scenarios.s]\nmigration = {{ model = \"{model}\" }}\n"
        );
        let sandbox = still::world(&still::areas(["A"]), &[("population", &format!("{campus}{history}"))], &toml);
        let sandbox = sandbox.with_table("i.csv", "A,2020,,20-24,800\n");
        sandbox.figures();
        let men = sandbox.table("population").with("area", "A").with("year", 2035).with("sex", "m");
        assert_near(men.with("age", 20).sum("population"), 500.0, 0.01);
        assert_near(men.with("age", 30).sum("population"), 100.0, 0.01);
    }
}

#[test]
fn the_support_ratio_takes_age_weights_and_the_window_follows_the_shares() {
    let plain = still::districts(&[("A", 100.0)], "", "");
    assert_near(plain.figures().of("baseline", "A", 2020, "support_ratio"), 100.0 * 10.0 / 20.5, 1e-3);
    assert_eq!(plain.table("indicators").rows[0].text("dividend_window"), "closed");
    let young = |children: f64| {
        crate::support::by_age("A", 2020, 100, |_, age| if age < 15 { children } else { 100.0 * f64::from(age < 65) })
    };
    for (children, window) in [(150.0, "not_yet"), (140.0, "open")] {
        let sandbox = still::world(
            &still::areas(["A"]),
            &[("population", &young(children))],
            "production = \"p.csv\"\nconsumption = \"c.csv\"\n",
        );
        sandbox.write("p.csv", "age,value\n20-59,1.5\n").write("c.csv", "age,value\n0-14,0.5\n15+,1\n");
        let figures = sandbox.figures();
        let ratio = |year| figures.of("baseline", "T", year, "support_ratio");
        assert_near(ratio(2020), 100.0 * 1200.0 / (1.5 * children + 1000.0), 1e-3);
        assert_near(
            figures.of("baseline", "T", 2025, "support_ratio_growth"),
            20.0 * (ratio(2025) / ratio(2020)).ln(),
            1e-3,
        );
        assert_eq!(sandbox.table("indicators").rows[0].text("dividend_window"), window);
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn with_the_dwellings_that_were_built_colorado_is_far_nearer_than_by_its_trend() {
    let file = |name: &str| format!("{:?}", shared(&format!("panels/us-colorado/{name}")));
    let tables = [
        ("areas", "areas.csv"),
        ("population", "population.csv.gz"),
        ("dwellings", "dwellings.csv"),
        ("households", "households.csv"),
        ("institutions", "group_quarters.csv"),
    ];
    let data: String = tables.map(|(key, name)| format!("{key} = {}\n", file(name))).concat();
    let sandbox = Sandbox::empty();
    sandbox.write(
        "project.toml",
        format!("base_year = 2000\nend_year = 2010\n[data]\n{data}[scenarios.housing]\nmigration = {{ model = \"housing\", table = {} }}\n", file("dwellings.csv")),
    );
    sandbox.kohorta(&["backtest", "project.toml", "--bases", "2000", "--horizon", "10"]).succeeded();
    let scores: Table = sandbox.table("backtest").with("horizon", 10).with("size", "all");
    let [housing, trend] = ["scenario housing", "recommended"].map(|method| scores.with("method", method).sum("mape"));
    println!("housing {housing}, trend {trend}");
    assert!(housing < 0.8 * trend, "{housing} against {trend}");
}

#[test]
fn the_manuals_page_has_the_figures_of_its_example() {
    let sandbox = Sandbox::empty();
    sandbox.run_project(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/school-places"), "tables").succeeded();
    let page = include_str!("../docs/school-places.md").replace(',', "");
    for catchment in ["Central", "East", "West"] {
        let rows = sandbox.table("indicators").with("area", catchment);
        let cell =
            |key, (scenario, year)| format!("{:.0}", rows.with("scenario", scenario).with("year", year).sum(key));
        let cells = ["pupils", "population_80_plus"]
            .map(|key| [("trend", 2025), ("trend", 2035), ("plan", 2035)].map(|case| cell(key, case)));
        let row = format!("| {catchment} | {} |", cells.concat().join(" | "));
        assert!(page.contains(&row), "{row}");
    }
}

#[test]
fn a_zero_stock_where_people_live_is_refused_and_unplanned_areas_keep_their_vacancy() {
    let sandbox = districts("area,year,completions\nA,2021,100\n", ", vacancy = 0.1");
    assert_near(dwellings(&sandbox.figures(), "B", 2025), 2000.0, 1e-3);
    let message = sandbox.edit("dwellings.csv", "A,2020,2000", "A,2020,0").run("tables").refused();
    assert!(message.contains("dwellings.csv, line 2") && message.contains("leaves it none"), "{message}");
}

#[test]
fn completions_of_any_level_bring_a_stock_to_the_base() {
    for (rows, in_a, is_patchy) in [
        ("T,2015-2019,600\n", 2300.0, true),
        ("T,2015-2019,600\nB,2015-2019,100\n", 2500.0, true),
        ("A,2017,70\n", 2070.0, true),
        ("A,2015-2019,70\nB,2015-2019,0\n", 2070.0, false),
    ] {
        let sandbox =
            still::districts(&[("A", 100.0), ("B", 100.0)], "", "dwellings = \"d.csv\"\ncompletions = \"c.csv\"\n");
        sandbox
            .write("d.csv", "area,year,value\nA,2015,2000\nB,2015,2000\n")
            .write("c.csv", format!("area,year,value\n{rows}"));
        assert_near(sandbox.figures().of("baseline", "A", 2020, "dwellings_needed"), in_a, 1e-3);
        assert_eq!(!sandbox.warnings("borrowed_stock").is_empty(), is_patchy);
    }
}

#[test]
fn institutions_of_a_city_or_a_parent_are_where_the_people_of_their_age_are() {
    let students = |area, size| still::people_with(area, 2020, size, |_, age| if age == 20 { 400.0 } else { 0.0 });
    let population = students("A", 100.0) + &students("X", 50.0) + &still::people("B", 2020, 100.0);
    for (owner, holds) in [("X", true), ("X", false), ("T", true)] {
        let toml = format!(
            "headship = \"half.csv\"\ninstitutions = \"i.csv\"\nhold_institutions = {holds}\n[scenarios.s]\nmigration = {{ model = \"none\" }}\n"
        );
        let sandbox = still::world(&still::areas(["A", "B", "X"]), &[("population", &population)], &toml);
        let sandbox = sandbox.with_table("i.csv", &format!("{owner},2020,,20-24,800\n"));
        let figures = sandbox.write("half.csv", HALF_OF_ADULTS).figures();
        assert_near(figures.of("s", "T", 2020, "households"), 3300.0, 1e-3);
        assert_eq!(sandbox.warnings("institutions").is_empty(), holds);
        if holds {
            assert_near(figures.of("s", "T", 2030, "population_20_64"), 2.0 * 1800.0 + 800.0, 1e-3);
        }
    }
}

#[test]
fn a_plans_trend_takes_the_keys_of_decay() {
    let fading = "half_life = 2, long_run_share = 0.5";
    let more = format!(
        "[scenarios.trend]\nmigration = {{ model = \"decay\", {fading} }}\n[scenarios.plan]\n\
         migration = {{ model = \"housing\", trend = \"decay\", {fading}, counts = \"completions\", \
         table = {{ rows = [{{ area = \"A\", year = 2020, value = 100 }}] }} }}\n"
    );
    let population = flat("A", 2020, 1000.0) + &flat("B", 2020, 500.0);
    let migration = "A,2015-2019,,,500\nB,2015-2019,,,1000\n";
    let tables = [("population", &*population), ("migration", migration), ("dwellings", "A,2020,,,17000\n")];
    let results = kohorta::Project::load(Sandbox::project(AREAS, &tables, &more).path("")).unwrap().run().unwrap();
    // Ten years after the window's centre, five half-lives have passed.
    let migrants = results.value("plan", "B", 2030, "net_migration_per_year").unwrap().unwrap();
    assert_near(migrants, 200.0 * (0.5 + 0.5 / 32.0), 1e-6);
}
