//! A scenario's `shift`, on top of any model.

use crate::support::still::districts;
use crate::support::*;

const SCENARIOS: &str = r#"
[scenarios.plain]
[scenarios.zero]
shift = { tfr = 0, e0_male = { 2020 = 0, 2025 = 0 } }
[scenarios.named]
fertility = { model = "target", tfr = 1.2, mean_age = 34 }
mortality = { model = "target", male = 70, female = 85 }
[scenarios.all]
extends = "named"
shift = { tfr = { 2020 = 0, 2025 = 0.5 }, e0_male = 2.5 }
[scenarios.one]
extends = "all"
areas.B.shift = { tfr = -0.3, e0_female = -20 }
"#;

#[test]
fn it_adds_just_so_much_and_leaves_all_else_as_inherited() {
    for step in [5, 1] {
        let sandbox = Sandbox::basic(SCENARIOS).with_step(step);
        let figures = sandbox.figures();
        let gain =
            |scenario, area, year, key| figures.of(scenario, area, year, key) - figures.of("named", area, year, key);
        assert_eq!(figures.people("zero", "T", 2030), figures.people("plain", "T", 2030));
        assert_near(gain("all", "A", 2025, "tfr"), if step == 5 { 0.2 } else { 0.4 }, 1e-3);
        for (scenario, area, key, expected) in [
            ("all", "A", "tfr", 0.5),
            ("all", "T", "tfr", 0.5),
            ("all", "A", "mean_age_childbearing", 0.0),
            ("all", "B", "e0_male", 2.5),
            ("all", "B", "e0_female", 0.0),
            ("one", "A", "tfr", 0.5),
            ("one", "B", "tfr", -0.3),
            ("one", "B", "e0_male", 2.5),
            ("one", "B", "e0_female", -20.0),
        ] {
            assert_near(gain(scenario, area, 2030, key), expected, 1e-3);
        }
        assert_eq!(sandbox.json("out/run.json").to_string().matches("\"e0_female\":-20.0").count(), 1);
    }
}

#[test]
fn more_children_are_born_and_migration_does_not_make_up_for_them() {
    let sandbox =
        districts(&[("A", 1000.0), ("B", 700.0)], "", "[scenarios.s]\n[scenarios.more]\nareas.A.shift.tfr = 1\n");
    let figures = sandbox.figures();
    // Two children per woman become three.
    assert_near(
        figures.of("more", "A", 2025, "births_per_year") / figures.of("s", "A", 2025, "births_per_year"),
        1.5,
        1e-3,
    );
    assert_near(figures.migrants("more", "A", 2025), figures.migrants("s", "A", 2025), 1e-3);
}
