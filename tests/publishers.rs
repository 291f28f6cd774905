//! Publishers' formats: first on small files made here, then on their own.

use crate::support::*;

const CZECH_AREAS: &str =
    "code,name,parent,level\nCZ,Česko,,country\nCZ010,Praha,CZ,nuts3\nCZ063,Kraj Vysočina,CZ,nuts3\n";

/// A population in Eurostat's TSV with 100 in each group up to 90+, among totals and overlapping groups.
pub fn eurostat_population(codes: &[&str], extra: &[(&str, &str)]) -> String {
    let mut ages: Vec<(String, &str)> = (5..90).step_by(5).map(|age| (format!("Y{age}-{}", age + 4), "100")).collect();
    ages.extend(
        [("Y_LT5", "100"), ("Y_GE90", "100"), ("Y_GE85", "200")]
            .iter()
            .chain(extra)
            .map(|&(age, value)| (age.to_owned(), value)),
    );
    let mut text = "freq,sex,unit,age,geo\\TIME_PERIOD\t2019 \t2020 \n".to_owned();
    for code in codes {
        let parts = codes.iter().filter(|other| other.len() == 5 && other.starts_with(code)).count().max(1) as f64;
        for (sex, factor) in [("F", parts), ("M", parts), ("T", 2.0 * parts)] {
            text.extend(ages.iter().map(|(age, value)| {
                format!("A,{sex},NR,{age},{code}\t: \t{} p\n", factor * value.parse::<f64>().unwrap())
            }));
        }
    }
    text
}

/// CZSO's long CSV for 31 December 2019, with 100 in each group up to 95+.
pub fn czso_population(areas: &[(&str, &str)]) -> String {
    let bound = |age: u32| format!("{}{age:04}", age.to_string().len() - 1);
    let mut text =
        "idhod,hodnota,stapro_kod,pohlavi_cis,pohlavi_kod,vek_cis,vek_kod,vuzemi_cis,vuzemi_kod,casref_do\n".to_owned();
    for (list, code) in areas {
        text += &format!("1,4000,2406,,,,,{list},{code},2019-12-31\n");
        for (sex, age) in [1, 2].into_iter().flat_map(|sex| (0..=95).step_by(5).map(move |age| (sex, age))) {
            let end = if age == 95 { "799999".into() } else { format!("6{}", bound(age + 5)) };
            text += &format!("1,100,2406,102,{sex},7700,4{}{end}000,{list},{code},2019-12-31\n", bound(age));
        }
    }
    text
}

fn with_files(files: &[(&str, String)]) -> Sandbox {
    let sandbox = Sandbox::project(CZECH_AREAS, &files.iter().map(|file| (file.0, "")).collect::<Vec<_>>(), "");
    for (name, text) in files {
        sandbox.write(&format!("{name}.csv"), text);
    }
    sandbox
}

#[test]
fn eurostat_counts_everybody_once_and_spreads_unknown_ages() {
    let sandbox = with_files(&[(
        "population",
        eurostat_population(&["AT111", "CZ", "CZ010", "CZ063"], &[("UNK", "190"), ("TOTAL", "2090")]),
    )])
    .projected();
    assert_eq!(sandbox.indicator("CZ", 2020, "population"), 4.0 * 2090.0);
    assert_eq!(sandbox.table("population").with("area", "CZ010").with("year", 2020).numbers("population"), [110.0; 38]);
    assert_eq!(sandbox.warnings("unknown_age").len(), 1);
}

#[test]
fn sdmx_csv_keeps_the_total_of_other_dimensions_and_knows_rates() {
    let header = "DATAFLOW,LAST UPDATE,freq,unit,ord_brth,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n";
    let births = format!("{header}x,y,A,NR,TOTAL,CZ010:Praha,2019,40,\nx,y,A,NR,1,CZ010:Praha,2019,15,\n");
    let population = ("population", eurostat_population(&["CZ010", "CZ063"], &[]));
    assert_eq!(
        with_files(&[population.clone(), ("births", births)]).projected().indicator("CZ010", 2020, "births_per_year"),
        40.0
    );
    let rates: String =
        (15..50).map(|age| format!("A,NR,Y{age},COMPLET,CZ010\t0.04 \nA,NR,Y{age},REACH,CZ010\t0.09 \n")).collect();
    let rates = format!(
        "freq,unit,age,agedef,geo\\TIME_PERIOD\t2019 \nA,NR,TOTAL,COMPLET,CZ010\t1.4 \nA,NR,Y15-19,COMPLET,CZ010\t0.04 \n{rates}"
    );
    assert_eq!(with_files(&[population, ("births", rates)]).projected().indicator("CZ010", 2020, "tfr"), 1.4);
}

