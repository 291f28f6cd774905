//! The shapes of a project's areas, from all its boundary files.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use geo::{Area as _, Centroid, Coord, Geometry, MultiPoint, MultiPolygon, Point};
use serde::Serialize;

use super::antimeridian::longitude_near;
use super::dissolve::sliver_width;
use super::features::{in_wgs84, outline, warn_of_idle_keys};
use super::join::join;
use super::neighbours::neighbours;
use super::raw::RawShape;
use super::read::read;
use super::source::BoundarySource;
use super::surface_area;
use super::tiny_areas::TinyAreas;
use crate::error::{Location, Result};
use crate::input::Files;
use crate::model::area::{Area, AreaId, Hierarchy, Neighbours, PerArea};
use crate::notice::{Idle, Notice};
use crate::parallel;
use crate::warning::Warning;

/// In WGS 84.
#[derive(Debug, Clone, Default)]
pub struct Shapes {
    pub outline: Option<MultiPolygon>,
    pub point: Option<Point>,
}

impl Shapes {
    /// The outline, or else the point.
    pub fn geometry(&self) -> Option<Geometry> {
        self.outline.clone().map(Geometry::MultiPolygon).or(self.point.map(Geometry::Point))
    }

    /// Of an outline's largest part, since a far island would draw the centre of all out to sea.
    fn centre(&self) -> Option<Point> {
        let parts = self.outline.iter().flatten().map(|part| (part.unsigned_area(), part));
        parts.max_by(|a, b| a.0.total_cmp(&b.0)).and_then(|(_, part)| part.centroid()).or(self.point)
    }
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct JoinRecord {
    files: Vec<FileRecord>,
    areas_without_shape: Vec<String>,
}

#[derive(Debug, Clone, Serialize)]
struct FileRecord {
    path: String,
    key: String,
    crs: String,
    areas: usize,
    shapes_without_area: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Geography {
    given: PerArea<Shapes>,
    /// Dissolving is slow and tables do not need it.
    dissolved: OnceLock<PerArea<Shapes>>,
    /// None where the area, or any part of it, has no outline.
    pub square_km: PerArea<Option<f64>>,
    pub neighbours: Neighbours,
    pub joins: JoinRecord,
    pub credits: Vec<String>,
}

impl Geography {
    pub fn read(
        sources: &[BoundarySource],
        areas: &Hierarchy,
        files: &mut Files,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let (mut given, mut joins) = (PerArea::new(areas, |_| Shapes::default()), JoinRecord::default());
        for source in sources {
            let (shapes, record) = read_file(source, areas, files, warnings)
                .map_err(|error| error.at(&Location::in_file(&source.path)))?;
            for (id, Shapes { outline, point }) in shapes {
                if outline.is_some() && given[id].outline.is_some() {
                    let notice = Notice::ShapeTwice { file: source.path.clone(), area: areas[id].label() };
                    warnings.push(Warning::new(notice).about(&areas[id].code));
                }
                given[id] = Shapes { outline: given[id].outline.take().or(outline), point: given[id].point.or(point) };
            }
            joins.files.push(record);
        }
        let own_km = PerArea::in_parallel(areas, |id| given[id].outline.as_ref().map(surface_area::square_km));
        let square_km = PerArea::bottom_up(areas, |id, parts: Vec<&Option<f64>>| {
            parts.iter().copied().copied().sum::<Option<f64>>().filter(|_| !parts.is_empty()).or(own_km[id])
        });
        joins.areas_without_shape = report_missing(areas, &given, &square_km, warnings);
        let mut credits: Vec<String> = sources.iter().filter_map(|source| source.credit.clone()).collect();
        credits.dedup();
        let neighbours = neighbours(areas, |id| given[id].centre());
        Ok(Self { given, dissolved: OnceLock::new(), square_km, neighbours, joins, credits })
    }

    pub fn given(&self, id: AreaId) -> &Shapes {
        &self.given[id]
    }

    /// For those that were added to the areas since. The ones without an outline of their own get it from their members.
    pub fn add_catchments(&mut self, areas: &Hierarchy, mut outlines: BTreeMap<AreaId, MultiPolygon>) {
        self.given =
            self.given.clone().with_catchments(areas, |id, _| Shapes { outline: outlines.remove(&id), point: None });
        self.square_km = self.square_km.clone().with_catchments(areas, |id, all| {
            areas[id].members.iter().map(|member| Some(member.share * all[member.id]?)).sum()
        });
    }

