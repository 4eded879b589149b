//! What each key does, and the key bar that says so.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use rustyline::history::SearchDirection;

use super::cursor::Move;
use super::layout::Pane;
use super::model::{Leave, Screen};

pub fn press(screen: &mut Screen, key: KeyEvent) {
    let control = key.modifiers == KeyModifiers::CONTROL;
    match key.code {
        code if screen.question.is_some() => {
            screen.answer(matches!(code, KeyCode::Char('y' | 'Y')))
        }
        KeyCode::Esc if screen.cancel() => {}
        KeyCode::Char('c') if control => interrupt(screen),
        KeyCode::Char('d') if control && screen.prompt.text().is_empty() => {
            screen.leave = Some(Leave::Quit);
        }
        KeyCode::Char('z') if control => screen.leave = Some(Leave::Suspend),
        KeyCode::Char('l') if control => screen.leave = Some(Leave::Repaint),
        KeyCode::Char('j' | 'm') if control => press(screen, KeyCode::Enter.into()),
        KeyCode::Char('r') if control => {
            screen.focus_on(None);
            if !screen.prompt.search() {
                screen.note("no earlier line has that text");
            }
        }
        KeyCode::F(1) => screen.command(":help"),
        KeyCode::F(2) => screen.command(":switch"),
        _ => match screen.focus {
            Some(pane) => in_pane(screen, pane, key),
            None => at_prompt(screen, key),
        },
    }
}

fn interrupt(screen: &mut Screen) {
    if !screen.cancel() {
        screen.focus_on(None);
        if screen.prompt.take().is_empty() {
            screen.note("Ctrl-D or :quit leaves");
        }
    }
}

fn at_prompt(screen: &mut Screen, key: KeyEvent) {
    let main = screen.main_pane();
    let steers_pane =
        !key.modifiers.is_empty() || (screen.output.is_some() && screen.prompt.text().is_empty());
    let (prompt, bench) = (&mut screen.prompt, &screen.sitting.bench);
    match key.code {
        KeyCode::Enter => screen.enter(),
        KeyCode::Tab => prompt.complete(bench, 1),
        KeyCode::BackTab => prompt.complete(bench, -1),
        KeyCode::Down if prompt.menu.is_some() => prompt.complete(bench, 1),
        KeyCode::Up if prompt.menu.is_some() => prompt.complete(bench, -1),
        KeyCode::Esc if prompt.menu.take().is_some() || screen.output.take().is_some() => {}
        KeyCode::Esc if bench.board().is_some() => screen.focus_on(Some(main)),
        KeyCode::Up if steers_pane => screen.go(main, Move::By(-1)),
        KeyCode::Down if steers_pane => screen.go(main, Move::By(1)),
        KeyCode::Up => prompt.recall(SearchDirection::Reverse),
        KeyCode::Down => prompt.recall(SearchDirection::Forward),
        KeyCode::PageUp => screen.go(main, Move::Pages(-1)),
        KeyCode::PageDown => screen.go(main, Move::Pages(1)),
        KeyCode::Right | KeyCode::End if prompt.accept_hint(bench) => {}
        _ => prompt.edit(key),
    }
}