#[test]
fn czso_codes_count_only_within_their_list() {
    // 3107 is Vysočina among regions, and another area among ORPs.
    let text = czso_population(&[("100", "3018"), ("100", "3107")]) + "1,77,2406,,,,,65,3107,2019-12-31\n";
    let sandbox = with_files(&[("population", text)]).projected();
    assert_eq!(sandbox.table("population").with("area", "CZ063").with("year", 2020).numbers("population"), [100.0; 40]);
}

#[test]
fn ruians_19_is_prague_and_czsos_is_the_country() {
    let population = ("population", eurostat_population(&["CZ010", "CZ063"], &[]));
    let births = |rows: &str| {
        with_files(&[population.clone(), ("births", format!("{HEADER}{rows}"))]).projected().indicator(
            "CZ010",
            2020,
            "births_per_year",
        )
    };
    assert_eq!((births("19,2019,,,50\n108,2019,,,20\n"), births("19,2019,,,50\n3107,2019,,,20\n")), (50.0, 30.0));
}

#[test]
fn an_hmd_file_is_the_countrys_and_must_be_of_the_right_kind() {
    let file = |subject: &str| {
        format!(
            "Czechia, {subject} (period 1x1), \tLast modified: 1 May 2021\n\n  Year   Age   Female   Male   Total\n  2019   0+   30.00   50.00   80.00\n"
        )
    };
    let population = ("population", eurostat_population(&["CZ010", "CZ063"], &[]));
    assert_eq!(
        with_files(&[population.clone(), ("deaths", file("Deaths"))]).projected().indicator(
            "CZ",
            2020,
            "deaths_per_year"
        ),
        80.0
    );
    assert!(
        with_files(&[population, ("deaths", file("Exposure to risk"))])
            .run("tables")
            .refused()
            .contains("so it cannot be `deaths`")
    );
}

fn published(path: &str) -> String {
    format!("'{}'", shared(path).display())
}

/// The tables of a project with these lines at the top and under `[data]`.
fn run(settings: &str, data: &str) -> Sandbox {
    let sandbox = Sandbox::empty();
    sandbox.write("project.toml", format!("{settings}\n[data]\n{data}\n"));
    let regions: String = std::fs::read_to_string(shared("czechia/areas.csv"))
        .unwrap()
        .lines()
        .take(24)
        .map(|line| format!("{line}\n"))
        .collect();
    sandbox.write("regions.csv", regions);
    sandbox.projected()
}

