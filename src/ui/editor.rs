//! The user's own editor, for a problem of several lines.

use std::io;
use std::process::Command;

use crate::workbench::{Failure, read_file};

/// A program and its arguments.
pub struct Editor(Vec<String>);

impl Editor {
    /// `None` if the prompt is to take the text.
    pub fn for_text(text: &str) -> Option<Editor> {
        let named =
            |name| shlex::split(&std::env::var(name).ok()?).filter(|words| !words.is_empty());
        ["VISUAL", "EDITOR"].into_iter().find_map(named).filter(|_| text.contains('\n')).map(Editor)
    }

    pub fn edit(&self, text: &str) -> Result<String, Failure> {
        let failed = |error: io::Error| Failure::file("run", self.0[0].as_ref(), &error);
        let folder = tempfile::tempdir().map_err(failed)?;
        let file = folder.path().join("problem.txt");
        std::fs::write(&file, format!("{text}\n")).map_err(failed)?;
        let status =
            Command::new(&self.0[0]).args(&self.0[1..]).arg(&file).status().map_err(failed)?;
        let edited =
            Some(read_file(&file)?).filter(|text| status.success() && !text.trim().is_empty());
        edited.ok_or_else(|| Failure::refused("the editor gave no text back"))
    }
}
