//! The scrolling REPL.

mod helper;

use std::io::{self, stderr, stdout};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use crossterm::cursor::MoveToPreviousLine;
use crossterm::execute;
use crossterm::terminal::{Clear, ClearType};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{EventHandler, KeyCode, KeyEvent, Modifiers};

use super::paint::{self, Palette};
use super::sitting::{Sitting, editor_config};
use super::terminal::{self, editing, jobs};
use crate::text::{Line, Tone};
use crate::workbench::{Done, Failure, Front, Task, Wish};
use helper::{Helper, SuspendKey, SwitchKey};

type Editor = rustyline::Editor<Helper, FileHistory>;

/// Returns the front end to go on with, if any.
pub fn run(sitting: &mut Sitting) -> io::Result<Option<Front>> {
    let config = editor_config();
    let lines = sitting.typed_lines(&config);
    let mut editor = Editor::with_history(config, lines).map_err(io::Error::other)?;
    let switch = Arc::new(AtomicBool::new(false));
    let handler = EventHandler::Conditional(Box::new(SwitchKey(switch.clone())));
    editor.bind_sequence(KeyEvent(KeyCode::F(2), Modifiers::NONE), handler);
    if let Some(key) = jobs::suspend_key() {
        let handler = EventHandler::Conditional(Box::new(SuspendKey));
        editor.bind_sequence(KeyEvent::new(key, Modifiers::NONE), handler);
    }
    let palette = Palette::for_stream(&stdout());

    paint::print(stderr(), &std::mem::take(&mut sitting.warnings))?;
    if sitting.queue.is_empty() {
        paint::print(stdout(), &sitting.bench.greeting(terminal::look()))?;
    }
    loop {
        let mut draft = String::new();
        while let Some(line) = sitting.queue.pop_front() {
            match perform(sitting, &mut editor, &line)? {
                Some(Wish::Quit) => return Ok(None),
                Some(Wish::Switch) => return Ok(Some(Front::Screen)),
                Some(Wish::Copy(text)) => terminal::copy(&text)?,
                Some(Wish::Edit(text)) => {
                    match super::editor::Editor::for_text(&text).map(|own| own.edit(&text)) {
                        Some(Ok(text)) => sitting.submit(&text),
                        Some(Err(failure)) => paint::print(stderr(), &failure.text())?,
                        None => draft = text,
                    }
                }
                None => {}
            }
        }
        editor.set_helper(Some(Helper { bench: sitting.bench.clone(), palette }));
        match editing(|| {
            editor.readline_with_initial(terminal::look().pick("qe› ", "qe> "), (&draft, ""))
        }) {
            Ok(input) => {
                sitting.remember(editor.history_mut(), &input);
                sitting.submit(&input);
            }
            Err(ReadlineError::Interrupted) if switch.load(Relaxed) => {
                return Ok(Some(Front::Screen));
            }
            Err(ReadlineError::Interrupted) => {}
            Err(ReadlineError::Eof) => return Ok(None),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                paint::print(stderr(), &Failure::refused("that was not UTF-8 text").text())?;
            }
            Err(error) => return Err(io::Error::other(error)),
        }
    }
}

fn perform(sitting: &mut Sitting, editor: &mut Editor, line: &str) -> io::Result<Option<Wish>> {
    terminal::take_interrupt();
    let result = watch(sitting.begin(line, Front::Repl, terminal::look()))?;
    match sitting.conclude(result) {
        Ok(reply) => return paint::print(stdout(), &reply.text).map(|()| reply.wish),
        Err(Failure::Exists { path, forced }) => {
            editor.set_helper(None);
            let question = Line::plain(format!("{} exists. Overwrite it? [y/N] ", path.display()));
            let answer = editing(|| editor.readline(&question.to_string())).unwrap_or_default();
            match answer.trim().to_lowercase().as_str() {
                "y" | "yes" => sitting.queue.push_front(forced),
                _ => paint::print(stdout(), &[Line::plain("nothing was written")])?,
            }
        }
        Err(failure) => paint::print(stderr(), &failure.text())?,
    }
    Ok(None)
}

/// Waits for the task under a progress display that is redrawn in place. Keys are not read here:
/// they are the next line, typed ahead. Ctrl-C comes as a signal.
fn watch(task: Task<Done>) -> io::Result<Result<Done, Failure>> {
    let mut drawn = 0;
    loop {
        let result = task.wait(Duration::from_millis(50));
        // After a stop, the last lines on the screen are the shell's.
        if !terminal::take_continued() && drawn > 0 && !jobs::in_background() {
            execute!(stderr(), MoveToPreviousLine(drawn), Clear(ClearType::FromCursorDown))?;
        }
        drawn = 0;
        match result {
            Some(result) => return Ok(result),
            None if terminal::take_interrupt() => return Ok(task.cancel()),
            None if task.elapsed() < Duration::from_millis(200) || !terminal::has_cursor() => {}
            None if jobs::in_background() => {}
            None => {
                let look = terminal::look();
                let mut rows = task.live.latest();
                rows.truncate(look.height.saturating_sub(2));
                rows.push(task.progress().and(Tone::Faint, "  Ctrl-C cancels"));
                let rows: Vec<Line> = rows.iter().map(|row| row.cut(look.width - 1)).collect();
                paint::print(stderr(), &rows)?;
                drawn = rows.len() as u16;
            }
        }
    }
}
