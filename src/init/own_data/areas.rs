//! The project's areas and boundaries: as they are given, or else guessed.

use super::builder::Builder;
use super::given::{Given, table_source};
use super::outline::Outline;
use super::tree::AREAS_FILE;
use super::writing::{comment, quoted};
use crate::error::{Error, Location, Result};
use crate::gis::{BoundarySource, Geography, attributes};
use crate::input::{Diagnostics, Role, SOME_YEAR, TableSource, read_areas};
use crate::model::area::Hierarchy;
use crate::model::evidence::{Breakdown, TableKind};
use crate::notice::Notice;
use crate::project::PROJECT_FILE;
use crate::text::some_of;
use crate::warning::Warning;

pub struct Areas {
    pub areas: Hierarchy,
    /// These two are text for the project file.
    pub comments: String,
    pub boundaries: String,
}

impl Builder<'_> {
    pub fn areas(&mut self, given: &Given) -> Result<Areas> {
        if let Some(path) = &given.areas {
            return Ok(Areas {
                areas: self.read_areas(path)?,
                comments: comment("This table has the columns code, name, parent and level."),
                boundaries: given.boundaries.iter().map(|path| matched_when_run(path)).collect(),
            });
        }
        let populations =
            given.tables.iter().filter(|(_, sketch)| sketch.counts_people() && !sketch.areas.rows.is_empty());
        let (source, sketch) = populations.max_by_key(|(_, sketch)| sketch.areas.rows.len()).ok_or_else(|| {
            Error::new("no column of areas was found in the population")
                .with_help("title it `area`, or add a table of areas with code, name, parent and level.")
        })?;
        let mut outline = Outline::flat(&sketch.areas, &source.path);
        self.count_people(&mut outline, source)?;
        outline.leave_out_parts();
        outline.nest();
        let mut boundaries = String::new();
        for path in &given.boundaries {
            boundaries += &self.add_boundaries(&mut outline, path, given.boundaries.len() == 1)?;
        }
        let suspects = outline.tree.suspect_sums();
        if !suspects.is_empty() {
            self.ask_to_check(&mut outline, Notice::SuspectSum { file: source.path.clone(), area: some_of(suspects) });
        }
        if let Some(own) = outline.matched(&sketch.areas) {
            outline.group_by_fields(&own, &[], &source.path);
        }
        outline.group_by_codes();
        outline.add_top();
        outline.tree.write(self.folder)?;
        let comments = outline.guesses.iter().map(|guess| comment(guess)).collect();
        Ok(Areas { areas: self.read_areas(AREAS_FILE)?, comments, boundaries })
    }

    fn read_areas(&mut self, path: &str) -> Result<Hierarchy> {
        read_areas(&[table_source(path)], &mut self.files, &mut Diagnostics::default())
    }

    fn ask_to_check(&mut self, outline: &mut Outline, notice: Notice) {
        let warning = Warning::new(notice);
        outline.guesses.push(format!("CHECK: {warning}."));
        self.warnings.push(warning);
    }

    /// Returns its text. A project's only boundaries also tell which of a table's areas are meant.
    fn add_boundaries(&mut self, outline: &mut Outline, path: &str, are_only: bool) -> Result<String> {
        let source = BoundarySource::plain(path, Location::in_file(PROJECT_FILE));
        let (fields, places) =
            attributes(&source, &mut self.files).map_err(|error| error.at(&Location::in_file(path)))?;
        let Some(matched) = outline.matched(&fields) else {
            // A run also knows padded and Czech codes.
            outline.tree.write(self.folder)?;
            let areas = self.read_areas(AREAS_FILE)?;
            if Geography::read(&[source], &areas, &mut self.files, &mut Vec::new()).is_ok() {
                return Ok(matched_when_run(path));
            }
            self.warnings.push(Warning::new(Notice::NoFieldMatches { file: path.into() }));
            return Ok(format!(
                "\n# None of its fields has the areas' codes or names.\n# [[boundaries]]\n# path = {}\n",
                quoted(path)
            ));
        };
        if are_only {
            outline.limit_to(&matched, path);
        }
        outline.group_by_fields(&matched, &places, path);
        let (what, names) = if matched.by_name { ("names", "match_names = true\n") } else { ("codes", "") };
        let (path, key) = (quoted(path), quoted(matched.key.title()));
        Ok(format!(
            "\n# This field has most of the areas' {what}.\n[[boundaries]]\npath = {path}\nkey = {key}\n{names}"
        ))
    }

    /// In the latest year. Areas that have nobody's figure then no longer exist.
    fn count_people(&mut self, outline: &mut Outline, source: &TableSource) -> Result<()> {
        let areas = outline.tree.hierarchy()?;
        let mut undated = source.clone();
        undated.mapping.otherwise.push((Role::Year, SOME_YEAR.into()));
        let mut attempts =
            [source, &undated].into_iter().map(|source| self.read(TableKind::Population, source, &areas));
        let readable = attempts.find(|(_, diagnostics)| diagnostics.errors.is_empty());
        let Some((table, latest)) = readable.and_then(|(table, _)| Some((table.clone(), table.span()?.last))) else {
            self.ask_to_check(outline, Notice::SumsNotSought { file: source.path.clone() });
            return Ok(());
        };
        for id in areas.ids() {
            let rows = table.of(id).iter().find(|it| it.period.last == latest).map(|it| &it.breakdown);
            let node = &mut outline.tree.0[&areas[id].code];
            node.people = rows.map(Breakdown::total);
            let earlier = table.of(id).iter().find(|it| it.period.last == latest - 1);
            node.earlier_people = earlier.map(|it| it.breakdown.total());
            node.some_people = rows.and_then(Breakdown::totals_by_sex).map_or(0.0, |totals| totals.male);
        }
        let gone: Vec<String> =
            outline.tree.0.iter().filter(|(_, node)| node.people.is_none()).map(|(code, _)| code.clone()).collect();
        if !gone.is_empty() {
            outline.tree.0.retain(|_, node| node.people.is_some());
            outline.guesses.push(format!("Left out, since they have no population in {latest}: {}. A table of `changes` can give their history to today's areas.", some_of(gone)));
        }
        Ok(())
    }
}

fn matched_when_run(path: &str) -> String {
    format!("\n# The field with the codes is found by matching.\n[[boundaries]]\npath = {}\n", quoted(path))
}
