//! `kohorta zones`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::console;
use super::progress::Bar;
use crate::analysis::Delimitations;
use crate::error::{Error, Location, Result};
use crate::input::{TableSource, period};
use crate::model::area::AreaId;
use crate::model::evidence::{Moves, TableKind};
use crate::model::grid::Period;
use crate::model::zones::Thresholds;
use crate::output::{Folder, View};
use crate::project::Project;
use crate::text::{count_of, some_of};

/// The towns that the paper does not count as cores.
const PAPERS_EXCEPTIONS: [&str; 5] = ["Říčany", "Brandýs nad Labem-Stará Boleslav", "Čelákovice", "Milovice", "Kuřim"];

#[derive(clap::Args)]
pub struct Zones {
    /// The project file, or its folder. It gives the municipalities, their populations and their `completions`
    project: PathBuf,
    /// A table of origin, destination, year and value
    #[arg(long, value_name = "FILE")]
    moves: PathBuf,
    /// Periods such as 1997-2008,2009-2016. Zone 4 needs an earlier one [default: all years of the moves]
    #[arg(long, value_delimiter = ',', value_parser = years)]
    years: Vec<Period>,
    /// The fewest people of a core
    #[arg(long, default_value = "10000", value_name = "PEOPLE", value_parser = figures::<1>)]
    core: [f64; 1],
    /// The least percentage of a suburb's in-migrants from one core, and from two or three
    #[arg(long, default_value = "30,40", value_name = "ONE,SEVERAL", value_parser = figures::<2>)]
    from_cores: [f64; 2],
    /// The fewest completions a year per 1,000 people in zones 1 and 2
    #[arg(long, default_value = "10,5", value_name = "FIRST,SECOND", value_parser = figures::<2>)]
    intensity: [f64; 2],
    /// The fewest completions in a period in zones 1 to 3 [default: 50,30,20 in twelve years, and in proportion]
    #[arg(long, value_name = "FIRST,SECOND,THIRD", value_parser = figures::<3>)]
    completions: Option<[f64; 3]>,
    /// Large towns that are no cores, by name or code; give no value for none [default: the paper's five, where present]
    #[arg(long, value_delimiter = ',', num_args = 0.., value_name = "AREAS")]
    not_cores: Option<Vec<String>>,
    /// The folder for the tables and the map
    #[arg(long, default_value = "out", value_name = "DIR")]
    out: PathBuf,
}

fn years(text: &str) -> std::result::Result<Period, String> {
    period(text, TableKind::Migration).map_err(|error| error.message().to_owned())
}

fn figures<const N: usize>(text: &str) -> std::result::Result<[f64; N], String> {
    let figure = |text: &str| text.trim().parse().ok().filter(|figure: &f64| figure.is_finite() && *figure >= 0.0);
    let all: Option<Vec<f64>> = text.split(',').map(figure).collect();
    all.and_then(|all| all.try_into().ok())
        .ok_or_else(|| format!("give {} of zero or more, separated by commas", count_of(N, "number")))
}

impl Zones {
    pub fn execute(self) -> Result<()> {
        let project = Project::load(&self.project)?;
        let path = std::path::absolute(&self.moves).map_err(|cause| Error::cannot("read", &self.moves, cause))?;
        let tables = project.side_tables(Vec::new());
        let moves = tables.moves(&[TableSource::plain(path.to_string_lossy(), Location::in_file("--moves"))])?;
        let warnings = [project.warnings(), tables.finish().warnings].concat();
        let [core_population] = self.core;
        let [from_one_core, from_several_cores] = self.from_cores;
        let not_cores = self.exceptions(&project)?;
        let thresholds = Thresholds {
            core_population,
            from_one_core,
            from_several_cores,
            intensities: self.intensity,
            completions: self.completions,
            not_cores,
        };
        let delimitations = Delimitations::new(&project, &moves, &self.periods(&moves)?, &thresholds)?;
        let folder = Folder::stage(&self.out, "zones")?;
        let mut text = console::columns(&delimitations.write_tables(&project.areas, &folder)?) + "\n";
        if !thresholds.not_cores.is_empty() {
            text += &format!(
                "Note: not counted as cores: {}.\n",
                some_of(thresholds.not_cores.iter().map(|&id| &project.areas[id]))
            );
        }
        if project.planning.completions.is_none() {
            text += "Note: the project has no `completions`, so suburbs are told by their in-migrants alone, and are not graded.\n";
        }
        if project.geography.is_some() {
            delimitations.write_map(&View::new(&Bar::default().run(project)?, None, true)?, &thresholds, &folder)?;
        }
        let files = count_of(folder.commit()?.len(), "file");
        console::warn(&warnings);
        console::print(&format!("{text}Wrote {files} to {}\n", self.out.join("zones").display()))
    }

    fn periods(&self, moves: &Moves) -> Result<Vec<Period>> {
        let mut periods = self.years.clone();
        periods.sort_by_key(|period| (period.last, period.first));
        periods.dedup();
        let spans = moves.values().flatten().map(|it| it.period);
        let all = spans.reduce(|all, it| Period { first: all.first.min(it.first), last: all.last.max(it.last) });
        let all = all.ok_or_else(|| {
            Location::in_file(self.moves.to_string_lossy()).error("the table has no moves between the areas")
        })?;
        Ok(if periods.is_empty() { vec![all] } else { periods })
    }

    fn exceptions(&self, project: &Project) -> Result<BTreeSet<AreaId>> {
        let areas = &project.areas;
        let Some(named) = &self.not_cores else {
            let is_large = |id: AreaId| {
                project.tables[TableKind::Population].of(id).iter().any(|it| it.breakdown.total() >= self.core[0])
            };
            return Ok(areas
                .counted_leaves()
                .filter(|&id| PAPERS_EXCEPTIONS.contains(&areas[id].name.as_str()) && is_large(id))
                .collect());
        };
        named.iter().map(|name| Ok(areas.find(name)?.0)).collect()
    }
}
