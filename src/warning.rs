//! Things that a run did or noticed and that its reader should know.

use crate::model::finding::Finding;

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

// No finding holds a NaN.
impl Eq for Warning {}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Content {
    /// About a file that was read or written.
    Message(String),
    Finding(Finding),
}

impl Warning {
    pub(crate) fn new(kind: &'static str, message: impl Into<String>) -> Self {
        Self { kind, area: None, content: Content::Message(message.into()) }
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

    /// The code of the area concerned, if it concerns just one.
    pub fn area(&self) -> Option<&str> {
        self.area.as_deref()
    }
}
