//! `kohorta app`.

use std::path::PathBuf;

use super::console;
use crate::app::Server;
use crate::error::Result;

#[derive(clap::Args)]
pub struct App {
    /// A project file, or a folder: one with a project, or one to start a project in
    #[arg(default_value = ".")]
    project: PathBuf,
    /// The port to listen on, for this computer alone [default: any free one]
    #[arg(long)]
    port: Option<u16>,
    /// Only print the address
    #[arg(long)]
    no_browser: bool,
}

impl App {
    pub fn execute(self) -> Result<()> {
        let server = Server::bind(&self.project, self.port.unwrap_or(0))?;
        console::print(&format!("{}\n", server.address()))?;
        console::tell("Kohorta runs at this address until you press Ctrl-C. Save your changes in the browser first.");
        if !self.no_browser && open::that_detached(server.address()).is_err() {
            console::tell("No browser could be opened. Paste the address into one.");
        }
        server.run()
    }
}
