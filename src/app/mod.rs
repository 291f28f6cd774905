//! The local web app. It edits the text of a project file, and shows what the library makes of that text.

mod activity;
mod api;
mod confinement;
mod draft;
mod export;
mod figures;
mod guard;
mod guessing;
mod page;
mod previews;
mod server;
mod session;
mod status;
mod toml_json;
mod workspace;

pub use server::Server;
