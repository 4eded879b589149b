//! What the terminal can do, and leaving it as we found it: on exit, on a signal and on a panic.

use std::io::{self, IsTerminal, stdout};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex};

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};

use crate::workbench::text::{Charset, Look};

static ON_FULL_SCREEN: AtomicBool = AtomicBool::new(false);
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

/// Whether an interrupt has come since the last call.
pub fn take_interrupt() -> bool {
    INTERRUPTED.swap(false, SeqCst)
}

/// Raw keys, the mouse and the alternate screen, until it is dropped.
pub struct FullScreen(());

impl FullScreen {
    pub fn enter() -> io::Result<FullScreen> {
        let entered = FullScreen(());
        take_over()?;
        Ok(entered)
    }

    /// Gives the terminal to the shell, and returns when the job is continued.
    pub fn suspend(&self) -> io::Result<()> {
        give_back();
        #[cfg(unix)]
        signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
        take_over()
    }
}

impl Drop for FullScreen {
    fn drop(&mut self) {
        give_back();
    }
}

fn take_over() -> io::Result<()> {
    ON_FULL_SCREEN.store(true, SeqCst);
    terminal::enable_raw_mode()?;
    execute!(stdout(), EnterAlternateScreen, EnableMouseCapture, EnableBracketedPaste)
}

/// Errors are ignored: the terminal may be gone, and there is nowhere else to report them.
fn give_back() {
    if ON_FULL_SCREEN.swap(false, SeqCst) {
        let _ = execute!(stdout(), DisableMouseCapture, LeaveAlternateScreen);
        let _ = terminal::disable_raw_mode();
    }
    let _ = execute!(stdout(), DisableBracketedPaste, cursor::Show);
    if let Ok(mut panics) = PANICS.lock() {
        panics.drain(..).for_each(|message| eprintln!("{message}"));
    }
}

/// Watches for signals and panics while a person is at the terminal.
pub fn guard() -> io::Result<()> {
    let default_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match PANICS.lock() {
        Ok(mut waiting) if ON_FULL_SCREEN.load(SeqCst) => waiting.push(format!("offroot {panic}")),
        _ => default_hook(panic),
    }));
    signal_hook::flag::register(signal_hook::consts::SIGINT, INTERRUPTED.clone())?;
    #[cfg(unix)]
    restore_on_fatal_signals()?;
    Ok(())
}

/// The line editor has a raw mode of its own, so the original modes are kept here.
#[cfg(unix)]
fn restore_on_fatal_signals() -> io::Result<()> {
    use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};

    let original = tcgetattr(io::stdin())?;
    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGQUIT])?;
    std::thread::Builder::new().spawn(move || {
        if let Some(signal) = signals.forever().next() {
            let _no_more_drawing = stdout().lock();
            give_back();
            let _ = tcsetattr(io::stdin(), OptionalActions::Now, &original);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}
