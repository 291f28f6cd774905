//! Tables, layers, maps, the report and the workbook, and all wording for readers.

pub mod accuracy;
pub mod breaks;
pub mod chart;
mod columns;
mod decimal;
mod dispersion;
mod folder;
mod gross_flows;
mod in_order;
mod language;
mod layers;
mod legend;
pub mod map;
pub mod names;
pub mod page;
mod run_record;
mod selection;
pub mod svg;
mod table_files;
mod tables;
mod text_buffer;
mod view;
pub mod wording;
pub mod workbook;
mod write;

pub use columns::{TableColumn, data_frame};
pub use folder::{Folder, replace_file, replace_own_file};
pub use language::Phrase;
pub use legend::{Class, Classing, Legend, Palette};
pub use selection::Selection;
pub use table_files::{csv_row, write_columns};
pub use view::View;
pub use write::{Output, WriteOptions, Written};
