//! Things that a run did or noticed and that its reader should know.

use std::fmt;

use serde::Serialize;

/// Something that was borrowed, capped or left out, or that looks wrong.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Warning {
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    area: Option<String>,
    message: String,
}

impl Warning {
    pub(crate) fn new(kind: &'static str, message: impl Into<String>) -> Self {
        Self { kind, area: None, message: message.into() }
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

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
