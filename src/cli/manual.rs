//! Shell completions and the man page, made from the definitions of the flags.

use std::io::{self, Write};

use clap::CommandFactory;

use super::args::Cli;
use super::{Error, Outcome};

/// Prints the script that completes commands and flags in `shell`.
pub fn print_completions(shell: clap_complete::Shell) -> Result<Outcome, Error> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "twicetold", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Outcome::Success)
}

/// Prints one page that holds the options of every command.
pub fn print_page() -> Result<Outcome, Error> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let out = &mut io::stdout().lock();
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    for subcommand in command.get_subcommands() {
        let page = clap_mangen::Man::new(subcommand.clone());
        let mut section = Vec::new();
        page.render_synopsis_section(&mut section)?;
        page.render_description_section(&mut section)?;
        page.render_options_section(&mut section)?;
        writeln!(
            out,
            ".SH \"TWICETOLD {}\"",
            subcommand.get_name().to_uppercase()
        )?;
        out.write_all(
            String::from_utf8_lossy(&section)
                .replace("\n.SH ", "\n.SS ")
                .as_bytes(),
        )?;
    }
    page.render_version_section(out)?;
    Ok(Outcome::Success)
}
