/// The end of every project file that is built from downloads.
pub const SCENARIOS: &str = r#"
# The recommended models throughout.
[scenarios.baseline]

# Net migration stays as it was in the last five years.
[scenarios.constant]
migration = { model = "constant" }

# Nobody moves.
[scenarios.closed]
migration = { model = "none" }
"#;
