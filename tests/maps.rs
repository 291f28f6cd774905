//! `kohorta map`, and the maps of a run.

use crate::support::*;

fn map(arguments: &[&str]) -> String {
    let sandbox = Sandbox::empty();
    sandbox.kohorta(&[&["map", EXAMPLE], arguments].concat()).succeeded();
    sandbox.read("map.svg")
}

/// The area's colour in each panel.
fn fills<'a>(svg: &'a str, code: &str) -> Vec<&'a str> {
    svg.split(&format!("data-area=\"{code}\" fill=\"")).skip(1).map(|rest| &rest[..7]).collect()
}

#[test]
fn a_map_has_its_title_legend_cities_scale_and_source() {
    let svg = map(&[]);
    for part in [
        "Population change, 2020–2070",
        "class=\"legend\"",
        ">Ostrava</text>",
        " km</text>",
        "Source: Czech Statistical Office",
        "borrowed",
    ] {
        assert!(svg.contains(part), "{part}");
    }
    assert_eq!(svg.matches("data-area=").count(), 14);
}

#[test]
fn own_breaks_class_the_published_populations() {
    let svg = map(&["--indicator", "population", "--year", "2020", "--breaks", "300000,1385141"]);
    let [small, middle, largest] = ["CZ041", "CZ010", "CZ020"].map(|code| fills(&svg, code));
    assert!(small != middle && middle != largest);
    assert_eq!(fills(&svg, "CZ051"), middle);
}

#[test]
fn small_maps_share_classes_and_a_difference_turns_at_zero() {
    let svg = map(&["--indicator", "share_65_plus", "--year", "2020,2070", "--scenario", "decay,closed"]);
    let colours = fills(&svg, "CZ080");
    assert!(colours.len() == 4 && colours[0] == colours[2] && colours[0] != colours[1], "{colours:?}");
    let svg = map(&["--scenario", "constant", "--minus", "closed"]);
    let is_red = |code| fills(&svg, code)[0][1..3] > fills(&svg, code)[0][5..7];
    assert!(is_red("CZ080") && !is_red("CZ020"));
}

#[test]
fn an_area_that_a_scenario_does_not_change_is_neutral_in_the_difference() {
    let sandbox = mapped(
        "[scenarios.one]\nmigration = { model = \"none\" }\n[scenarios.more]\nextends = \"one\"\nareas.A.shift.tfr = 1\n",
    );
    sandbox.kohorta(&["map", ".", "--scenario", "more", "--minus", "one"]).succeeded();
    let svg = sandbox.read("map.svg");
    assert_eq!(fills(&svg, "B"), ["#f5f3ee"]);
    assert!(fills(&svg, "A")[0][1..3] < fills(&svg, "A")[0][5..7]);
}

#[test]
fn one_area_points_and_diagrams_can_be_drawn() {
    assert_eq!(map(&["--level", "country", "--method", "jenks"]).matches("data-area=").count(), 1);
    assert!(
        map(&["--level", "city", "--indicator", "population", "--year", "2020"])
            .contains("<title>Ostrava: 287,968</title>")
    );
    assert_eq!(map(&["--indicator", "webb_type", "--diagram"]).matches("<circle").count(), 14);
    assert!(map(&["--language", "cs"]).contains("Změna počtu obyvatel"));
}

#[test]
fn czech_letters_are_drawn_from_the_bundled_font() {
    let sandbox = mapped("");
    let png = |title: &str| {
        sandbox.kohorta(&["map", "project.toml", "--out", "map.png", "--width", "500", "--title", title]).succeeded();
        std::fs::read(sandbox.path("map.png")).unwrap()
    };
    // Missing letters would all be the same box, or nothing.
    let drawn: std::collections::HashSet<_> = ["ř", "ů", "r", " "].map(png).into();
    assert_eq!(drawn.len(), 4);
}

#[test]
fn a_map_does_not_replace_somebody_elses_file() {
    let sandbox = mapped("");
    sandbox.write("map.svg", "<svg/>").kohorta(&["map", "project.toml"]).refused();
    assert_eq!(sandbox.read("map.svg"), "<svg/>");
}

#[test]
fn remote_land_gets_an_inset() {
    let sandbox = mapped("");
    sandbox.edit(
        "shapes.geojson",
        "[[15.0,50.0],[16.0,50.0],[16.0,51.0],[15.0,51.0],[15.0,50.0]]",
        "[[-61,16],[-60.5,16],[-60.5,16.5],[-61,16]]",
    );
    sandbox.kohorta(&["map", "project.toml"]).succeeded();
    assert!(sandbox.read("map.svg").contains("Insets have scales of their own"));
}

#[test]
fn a_legend_has_just_the_classes_on_the_map() {
    let svg = map(&[]);
    let legend = svg.split("class=\"legend\"").nth(1).unwrap().split("</g>").next().unwrap();
    let colours = |text: &str, before: &str| {
        let tags = text.split('<').filter(|tag| tag.starts_with(before));
        tags.map(|tag| tag.split("fill=\"").nth(1).unwrap()[..7].to_owned()).collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(colours(legend, "rect"), colours(&svg, "path data-area"));
}

#[test]
fn an_area_without_a_figure_is_hatched() {
    let sandbox = mapped("");
    sandbox.write("population.csv", format!("{HEADER}{}{}", flat("A", 2020, 1000.0), flat("B", 2020, 0.0)));
    sandbox.kohorta(&["map", "project.toml", "--indicator", "median_age", "--year", "2020"]).succeeded();
    let svg = sandbox.read("map.svg");
    assert!(
        svg.contains("data-area=\"B\" fill=\"url(#hatched-area)\"") && svg.contains("<pattern id=\"hatched-area\"")
    );
    assert!(svg.contains(">no data<") && fills(&svg, "A")[0].starts_with('#'));
}