fn in_pane(screen: &mut Screen, pane: Pane, key: KeyEvent) {
    match key.code {
        KeyCode::Up | KeyCode::Char('k') => screen.go(pane, Move::By(-1)),
        KeyCode::Down | KeyCode::Char('j') => screen.go(pane, Move::By(1)),
        KeyCode::PageUp => screen.go(pane, Move::Pages(-1)),
        KeyCode::PageDown => screen.go(pane, Move::Pages(1)),
        KeyCode::Home => screen.go(pane, Move::First),
        KeyCode::End => screen.go(pane, Move::Last),
        KeyCode::Tab | KeyCode::Right => screen.focus_next(1),
        KeyCode::BackTab | KeyCode::Left => screen.focus_next(-1),
        KeyCode::Enter => screen.pick(pane),
        KeyCode::Char('[') if pane == Pane::Cells => screen.skip_cells(SearchDirection::Reverse),
        KeyCode::Char(']') if pane == Pane::Cells => screen.skip_cells(SearchDirection::Forward),
        KeyCode::Char('h') if pane == Pane::Disjuncts => screen.command(":list hide"),
        KeyCode::Char('s') if pane == Pane::Disjuncts => screen.command(":list sort"),
        KeyCode::Char('f') if pane == Pane::Disjuncts => screen.command(":list fold"),
        KeyCode::Char('w') if pane == Pane::Variables => screen.open_score(),
        KeyCode::Char('/') => {
            screen.prompt.take();
            screen.paste(":find ");
        }
        KeyCode::Char('y') => screen.copy(),
        KeyCode::Char('?') => screen.command(&format!(":help {}", pane.topic())),
        KeyCode::Char('z') => screen.zoomed = !screen.zoomed,
        KeyCode::Char('u') => screen.command(":undo"),
        KeyCode::Char('r') => screen.command(":redo"),
        KeyCode::Esc if screen.zoomed => screen.zoomed = false,
        KeyCode::Esc => {
            screen.output = None;
            screen.focus_on(None);
        }
        KeyCode::Char(_) => {
            screen.focus_on(None);
            screen.prompt.edit(key);
        }
        _ => {}
    }
}

/// The keys that matter now, the most useful first.
pub fn bar(screen: &Screen) -> Vec<(&'static str, &'static str)> {
    let arrows = screen.look(screen.window).pick("↑↓", "Up/Dn");
    let Some(pane) = screen.focus.filter(|_| screen.job.is_none() && screen.question.is_none())
    else {
        return prompt_bar(screen, arrows);
    };
    let own = match pane {
        Pane::Disjuncts => vec![(arrows, "select"), ("Enter", "step"), ("/", "find")],
        Pane::Cells => vec![(arrows, "select"), ("[ ]", "skip"), ("Enter", "step")],
        Pane::Variables => vec![(arrows, "select"), ("Enter", "eliminate it"), ("w", "score")],
        Pane::History => vec![(arrows, "select"), ("Enter", "go there")],
        Pane::Plot => vec![(arrows, "select"), ("Enter", "step")],
        Pane::Why | Pane::NumberLine => vec![(arrows, "scroll"), ("Enter", "step")],
        Pane::Growth => vec![("Enter", "step")],
        Pane::Output => return vec![(arrows, "scroll"), ("Esc", "close")],
    };
    let zoom = if screen.zoomed {
        vec![("Esc", "unzoom")]
    } else {
        vec![("z", "zoom"), ("Esc", "prompt")]
    };
    let list = if pane == Pane::Disjuncts {
        vec![("h", "hide"), ("s", "sort"), ("f", "fold")]
    } else {
        vec![]
    };
    [
        own,
        vec![("Tab", "pane"), ("?", "help")],
        zoom,
        list,
        vec![("u", "undo"), ("r", "redo"), ("y", "copy")],
    ]
    .concat()
}

fn prompt_bar(screen: &Screen, arrows: &'static str) -> Vec<(&'static str, &'static str)> {
    let always = [("Tab", "complete"), ("F1", "help"), ("F2", "REPL"), ("Ctrl-D", "quit")];
    let typing = !screen.prompt.text().is_empty();
    let now = if screen.question.is_some() {
        return vec![("y", "overwrite"), ("n", "keep the file")];
    } else if screen.job.as_ref().is_some_and(|job| job.1.elapsed().as_millis() > 100) {
        return vec![("Esc or Ctrl-C", "cancel")];
    } else if screen.prompt.menu.is_some() {
        return vec![("Tab", "next"), (arrows, "choose"), ("Enter", "run"), ("Esc", "close")];
    } else if typing {
        return vec![
            ("Enter", "run"),
            always[0],
            (arrows, "history"),
            ("Ctrl-C", "clear"),
            ("Ctrl-R", "search"),
            always[1],
        ];
    } else if screen.output.is_some() {
        vec![("Esc", "close"), (arrows, "scroll"), ("PgUp/PgDn", "page")]
    } else if screen.board().is_some() {
        vec![("Enter", "step"), ("Esc", "panes"), (arrows, "history")]
    } else {
        vec![(arrows, "history")]
    };
    [&now[..], &always].concat()
}
