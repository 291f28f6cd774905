//! Things that a run did or noticed and that its reader should know.

use crate::model::finding::{Assumed, Attempt, Demand, Disuse, Finding, PlanningFinding};
use crate::model::numeric::differ_beyond_rounding;
use crate::notice::Notice;

/// Something that was borrowed, capped or left out, or that looks wrong. Printing it gives its message.
///
/// ```
/// let results = kohorta::Project::load("examples/czech-regions")?.run()?;
/// for warning in results.warnings() {
///     println!("{}: {warning}", warning.kind());
/// }
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Warning {
    kind: &'static str,
    area: Option<String>,
    pub(crate) content: Content,
}

/// How much a [`Warning`] matters. The most serious sorts first.
///
/// ```
/// let results = kohorta::Project::load("examples/czech-regions")?.run()?;
/// for warning in results.warnings().iter().filter(|warning| warning.rank() < kohorta::Rank::Trifle) {
///     println!("{warning}");
/// }
/// # Ok::<(), kohorta::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// The figures may be wrong, or not what was asked for.
    Serious,
    /// Something was modelled, capped or left out, as the method says.
    Notable,
    /// Too small to matter. Only `run.json` lists it.
    Trifle,
}

// No finding holds a NaN.
impl Eq for Warning {}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Content {
    /// About a file or a key.
    Notice(Notice),
    Finding(Finding),
}

impl Warning {
    pub(crate) fn new(notice: Notice) -> Self {
        Self { kind: notice.kind(), area: None, content: Content::Notice(notice) }
    }

    pub(crate) fn of_finding(finding: Finding) -> Self {
        let area = finding.area().map(|area| area.code.clone());
        Self { kind: finding.kind(), area, content: Content::Finding(finding) }
    }

    pub(crate) fn of_findings(findings: Vec<Finding>) -> Vec<Self> {
        findings.into_iter().map(Self::of_finding).collect()
    }

    pub(crate) fn about(mut self, code: &str) -> Self {
        self.area = Some(code.to_owned());
        self
    }

    /// A stable name for this sort of warning, such as `outflow_cut`.
    pub fn kind(&self) -> &str {
        self.kind
    }

    /// How much it matters.
    pub fn rank(&self) -> Rank {
        match &self.content {
            Content::Notice(notice) => rank_of_notice(notice),
            Content::Finding(finding) => rank_of(finding),
        }
    }

    /// The code of the area concerned, if it concerns just one.
    pub fn area(&self) -> Option<&str> {
        self.area.as_deref()
    }
}

/// Of an area's people, over a whole projection.
const TRIFLING_SHARE: f64 = 1e-4;

fn rank_of(finding: &Finding) -> Rank {
    match finding {
        Finding::InPast { finding, .. } => rank_of(finding),
        Finding::OutflowCutSlightly { .. } | Finding::UnusedRows { why: Disuse::OutsideHorizon, .. } => Rank::Trifle,
        Finding::GaveWay { demand: Demand::Migration, .. } => Rank::Notable,
        Finding::OutflowCut { people, population, .. }
            if people.iter().all(|it| it.value < TRIFLING_SHARE * population) =>
        {
            Rank::Trifle
        }
        Finding::BaseDiffersFromParts { own, sum, .. }
        | Finding::GaveWay { attempt: Attempt { wanted: own, reached: sum, .. }, .. }
            if !differ_beyond_rounding(*own, *sum, *own) =>
        {
            Rank::Notable
        }
        Finding::BaseDiffersFromParts { .. }
        | Finding::GaveWay { .. }
        | Finding::OutsideWindow { .. }
        | Finding::UnusedRows { why: Disuse::OtherArea | Disuse::OffStep, .. }
        | Finding::PartsExceedWhole { .. }
        | Finding::StandardMortality { .. }
        | Finding::StandardAges { .. }
        | Finding::StandardFertility { .. }
        | Finding::NoMigration { .. }
        | Finding::UnusualFertility { .. }
        | Finding::UnusualFertilityAhead { .. }
        | Finding::UnusualExpectancy { .. }
        | Finding::TotalOverruled { .. }
        | Finding::MatrixOverruled { .. }
        | Finding::CannotProject { .. }
        | Finding::Planning(PlanningFinding {
            what: Assumed::InstitutionsOutnumber { .. } | Assumed::MoreHouseholdsThanDwellings,
            ..
        })
        | Finding::Recounted { is_general: true, .. }
        | Finding::Jumps { .. } => Rank::Serious,
        _ => Rank::Notable,
    }
}

fn rank_of_notice(notice: &Notice) -> Rank {
    match notice {
        Notice::EmptyTable { .. }
        | Notice::IncompleteChange { .. }
        | Notice::AreaAssumed { .. }
        | Notice::DoubtfulKey { .. }
        | Notice::DoubtfulDate { .. }
        | Notice::DoubtfulDecimals { .. }
        | Notice::OneDirection { .. }
        | Notice::OtherSubject { .. }
        | Notice::UnknownTable { .. }
        | Notice::UnreadTable { .. }
        | Notice::SuspectSum { .. }
        | Notice::SuspectSummand { .. }
        | Notice::FractionsOfPeople { .. }
        | Notice::SumsNotSought { .. }
        | Notice::MixedDays { .. }
        | Notice::LastAge { is_open: false, .. }
        | Notice::YearOverruled { .. }
        | Notice::Overridden { .. }
        | Notice::UnusedKey { .. } => Rank::Serious,
        Notice::UnusedColumns { have_figures: false, .. } | Notice::PassedOver { .. } => Rank::Trifle,
        _ => Rank::Notable,
    }
}
