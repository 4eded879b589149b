//! The full-screen workbench: its event loop.

mod cursor;
mod draw;
mod footer;
mod inspector;
mod keyboard;
mod keys;
mod layout;
mod model;
mod mouse;
mod prompt;

use std::io::{self, BufWriter, stdout};
use std::time::Duration;

use crossterm::event::{self, Event};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::editor::Editor;
use super::paint::{self, Palette};
use super::sitting::Sitting;
use super::terminal::{self, FullScreen};
use crate::text::Look;
use crate::workbench::Front;
use keyboard::Keyboard;
use model::{Leave, Screen};

/// Returns the front end to go on with, if any.
pub fn run(sitting: &mut Sitting) -> io::Result<Option<Front>> {
    let mut full_screen = FullScreen::enter()?;
    let mut terminal =
        Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, stdout())))?;
    let mut screen = Screen::new(sitting, Palette::for_stream(&stdout()));
    let (mut stale, mut keyboard) = (true, Keyboard::default());
    loop {
        if terminal::take_interrupt() {
            stale = true;
            screen.cancel();
        }
        if stale || screen.is_waiting() {
            screen.window = terminal.size()?.into();
            screen.advance();
            terminal.draw(|frame| draw::draw(&mut screen, frame))?;
        }
        match screen.leave.take() {
            Some(Leave::Quit) => {
                // The screen vanishes, so the formula is left where the user can copy it.
                drop(full_screen);
                let formula = screen
                    .board()
                    .map(|board| board.formula(Look { height: 12, ..terminal::look() }));
                return paint::print(stdout(), &formula.unwrap_or_default()).map(|()| None);
            }
            Some(Leave::ForRepl) => return Ok(Some(Front::Repl)),
            Some(Leave::Suspend) => terminal::jobs::suspend(),
            Some(Leave::Copy(text)) => terminal::copy(&text)?,
            Some(Leave::Edit(text)) => {
                if let Some(editor) = Editor::for_text(&text) {
                    drop(full_screen);
                    let edited = editor.edit(&text);
                    full_screen = FullScreen::enter()?;
                    match edited {
                        Ok(text) => screen.command(&text),
                        Err(failure) => screen.message = failure.text(),
                    }
                } else {
                    screen.paste(&text);
                }
                screen.leave = Some(Leave::Repaint);
            }
            Some(Leave::Repaint) => {
                terminal.resize(screen.window)?;
                stale = true;
            }
            None if terminal::take_continued() => screen.leave = Some(Leave::Repaint),
            None => stale = read_events(&mut screen, &mut keyboard)?,
        }
    }
}

/// Takes all the events that are there, so that a burst costs one redraw. Says if any mattered.
fn read_events(screen: &mut Screen, keyboard: &mut Keyboard) -> io::Result<bool> {
    let mut patience = screen.patience();
    let mut mattered = false;
    while screen.leave.is_none() && event::poll(patience)? {
        patience = Duration::ZERO;
        match event::read()? {
            Event::Key(key) if let Some(key) = keyboard.typed(key) => keys::press(screen, key),
            Event::Mouse(event) if mouse::act(screen, event) => {}
            Event::Paste(text) => screen.paste(&text),
            Event::Resize(..) => {}
            _ => continue,
        }
        mattered = true;
    }
    Ok(mattered)
}
