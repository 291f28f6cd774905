//! The diagrams behind the two typologies.

use geo::{Coord, Polygon};

use super::key;
use super::labels::Labeller;
use crate::error::{Error, Result};
use crate::model::area::AreaId;
use crate::model::indicator::Column;
use crate::output::breaks::ticks;
use crate::output::language::Phrase;
use crate::output::legend::Legend;
use crate::output::svg::{Drawing, Figure, INK, MUTED, Type, WIDTH};
use crate::output::view::View;
use crate::output::wording::{OSSAN, WEBB};

const GRID: &str = "#d5d9dd";
const TINT: f64 = 0.3;
/// The areas furthest from the centre are named.
const NAMED: usize = 14;

pub struct Diagram<'a> {
    pub view: &'a View<'a>,
    pub areas: &'a [AreaId],
    /// Of `ossan_sector` or `webb_type`.
    pub column: Column,
    pub legend: Legend,
}

impl Diagram<'_> {
    pub fn draw(&self, title: &str, subtitle: &str, notes: &[Phrase]) -> Result<Drawing> {
        let mut figure = Figure::new(title, subtitle);
        key::draw(&mut figure, &self.legend, self.view.language, false);
        match self.view.results.table.indicators[self.column.indicator].key.as_str() {
            "ossan_sector" => self.triangle(&mut figure)?,
            "webb_type" => self.cross(&mut figure)?,
            other => {
                return Err(Error::new(format!("`{other}` has no diagram"))
                    .with_help("`ossan_sector` and `webb_type` have one."));
            }
        }
        let source = self.view.source_line();
        Ok(figure
            .finish(&notes.iter().chain([&source]).map(|note| note.of(self.view.language).into()).collect::<Vec<_>>()))
    }

    /// The areas that have all of these indicators.
    fn values<const N: usize>(&self, areas: &[AreaId], keys: [&str; N]) -> Result<Vec<(AreaId, [f64; N])>> {
        let table = &self.view.results.table;
        let positions = keys.iter().map(|key| table.position(key)).collect::<Result<Vec<_>>>()?;
        let of_area = |&id: &AreaId| {
            let values: Option<Vec<f64>> = positions
                .iter()
                .map(|&indicator| self.view.results.get(id, Column { indicator, ..self.column }))
                .collect();
            Some((id, values?.try_into().ok()?))
        };
        Ok(areas.iter().filter_map(of_area).collect())
    }

    fn plot(&self, figure: &mut Figure, mut dots: Vec<(AreaId, (f64, f64))>, centre: (f64, f64)) {
        let radius = if dots.len() > 500 { 2.0 } else { 4.5 };
        let name = |id: AreaId| self.view.hierarchy()[id].name.as_str();
        for &(id, at) in &dots {
            figure.dot(at, radius, self.legend.colour(self.view.results.get(id, self.column)), INK, name(id));
        }
        let distance = |dot: &(AreaId, (f64, f64))| (dot.1.0 - centre.0).hypot(dot.1.1 - centre.1);
        dots.sort_by(|a, b| distance(b).total_cmp(&distance(a)));
        let mut labeller = Labeller::default();
        dots.iter().for_each(|&(_, at)| labeller.keep_clear(at, radius / 2.0));
        dots.iter().take(NAMED).for_each(|&(id, at)| labeller.add(figure, at, radius, name(id)));
    }

    /// The part of the full triangle that holds the areas. Each share grows toward its own corner.
    fn triangle(&self, figure: &mut Figure) -> Result<()> {
        const KEYS: [&str; 3] = ["share_0_19", "share_20_64", "share_65_plus"];
        const SIDE: f64 = 700.0;
        let (language, points) = (self.view.language, self.values(self.areas, KEYS)?);
        let Some(&(root, nation)) = self.values(&[self.view.hierarchy().root_of(self.areas[0])], KEYS)?.first() else {
            return Ok(());
        };
        let floors = [0, 1, 2].map(|group| {
            (points.iter().map(|point| point.1[group]).fold(nation[group], f64::min) - 0.4).floor().max(0.0)
        });
        let span = 100.0 - floors.iter().sum::<f64>();
        let (top, height) = (figure.y + 34.0, SIDE * 0.75f64.sqrt());
        let corners = [((WIDTH - SIDE) / 2.0, top + height), (WIDTH / 2.0, top), ((WIDTH + SIDE) / 2.0, top + height)]
            .map(Coord::from);
        let place = |shares: [f64; 3]| {
            (0..3)
                .map(|group| corners[group] * ((shares[group] - floors[group]) / span))
                .fold(Coord::zero(), |sum, part| sum + part)
                .x_y()
        };
        // Where the line of one share meets the side on which another is at its floor.
        let edge = |group: usize, share: f64, at_floor: usize| {
            let mut shares = floors;
            shares[group] = share;
            shares[3 - group - at_floor] += span - (share - floors[group]);
            place(shares)
        };

        let triangle = Polygon::new(corners.to_vec().into(), Vec::new());
        let directions = [
            [2.0, -1.0, -1.0],
            [1.0, 1.0, -2.0],
            [-1.0, 2.0, -1.0],
            [-2.0, 1.0, 1.0],
            [-1.0, -1.0, 2.0],
            [1.0, -2.0, 1.0],
        ];
        for (sector, category) in OSSAN.iter().enumerate() {
            // A sector's sides lie half-way between its own direction and its neighbours'.
            let far = |other: usize| {
                place(
                    [0, 1, 2]
                        .map(|group| nation[group] + span * (directions[sector][group] + directions[other % 6][group])),
                )
            };
            let wedge = Polygon::new(vec![place(nation), far(sector + 5), far(sector + 1)].into(), Vec::new());
            for piece in geo::BooleanOps::intersection(&wedge, &triangle) {
                figure.polygon(&piece.exterior().coords().map(Coord::x_y).collect::<Vec<_>>(), category.colour, TINT);
            }
        }
        for (group, (anchor, dx, dy)) in
            [("middle", 0.0, 18.0), ("end", -8.0, 4.0), ("start", 8.0, 4.0)].into_iter().enumerate()
        {
            let (labelled, other) = ((group + 1) % 3, (group + 2) % 3);
            for share in ticks(floors[group] + 1e-6, floors[group] + span - 1e-6, 9) {
                let (x, y) = edge(group, share, labelled);
                figure.line(&[(x, y), edge(group, share, other)], GRID, 0.7);
                figure.text(x + dx, y + dy, &language.short(share), Type::SMALL.anchored(anchor));
            }
            figure.line(&[edge(group, nation[group], labelled), edge(group, nation[group], other)], INK, 1.0);
        }
        figure.line(&[corners[0], corners[1], corners[2], corners[0]].map(|corner| corner.x_y()), MUTED, 1.0);
        let axis = |ages: &str| format!("{} {ages}, %", language.pick("aged", "věk"));
        figure.text(
            WIDTH / 2.0,
            top + height + 42.0,
            &axis("0–19"),
            Type { bold: true, ..Type::BODY }.anchored("middle"),
        );
        figure.text(
            WIDTH / 2.0 - SIDE / 4.0 - 44.0,
            top + height / 2.0,
            &axis("20–64"),
            Type { bold: true, ..Type::BODY }.anchored("end"),
        );
        figure.text(
            WIDTH / 2.0 + SIDE / 4.0 + 44.0,
            top + height / 2.0,
            &axis("65+"),
            Type { bold: true, ..Type::BODY },
        );
        self.plot(figure, points.iter().map(|&(id, shares)| (id, place(shares))).collect(), place(nation));
        figure.y = top + height + 50.0;
        let shares = nation.map(|share| language.number(share, 1)).join(" : ");
        figure.paragraph(
            &format!(
                "{} {} ({shares}).",
                language.pick("The lines cross at", "Čáry se protínají v bodě území"),
                self.view.hierarchy()[root].name
            ),
            Type::SMALL,
        );
        Ok(())
    }

    /// Net migration across and natural change up, on one scale, so that the diagonals are where they are equal.
    fn cross(&self, figure: &mut Figure) -> Result<()> {
        const HALF: f64 = 310.0;
        let (language, points) =
            (self.view.language, self.values(self.areas, ["net_migration_rate", "natural_change_rate"])?);
        let reach = 1.15 * points.iter().flat_map(|point| point.1).map(f64::abs).fold(0.1, f64::max);
        let centre = (WIDTH / 2.0, figure.y + 16.0 + HALF);
        let place = |x: f64, y: f64| (centre.0 + HALF * x, centre.1 - HALF * y);
        let rim =
            [(-1.0, 1.0), (0.0, 1.0), (1.0, 1.0), (1.0, 0.0), (1.0, -1.0), (0.0, -1.0), (-1.0, -1.0), (-1.0, 0.0)];
        for (index, category) in WEBB.iter().enumerate() {
            let (from, to) = (rim[index], rim[(index + 1) % 8]);
            figure.polygon(&[centre, place(from.0, from.1), place(to.0, to.1)], category.colour, TINT);
            figure.line(&[centre, place(from.0, from.1)], if index % 2 == 1 { INK } else { "white" }, 1.0);
            let (x, y) = place(0.46 * (from.0 + to.0), 0.46 * (from.1 + to.1));
            figure.text(x, y + 7.0, category.code, Type { size: 20.0, bold: true, ..Type::SMALL }.anchored("middle"));
        }
        for rate in ticks(-reach, reach, 11) {
            let (x, y) = place(rate / reach, rate / reach);
            figure.line(&[(x, centre.1 + HALF), (x, centre.1 + HALF + 5.0)], MUTED, 0.8);
            figure.line(&[(centre.0 - HALF, y), (centre.0 - HALF - 5.0, y)], MUTED, 0.8);
            figure.text(x, centre.1 + HALF + 19.0, &language.short(rate), Type::SMALL.anchored("middle"));
            figure.text(centre.0 - HALF - 9.0, y + 4.0, &language.short(rate), Type::SMALL.anchored("end"));
        }
        let bold = Type { bold: true, ..Type::BODY }.anchored("middle");
        figure.text(
            centre.0,
            centre.1 + HALF + 42.0,
            language.pick("Net migration per 1,000 people a year", "Saldo migrace na 1 000 obyvatel za rok"),
            bold,
        );
        figure.markup(&format!(r#"<g transform="translate({} {}) rotate(-90)">"#, centre.0 - HALF - 48.0, centre.1));
        figure.text(
            0.0,
            0.0,
            language.pick("Natural change per 1,000 people a year", "Přirozený přírůstek na 1 000 obyvatel za rok"),
            bold,
        );
        figure.markup("</g>");
        self.plot(
            figure,
            points.iter().map(|&(id, [migration, natural])| (id, place(migration / reach, natural / reach))).collect(),
            centre,
        );
        figure.y = centre.1 + HALF + 50.0;
        Ok(())
    }
}