#[test]
#[ignore = "needs ../shared/data"]
fn eurostats_files_give_the_prepared_czech_tables() {
    let tables = |population: &str, deaths: &str| {
        let data = format!(
            "areas = 'regions.csv'\npopulation = {}\ndeaths = {{ path = {}, other_areas = 'skip' }}\nwindow = [2014, 2019]",
            published(population),
            published(deaths)
        );
        let sandbox = run("base_year = 2020", &data);
        [sandbox.read("out/population.csv"), sandbox.read("out/indicators.csv")]
    };
    let prepared = tables("czechia/population_regions.csv", "czechia/deaths.csv");
    for file in ["estat_demo_r_pjangrp3.tsv.gz", "demo_r_pjangrp3.legacy2023.tsv.gz"] {
        assert!(
            prepared
                == tables(&format!("as-published/eurostat/{file}"), "as-published/eurostat/estat_demo_r_magec3.tsv.gz"),
            "{file}"
        );
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_czech_census_is_not_taken_for_emigration() {
    let [population, births, deaths] =
        ["estat_demo_r_pjangrp3.tsv.gz", "demo_r_births.tsv.gz", "estat_demo_r_magec3.tsv.gz"]
            .map(|file| published(&format!("as-published/eurostat/{file}")));
    let sandbox = run(
        "base_year = 2022",
        &format!("areas = 'regions.csv'\npopulation = {population}\nbirths = {births}\ndeaths = {deaths}"),
    );
    assert_eq!(sandbox.warnings("series_break").len(), 1);
    // CZSO gives 28,273, 38,629, 44,270 and 49,969 for the years other than 2020.
    assert_near(sandbox.indicator("CZ", 2022, "net_migration_per_year"), 40_285.0, 50.0);
}

#[test]
#[ignore = "needs ../shared/data"]
fn insees_workbook_gives_the_prepared_french_table() {
    let path = published("as-published/insee/estim-pop-dep-sexe-aq-1975-2022.xlsx");
    let workbook = format!(
        "{{ path = {path}, header = [4, 5], columns = {{ area = 'A' }}, fixed = {{ year = 'sheet' }}, other_areas = 'skip' }}"
    );
    for year in [1980, 1995, 2022] {
        let [from_workbook, prepared] = [&workbook, &published("france/population.csv")].map(|population| {
            let data = format!(
                "areas = {}\npopulation = {population}\nwindow = [1975, {}]",
                published("france/areas.csv"),
                year - 1
            );
            run(&format!("base_year = {year}\nend_year = {}", year + 5), &data).read("out/population.csv")
        });
        assert!(from_workbook == prepared, "{year}");
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn czsos_structure_workbook_and_life_expectancy_are_read() {
    let czso = |file: &str| published(&format!("as-published/czso/{file}"));
    let areas = format!("{{ path = {}, filter = {{ okres_text = 'Benešov' }} }}", czso("struktura_uzemi_cr.csv"));
    let mapping =
        "header = [4, 6], columns = { area = 'obce', m = 'E', f = 'F' }, fixed = { year = 2020 }, other_areas = 'skip'";
    let population = format!(
        "[{{ path = {}, other_areas = 'skip' }}, {{ path = {}, {mapping} }}]",
        published("czechia/population_districts_2020.csv"),
        czso("population_2020.xlsx")
    );
    let sandbox = run(
        "end_year = 2025",
        &format!(
            "areas = {areas}\npopulation = {population}\nlife_expectancy = {}\nwindow = [2018, 2019]",
            czso("130140-19data080519.csv")
        ),
    );
    assert_eq!(sandbox.indicator("529303", 2020, "population"), 16_758.0);
    assert!(sandbox.warnings("parts_differ").is_empty());
    assert_near(sandbox.indicator("CZ0201", 2020, "e0_male"), 75.44, 0.005);
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_hmds_files_and_eurostats_births_are_read() {
    let [areas, population] = ["areas", "population"].map(|name| published(&format!("czechia-national/{name}.csv")));
    let file = |name: &str| published(&format!("as-published/{name}"));
    let national =
        |more: String| run("", &format!("areas = {areas}\npopulation = {population}\nwindow = [2019, 2019]\n{more}"));
    let counts = national(format!(
        "deaths = {}\nexposure = {}\nbirths = {}",
        file("hmd/CZE.Deaths_1x1.txt"),
        file("hmd/CZE.Exposures_1x1.txt"),
        file("eurostat/estat_demo_fordagec_defaultview_filtered_en.csv.gz")
    ));
    let tables = national(format!(
        "life_table = [{}, {}]\nfertility_rates = {}",
        file("hmd/CZE.mltper_5x1.txt"),
        file("hmd/CZE.fltper_5x1.txt"),
        file("eurostat/estat_demo_frate.tsv")
    ));
    assert_eq!(counts.indicator("CZ", 2020, "births_per_year"), 112_231.0);
    for sandbox in [counts, tables] {
        assert_near(sandbox.indicator("CZ", 2020, "e0_male"), 76.34, 0.1);
        assert_near(sandbox.indicator("CZ", 2020, "tfr"), 1.71, 0.02);
    }
}
