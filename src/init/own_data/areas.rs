//! Guessing a project's areas, from its population and its boundaries.

use super::builder::Builder;
use super::fields::Column;
use super::given::table_source;
use super::outline::{Matched, Outline};
use super::tree::AREAS_FILE;
use crate::error::{Error, Location, Result};
use crate::gis::{BoundarySource, Geography, attributes, joined_attributes};
use crate::input::{Attributes, Diagnostics, Files, Role, SOME_YEAR, TableSource, read_areas, sketch};
use crate::model::area::Hierarchy;
use crate::model::evidence::{Breakdown, TableKind};
use crate::notice::Notice;
use crate::output::Phrase;
use crate::text::some_of;
use crate::warning::Warning;

pub struct GuessedAreas {
    pub areas: Hierarchy,
    /// The same as CSV.
    pub table: Vec<u8>,
    pub guesses: Vec<Phrase>,
    /// For each boundary file.
    pub joins: Vec<Joined>,
    /// Whether any were left out for lack of a shape.
    pub lacks_unshaped: bool,
}

/// How a boundary file's shapes find their areas.
pub enum Joined {
    By { key: String, by_name: bool },
    WhenRun,
    Never,
}

/// What becomes of the areas that a project's only boundaries have no shape for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unshaped {
    LeftOutIfMany,
    Kept,
}

/// From tables and boundaries that are read with their keys.
pub fn guess_areas(
    populations: &[TableSource],
    boundaries: &[BoundarySource],
    unshaped: Unshaped,
    mut files: Files,
) -> Result<GuessedAreas> {
    let sketches = Error::all(populations.iter().map(|source| sketch(source, &mut files)))?;
    let populations: Vec<_> = populations.iter().zip(sketches.iter().map(|sketch| &sketch.areas)).collect();
    Builder { files, warnings: Vec::new() }.guess_areas(&populations, boundaries, unshaped)
}

impl Builder {
    /// Each population comes with the areas that it lists.
    pub fn guess_areas(
        &mut self,
        populations: &[(&TableSource, &Attributes)],
        boundaries: &[BoundarySource],
        unshaped: Unshaped,
    ) -> Result<GuessedAreas> {
        let longest =
            populations.iter().filter(|(_, list)| !list.rows.is_empty()).max_by_key(|(_, list)| list.rows.len());
        let &(source, list) = longest.ok_or_else(|| {
            Error::new("no column of areas was found in the population")
                .with_help("title it `area`, or add a table of areas with code, name, parent and level.")
        })?;
        let mut outline = Outline::flat(list, &source.path);
        self.count_people(&mut outline, source)?;
        outline.leave_out_parts();
        outline.nest();
        let unshaped = if boundaries.len() == 1 { unshaped } else { Unshaped::Kept };
        let mut joins = Vec::new();
        for source in boundaries {
            joins.push(self.add_boundaries(&mut outline, list, source, unshaped)?);
        }
        let suspects = outline.tree.suspect_sums();
        if !suspects.is_empty() {
            self.ask_to_check(&mut outline, Notice::SuspectSum { file: source.path.clone(), area: some_of(suspects) });
        }
        outline.group_as_listed(list, &source.path);
        outline.add_top();
        for (source, _) in boundaries.iter().zip(&joins).filter(|(_, joined)| matches!(joined, Joined::WhenRun)) {
            self.name_after_shapes(&mut outline, source)?;
        }
        let (areas, table) = (self.read_outline(&outline)?, outline.tree.to_csv());
        Ok(GuessedAreas { areas, table, guesses: outline.guesses, joins, lacks_unshaped: outline.lacks_unshaped })
    }

    pub fn read_areas(&mut self, path: &str) -> Result<Hierarchy> {
        read_areas(&[table_source(path)], &mut self.files, &mut Diagnostics::default())
    }

    /// As a run would read it.
    fn read_outline(&mut self, outline: &Outline) -> Result<Hierarchy> {
        self.files.hold_bytes(AREAS_FILE, outline.tree.to_csv());
        self.read_areas(AREAS_FILE)
    }

    fn ask_to_check(&mut self, outline: &mut Outline, notice: Notice) {
        let warning = Warning::new(notice);
        let Phrase { en, cs } = warning.phrase();
        outline.guesses.push(Phrase::new(format!("CHECK: {en}."), format!("ZKONTROLUJTE: {cs}.")));
        self.warnings.push(warning);
    }

    fn add_boundaries(
        &mut self,
        outline: &mut Outline,
        list: &Attributes,
        source: &BoundarySource,
        unshaped: Unshaped,
    ) -> Result<Joined> {
        let path = &source.path;
        let (fields, places) =
            attributes(source, &mut self.files).map_err(|error| error.at(&Location::in_file(path)))?;
        let Some(matched) = outline.matched(&fields, Some(source)) else {
            // A run also knows padded and Czech codes.
            let areas = self.read_outline(outline)?;
            if Geography::read(std::slice::from_ref(source), &areas, &mut self.files, &mut Vec::new()).is_ok() {
                return Ok(Joined::WhenRun);
            }
            self.warnings.push(Warning::new(Notice::NoFieldMatches { file: path.into() }));
            return Ok(Joined::Never);
        };
        if matched.by_name && self.shapes_of_larger_areas(outline, list, source)? >= matched.count() {
            return Ok(Joined::WhenRun);
        }
        if unshaped == Unshaped::LeftOutIfMany {
            outline.limit_to(&matched, path);
        }
        outline.take_names(&matched);
        outline.group_by_fields(&matched, &places, path);
        Ok(Joined::By { key: matched.key.title().into(), by_name: matched.by_name })
    }

    /// How many match by code. A district often has the name of its town, and is not to be taken for it.
    fn shapes_of_larger_areas(
        &mut self,
        outline: &Outline,
        list: &Attributes,
        source: &BoundarySource,
    ) -> Result<usize> {
        let mut grouped = Outline { tree: outline.tree.clone(), ..Outline::default() };
        grouped.group_as_listed(list, &source.path);
        let areas = self.read_outline(&grouped)?;
        let by_code = BoundarySource { match_names: false, ..source.clone() };
        let (_, join) = joined_attributes(&by_code, &areas, &mut self.files)?;
        Ok(join.iter().flat_map(|join| &join.areas).flatten().filter(|&&id| !areas[id].is_leaf()).count())
    }

    fn name_after_shapes(&mut self, outline: &mut Outline, source: &BoundarySource) -> Result<()> {
        let areas = self.read_outline(outline)?;
        let (fields, Some(join)) = joined_attributes(source, &areas, &mut self.files)? else { return Ok(()) };
        let rows = join.areas.iter().zip(0..).filter_map(|(id, row)| Some((areas[(*id)?].code.clone(), row)));
        if let Some(key) = Column::all(&fields).find(|field| field.title() == join.key) {
            outline.take_names(&Matched { key, by_name: false, rows: rows.collect() });
        }
        Ok(())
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
            outline.guesses.push(Phrase::in_each(|language| {
                let gone = language.some_of(&gone);
                language.pick(
                    format!("Left out, since they have no population in {latest}: {gone}. A table of `changes` can give their history to today's areas."),
                    format!("Vynechána, protože v roce {latest} nemají obyvatelstvo: {gone}. Tabulka `changes` může jejich historii předat dnešním územím."),
                )
            }));
        }
        Ok(())
    }
}
