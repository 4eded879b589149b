//! What the terminal can do, and leaving it as we found it: on exit, on a signal and on a panic.

#[cfg_attr(not(unix), path = "no_jobs.rs")]
pub mod jobs;
#[cfg(all(test, unix))]
mod tests;

use std::io::{self, IsTerminal, Write, stdout};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};

use super::signals::heeded;
use crate::text::{Charset, Look};

/// Who wants raw keys. The lock on standard output keeps a change of modes in one piece.
#[derive(Clone, Copy, PartialEq)]
enum Holder {
    Nobody,
    Editor,
    Screen,
}

static HOLDER: Mutex<Holder> = Mutex::new(Holder::Nobody);
static GIVEN_BACK: AtomicBool = AtomicBool::new(true);
static CONTINUED: AtomicBool = AtomicBool::new(false);
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// Panic messages that wait until the full screen is left, which would wipe them.
static PANICS: Mutex<Vec<String>> = Mutex::new(Vec::new());

pub fn has_cursor() -> bool {
    std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

pub fn charset() -> Charset {
    let set = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(set);
    let utf8 = |locale: String| locale.to_lowercase().replace('-', "").contains("utf8");
    if locale.map_or(cfg!(windows), utf8) { Charset::Unicode } else { Charset::Ascii }
}

/// The room for scrolling output. In a pipe it is always the same, so transcripts are too.
pub fn look() -> Look {
    let size = stdout().is_terminal().then(terminal::size).and_then(Result::ok);
    let (width, height) = size.filter(|size| size.0 > 0).unwrap_or((88, 24));
    Look { width: width.into(), height: height.into(), charset: charset() }
}

/// Asks the terminal to put the text on the clipboard. It does not say whether it has.
pub fn copy(text: &str) -> io::Result<()> {
    execute!(stdout(), CopyToClipboard::to_clipboard_from(text))
}

/// Whether an interrupt has come since the last call.
pub fn take_interrupt() -> bool {
    INTERRUPTED.swap(false, SeqCst)
}

/// Whether the job has been continued since the last call: the shell has then written on the screen.
pub fn take_continued() -> bool {
    let _not_while_stopping = stdout().lock();
    CONTINUED.swap(false, SeqCst)
}

/// Raw keys, the mouse and the alternate screen, until it is dropped.
pub struct FullScreen(());

impl FullScreen {
    pub fn enter() -> io::Result<FullScreen> {
        let (_no_signals, entered) = (stdout().lock(), FullScreen(()));
        terminal::enable_raw_mode()?;
        hold(Holder::Screen);
        take_over().map(|()| entered)
    }
}

impl Drop for FullScreen {
    fn drop(&mut self) {
        let _no_signals = stdout().lock();
        give_back();
        let _ = terminal::disable_raw_mode();
        hold(Holder::Nobody);
    }
}

/// Runs the line editor. It sets its own raw mode, but knows nothing of signals.
pub fn editing<T>(read_line: impl FnOnce() -> T) -> T {
    // On these terminals rustyline reads plain lines.
    let is_plain = |term: String| ["dumb", "cons25", "emacs"].contains(&&*term.to_lowercase());
    hold(if std::env::var("TERM").is_ok_and(is_plain) { Holder::Nobody } else { Holder::Editor });
    let line = read_line();
    let _no_signals = stdout().lock();
    hold(Holder::Nobody);
    // What it has put back may be modes that it found while the job was in the background.
    jobs::set_modes(Holder::Nobody);
    line
}

fn holder() -> Holder {
    *HOLDER.lock().unwrap_or_else(PoisonError::into_inner)
}

fn hold(holder: Holder) {
    *HOLDER.lock().unwrap_or_else(PoisonError::into_inner) = holder;
    GIVEN_BACK.store(holder == Holder::Nobody, SeqCst);
}

fn take_over() -> io::Result<()> {
    if holder() == Holder::Nobody {
        return Ok(());
    }
    GIVEN_BACK.store(false, SeqCst);
    jobs::set_modes(holder());
    switch_on(holder(), &mut stdout())
}

fn switch_on(holder: Holder, out: &mut impl Write) -> io::Result<()> {
    if holder == Holder::Screen {
        execute!(out, EnterAlternateScreen, EnableMouseCapture)?;
    }
    match execute!(out, EnableBracketedPaste) {
        // The older Windows console has none; a paste then comes as keys.
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(()),
        result => result,
    }
}

/// Errors are ignored: the terminal may be gone, and there is nowhere else to report them.
fn give_back() {
    let mut out = stdout().lock();
    if !GIVEN_BACK.swap(true, SeqCst) {
        if holder() == Holder::Screen {
            let _ = execute!(out, DisableMouseCapture);
            let _ = execute!(out, LeaveAlternateScreen);
        }
        let _ = execute!(out, DisableBracketedPaste, cursor::Show);
        jobs::set_modes(Holder::Nobody);
    }
    if let Ok(mut panics) = PANICS.lock() {
        panics.drain(..).for_each(|message| eprintln!("{message}"));
    }
}

/// Watches for signals and panics while a person is at the terminal.
pub fn guard() -> io::Result<()> {
    let default_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match PANICS.lock() {
        Ok(mut waiting) if holder() == Holder::Screen => waiting.push(format!("offroot {panic}")),
        _ => default_hook(panic),
    }));
    for signal in heeded([signal_hook::consts::SIGINT]) {
        signal_hook::flag::register(signal, INTERRUPTED.clone())?;
    }
    jobs::watch()
}