    /// With an outline for every area above those that have one.
    pub fn shapes(&self, areas: &Hierarchy) -> &PerArea<Shapes> {
        if let Some(shapes) = self.dissolved.get() {
            return shapes;
        }
        let width = sliver_width(self.given.values().filter_map(|shapes| shapes.outline.as_ref()));
        let tiny = TinyAreas::among(areas.counted_leaves().filter_map(|id| self.given[id].outline.as_ref()), width);
        let mut shapes = self.given.clone();
        let ids: Vec<AreaId> = areas.ids().rev().collect();
        for same_depth in ids.chunk_by(|&a, &b| areas.lineage(a).count() == areas.lineage(b).count()) {
            let from_parts = |&id: &AreaId| {
                let parts: Vec<_> = areas[id].parts.iter().filter_map(|&part| shapes[part].outline.as_ref()).collect();
                (shapes[id].outline.is_none() && !parts.is_empty()).then(|| (id, tiny.dissolve(&parts)))
            };
            for (id, outline) in parallel::map(same_depth, from_parts).into_iter().flatten() {
                shapes[id].outline = Some(outline);
            }
        }
        let holders = largest_holders(areas);
        for id in areas.catchments().filter(|&id| self.given[id].outline.is_none()) {
            let members = || areas[id].members.iter().map(|member| member.id);
            let held = members().filter(|&member| holders[&(areas[id].level.as_str(), member)] == id);
            let parts: Vec<_> = held.filter_map(|member| shapes[member].outline.as_ref()).collect();
            shapes[id] = match parts[..] {
                [] => Shapes { outline: None, point: members().find_map(|member| shapes[member].centre()) },
                _ => Shapes { outline: Some(tiny.dissolve(&parts)), point: None },
            };
        }
        self.dissolved.get_or_init(|| shapes)
    }
}

/// By level and area. A table does not say where a divided area's pieces lie, so it is drawn with the catchment that has most of it.
fn largest_holders(areas: &Hierarchy) -> BTreeMap<(&str, AreaId), AreaId> {
    let mut pieces: Vec<_> =
        areas.catchments().flat_map(|id| areas[id].members.iter().map(move |member| (id, member))).collect();
    pieces.sort_by(|(_, one), (_, other)| one.share.total_cmp(&other.share));
    pieces.into_iter().map(|(id, member)| ((areas[id].level.as_str(), member.id), id)).collect()
}

fn read_file(
    source: &BoundarySource,
    areas: &Hierarchy,
    files: &mut Files,
    warnings: &mut Vec<Warning>,
) -> Result<(Vec<(AreaId, Shapes)>, FileRecord)> {
    let layer = read(source, areas, files)?;
    warn_of_idle_keys(source, &layer, warnings);
    let join = join(&layer.features, source, areas)?;
    for (label, (_, location)) in &source.labels {
        if layer.features.iter().all(|feature| feature.property(&join.key) != Some(label)) {
            let (location, key) = (location.clone(), format!("labels.{label}"));
            warnings.push(Warning::new(Notice::UnusedKey { location, key, why: Idle::NoSuchLabel }));
        }
    }
    let (mut matched, mut unmatched) = (Vec::new(), Vec::new());
    for (number, (feature, area)) in (1..).zip(layer.features.into_iter().zip(&join.areas)) {
        match area {
            Some(area) => matched.push((*area, feature.shape)),
            None => {
                unmatched.push(feature.property(&join.key).map_or_else(|| format!("feature {number}"), str::to_owned))
            }
        }
    }
    let crs = in_wgs84(&mut matched, source, layer.crs.as_deref(), warnings)?;
    let file = || source.path.clone();
    let notices = [
        join.doubtful.then(|| Notice::DoubtfulKey { file: file(), key: join.key.clone() }),
        (!unmatched.is_empty()).then(|| Notice::ShapesWithoutArea { file: file(), shapes: unmatched.clone() }),
    ];
    warnings.extend(notices.into_iter().flatten().map(Warning::new));
    let shapes = merged(matched);
    Ok((
        shapes,
        FileRecord {
            path: source.path.clone(),
            key: join.key,
            crs: crs.name.clone(),
            areas: distinct(&join.areas),
            shapes_without_area: unmatched,
        },
    ))
}

fn distinct(areas: &[Option<AreaId>]) -> usize {
    areas.iter().flatten().collect::<std::collections::HashSet<_>>().len()
}

/// Several features with one code are one area.
fn merged(features: Vec<(AreaId, RawShape)>) -> Vec<(AreaId, Shapes)> {
    let outlines: Vec<MultiPolygon> = parallel::map(&features, |(_, shape)| outline(shape));
    let width = sliver_width(&outlines);
    let mut by_area: BTreeMap<AreaId, (Vec<&MultiPolygon>, Vec<Coord>)> = BTreeMap::new();
    for ((id, shape), outline) in features.iter().zip(&outlines) {
        let (outlines, points) = by_area.entry(*id).or_default();
        outlines.extend(Some(outline).filter(|outline| !outline.0.is_empty()));
        points.extend(shape.points.iter().map(|point| Coord { x: longitude_near(point.x, 0.0), y: point.y }));
    }
    let pieces = by_area.values().map(|(outlines, _)| outlines.iter().copied().flatten());
    let tiny = TinyAreas::among(pieces, width);
    let merge = |(id, (outlines, points)): (AreaId, (Vec<&MultiPolygon>, Vec<Coord>))| {
        (
            id,
            Shapes {
                outline: (!outlines.is_empty()).then(|| tiny.dissolve(&outlines)),
                point: MultiPoint::from(points).centroid(),
            },
        )
    };
    parallel::map_owned(by_area.into_iter().collect(), merge)
}

/// Warns of the areas that have no shape or only part of one, and returns the codes of the first.
fn report_missing(
    areas: &Hierarchy,
    given: &PerArea<Shapes>,
    square_km: &PerArea<Option<f64>>,
    warnings: &mut Vec<Warning>,
) -> Vec<String> {
    let drawn =
        PerArea::bottom_up(areas, |id, parts: Vec<&bool>| given[id].outline.is_some() || parts.contains(&&true));
    let missing: Vec<AreaId> = areas.ids().filter(|&id| !drawn[id] && given[id].point.is_none()).collect();
    for level in areas.levels() {
        let on_level: Vec<_> =
            missing.iter().map(|&id| &areas[id]).filter(|area| area.level == level).map(Area::label).collect();
        if !on_level.is_empty() {
            warnings.push(Warning::new(Notice::AreasWithoutShape { level: level.into(), areas: on_level }));
        }
    }
    let incomplete: Vec<_> =
        areas.ids().filter(|&id| drawn[id] && square_km[id].is_none()).map(|id| areas[id].label()).collect();
    if !incomplete.is_empty() {
        warnings.push(Warning::new(Notice::IncompleteShapes { areas: incomplete }));
    }
    missing.into_iter().map(|id| areas[id].code.clone()).collect()
}
