//! Draws a results file as one self-contained HTML page, and its plots as SVG.

mod aggregate;
mod axis;
mod page;
mod plots;
mod svg;
mod text;

use std::path::{Path, PathBuf};

use aggregate::Aggregate;

use crate::files::{extension, write_bytes};
use crate::{Error, Result};

/// What [`report`] did.
pub(crate) struct Reported {
    /// The page, then the plots.
    pub(crate) files: Vec<PathBuf>,
    /// What the results lack. The page says so too.
    pub(crate) warning: Option<String>,
}

/// Writes the page on `results` to `output`, and beside it each plot as `STEM-NAME.svg`.
pub(crate) fn report(results: &Path, output: &Path) -> Result<Reported> {
    if !matches!(extension(output).as_str(), "html" | "htm") {
        return Err(Error::new("a report is an HTML page").in_file(output).fix("end its name in .html"));
    }
    let aggregate = Aggregate::read(results)?;
    let plots = [plots::gathered(&aggregate), plots::epochs(&aggregate), plots::distributions(&aggregate)];
    let title = results.file_stem().unwrap_or_default().to_string_lossy();
    write_bytes(output, page::page(&title, &aggregate, &plots).as_bytes())?;
    let mut files = vec![output.to_owned()];
    for (name, plot) in ["gathered", "epochs", "distributions"].iter().zip(&plots) {
        let mut file = output.file_stem().unwrap_or_default().to_owned();
        file.push(format!("-{name}.svg"));
        let path = output.with_file_name(file);
        write_bytes(&path, plot.as_bytes())?;
        files.push(path);
    }
    Ok(Reported { files, warning: aggregate.shortfall() })
}
