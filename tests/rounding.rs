//! What rounding leaves of nobody must not decide anything.

use crate::support::*;

const THREE: &str =
    "code,name,parent,level,partial\nT,Top,,nation,\nA,A,T,district,\nB,B,T,district,\nC,C,T,district,\n";

/// Each area has its people and yearly net migrants in every cell, changed in about the fourteenth digit by `nudge`.
fn uniform(areas: &str, cells: &[(&str, f64, f64)], more: &str, nudge: u32) -> Sandbox {
    let nudged = |value: f64, age: u32| value * (1.0 + f64::from(nudge * (age + 3) % 7) * 2e-15);
    let (mut population, mut migration) = (String::new(), String::new());
    for &(area, people, net) in cells {
        population += &by_age(area, 2020, 85, |_, age| nudged(people, age));
        migration += &by_age(area, 2019, 85, |_, age| nudged(net, age + 1));
    }
    let sandbox = Sandbox::project(areas, &[("population", &population), ("migration", &migration)], more);
    sandbox.edit("project.toml", "end_year = 2030", "end_year = 2040");
    sandbox.projected()
}

#[test]
fn the_last_digit_of_the_inputs_moves_nobody() {
    let with_city = format!("{THREE}Z,Z,A,city,yes\n");
    let all_gain = [("A", 10.0, 0.1), ("B", 10.0, 0.0), ("C", 100.0, 2.0), ("Z", 5.0, -0.1)];
    let one_empties = [("A", 10.0, -3.0), ("B", 100.0, -10.0), ("C", 1000.0, -50.0)];
    for (areas, cells, more) in [
        (&with_city[..], &all_gain[..], "[scenarios.s]\nmigration = { model = \"rates\" }"),
        (THREE, &one_empties[..], "[scenarios.s]\nareas.A.migration = { model = \"rates\" }"),
    ] {
        let exact = uniform(areas, cells, more, 0);
        for nudge in 1..=3 {
            let nudged = uniform(areas, cells, more, nudge);
            for (area, _, _) in cells {
                assert_near(
                    nudged.indicator(area, 2040, "population"),
                    exact.indicator(area, 2040, "population"),
                    2e-4,
                );
            }
        }
    }
}

#[test]
fn nor_does_it_in_a_nation_of_billions() {
    let areas = "code,name,parent,level,partial\nT,Top,,nation,\nA,A,T,district,\nZ,Z,A,city,yes\n";
    for cells in [[("A", 2.1e8, 3.7e7), ("Z", 3.3e7, -1.1e6)], [("A", 2.1e8, 1.3e6), ("Z", 3.3e7, -1e5)]] {
        let city = |nudge: u32| uniform(areas, &cells, "", nudge).indicator("Z", 2040, "population");
        let exact = city(0);
        (1..=3).for_each(|nudge| assert_near(city(nudge), exact, 1.0));
    }
}

#[test]
fn gross_flows_add_up_where_departures_find_nobody() {
    let cells = [("A", 10.0, -30.0), ("B", 100.0, -45.0), ("C", 20.0, 60.0)];
    for model in ["recommended", "rates"] {
        let sandbox = uniform(THREE, &cells, &format!("[scenarios.s]\nmigration = {{ model = \"{model}\" }}"), 0);
        let (gross, components) = (sandbox.table("gross_migration"), sandbox.table("components"));
        assert_eq!(gross.rows.len(), 3 * 4);
        for row in &gross.rows {
            let own = components.with("area", row.text("area")).with("end_year", row.text("end_year"));
            let net = row.number("arrivals") - row.number("departures") + row.number("net_abroad");
            assert_near(net, own.rows[0].number("net_migration"), 3e-4);
        }
    }
}

#[test]
fn where_nobody_of_working_age_is_left_the_support_ratio_has_no_growth() {
    let population = by_age("A", 2020, 85, |_, _| 10.1) + &flat("B", 2020, 100.0);
    let migration = by_age("A", 2019, 85, |_, age| if (10..75).contains(&age) { -40.3 } else { 0.0 });
    let more = "[scenarios.s]\nmigration = { model = \"constant\" }";
    let sandbox = Sandbox::project(AREAS, &[("population", &population), ("migration", &migration)], more).projected();
    let table = sandbox.table("indicators").with("area", "A").with("year", 2025);
    assert_eq!(table.rows[0].number("support_ratio"), 0.0);
    assert_eq!(table.rows[0].text("support_ratio_growth"), "");
}
