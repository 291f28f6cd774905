//! Population groups need no more than a projector each.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::projector::Projector;
use crate::error::Location;
use crate::model::area::{AreaRecord, Hierarchy, PerArea};
use crate::model::assumption::migration::BaseCounts;
use crate::model::assumption::{Ground, RECOMMENDED, Scenario};
use crate::model::estimate::estimate;
use crate::model::evidence::{Breakdown, Flow, Inputs, Observation, Observations, TableKind, Tables};
use crate::model::grid::{AgeGrid, BySexAge, Period, Timeline};
use crate::model::scenario::{Assumption, ByArea, Smoothing};

const TIMELINE: Timeline =
    Timeline { window: Period { first: 2015, last: 2019 }, base_year: 2020, end_year: 2040, step: 5, reported_step: 5 };

fn one_town() -> Hierarchy {
    let (code, location) = (String::from("town"), Location::in_file("test"));
    let level = code.clone();
    let town = AreaRecord { name: code.clone(), code, level, parent: None, aliases: vec![], partial: false, location };
    Hierarchy::build(vec![town]).unwrap()
}

fn tables(areas: &Hierarchy, people_in_each_cell: f64) -> Tables {
    let counts = BySexAge::from_fn(AgeGrid::full(5), |_, _| people_in_each_cell);
    let breakdown = Breakdown::from_counts(&counts, Location::in_file("test"));
    let population = Observation { period: Period::of_year(2020), flow: Flow::Net, breakdown };
    let rows = |kind| if kind == TableKind::Population { vec![population.clone()] } else { Vec::new() };
    Tables::new(|kind| Observations::new(kind, PerArea::new(areas, |_| rows(kind))), BTreeSet::new())
}

#[test]
fn two_groups_with_equal_rates_and_a_transition_add_up_to_the_whole() {
    let areas = one_town();
    let town = areas.require("town").unwrap();
    let closed = Scenario {
        migration: ByArea::everywhere(Assumption::named(Arc::new(BaseCounts::None), Smoothing::AsObserved)),
        ..RECOMMENDED.clone()
    };
    let tables = [800.0, 200.0, 1000.0].map(|people| tables(&areas, people));
    let inputs = tables.each_ref().map(|tables| Inputs {
        areas: &areas,
        neighbours: None,
        tables,
        timeline: TIMELINE,
        open_age: None,
        country: None,
        male_share_of_births: 0.5,
    });
    let bases = inputs.map(|inputs| estimate(inputs, &mut Vec::new()).unwrap());
    let is_projected = closed.projected_areas(&areas);
    let mut projectors = [0, 1, 2].map(|group| {
        let ground = Ground { inputs: inputs[group], base: &bases[group], is_projected: &is_projected };
        Projector::new(ground, &closed, &mut Vec::new()).unwrap()
    });

    for (step, period) in TIMELINE.steps().enumerate() {
        let [mut citizens, mut foreigners, whole] = projectors.each_ref().map(|it| it.draft(step, period));
        let naturalised = foreigners.ends[town].as_ref().unwrap().scaled(0.5);
        foreigners.ends[town].as_mut().unwrap().add_scaled(&naturalised, -1.0);
        citizens.ends[town].as_mut().unwrap().add(&naturalised);
        for (projector, draft) in projectors.iter_mut().zip([citizens, foreigners, whole]) {
            projector.finish(draft, &mut Vec::new());
        }
    }

    let [citizens, foreigners, whole] = projectors.map(|it| it.into_projection()[town][4].population.total());
    assert!((citizens + foreigners - whole).abs() < 1e-6);
    assert!((foreigners / whole - 0.2 / 16.0).abs() < 1e-9);
}
