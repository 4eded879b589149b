//! The line being typed on the screen, with its completion menu and the lines typed before.

use crossterm::event::{Event, KeyEvent};
use rustyline::history::{FileHistory, History, SearchDirection};
use tui_input::Input;
use tui_input::backend::crossterm::EventHandler;
use unicode_width::UnicodeWidthChar;

use crate::text::{Line, Look, Tone};
use crate::workbench::{Completion, Workbench, complete, highlight, hint};

pub struct Prompt {
    input: Input,
    pub typed_lines: FileHistory,
    /// While an old line is shown: its index, and what had been typed.
    recalled: Option<(usize, String)>,
    pub menu: Option<Menu>,
}

pub struct Menu {
    pub completion: Completion,
    pub chosen: Option<usize>,
}

impl Prompt {
    pub fn new(typed_lines: FileHistory) -> Prompt {
        Prompt { input: Input::default(), typed_lines, recalled: None, menu: None }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    pub fn take(&mut self) -> String {
        (self.recalled, self.menu) = (None, None);
        self.input.value_and_reset()
    }

    fn caret(&self) -> usize {
        self.text().char_indices().nth(self.input.cursor()).map_or(self.text().len(), |c| c.0)
    }

    /// Puts `text` in place of what lies between `start` and the caret.
    fn replace_from(&mut self, start: usize, text: &str) {
        let before = format!("{}{text}", &self.text()[..start]);
        let whole = format!("{before}{}", &self.text()[self.caret()..]);
        self.input = Input::new(whole).with_cursor(before.chars().count());
    }

    pub fn insert(&mut self, text: &str) {
        (self.recalled, self.menu) = (None, None);
        self.replace_from(self.caret(), text);
    }

    pub fn edit(&mut self, key: KeyEvent) {
        (self.recalled, self.menu) = (None, None);
        self.input.handle_event(&Event::Key(key));
    }

    /// Goes through the earlier lines that start with what had been typed.
    pub fn recall(&mut self, direction: SearchDirection) {
        self.go_to_line(direction, |line, draft| line.starts_with(draft));
    }

    /// Goes back through those that have it anywhere. Says whether there was one.
    pub fn search(&mut self) -> bool {
        self.go_to_line(SearchDirection::Reverse, |line, draft| line.contains(draft))
    }

    fn go_to_line(&mut self, direction: SearchDirection, has: fn(&str, &str) -> bool) -> bool {
        let (index, draft) =
            self.recalled.take().unwrap_or((self.typed_lines.len(), self.text().into()));
        let mut lines = (0..self.typed_lines.len()).map(|i| (i, &self.typed_lines[i]));
        let fits = |line: &String| has(line, &draft) && line != self.input.value();
        let found = match direction {
            SearchDirection::Reverse => lines.rfind(|&(i, line)| i < index && fits(line)),
            SearchDirection::Forward => lines.find(|&(i, line)| i > index && fits(line)),
        };
        match (found, direction) {
            (Some((i, line)), _) => {
                (self.input, self.recalled) = (line.as_str().into(), Some((i, draft)))
            }
            (None, SearchDirection::Reverse) => self.recalled = Some((index, draft)),
            (None, SearchDirection::Forward) => self.input = draft.into(),
        }
        found.is_some()
    }

    /// The first press completes what is certain and opens the menu; later ones go round it.
    pub fn complete(&mut self, bench: &Workbench, stride: isize) {
        let Some(Menu { completion, chosen }) = self.menu.take() else {
            let completion = complete(bench, &self.text()[..self.caret()]);
            let certain = completion.common_prefix().to_owned();
            if certain.len() >= self.caret() - completion.start {
                self.replace_from(completion.start, &certain);
            }
            self.menu =
                (completion.candidates.len() > 1).then_some(Menu { completion, chosen: None });
            return;
        };
        let next = chosen.map_or(stride.min(0), |chosen| chosen as isize + stride);
        let next = next.rem_euclid(completion.candidates.len() as isize) as usize;
        self.replace_from(completion.start, &completion.candidates[next].text);
        self.menu = Some(Menu { completion, chosen: Some(next) });
    }

    /// At the end of the line, takes the hint; says whether there was one.
    pub fn accept_hint(&mut self, bench: &Workbench) -> bool {
        let hint = (self.caret() == self.text().len()).then(|| hint(bench, self.text())).flatten();
        hint.filter(|hint| !hint.accepted.is_empty())
            .map(|hint| self.insert(&hint.accepted))
            .is_some()
    }

    /// The part of the line around the caret, and the caret's column in it.
    pub fn view(&self, bench: &Workbench, look: Look) -> (Line, usize) {
        let (before, after) = self.text().split_at(self.caret());
        let shown = |c: char| if c == '\n' { look.pick('↵', ';') } else { c };
        let (mut column, mut start) = (0, before.len());
        for (i, c) in before.char_indices().rev() {
            let width = shown(c).width().unwrap_or(1);
            if column + width >= look.width {
                break;
            }
            (column, start) = (column + width, i);
        }
        let window = before[start..].chars().chain(after.chars().take(look.width));
        let line = highlight(&window.map(shown).collect::<String>());
        let ghost =
            (after.is_empty() && self.menu.is_none()).then(|| hint(bench, before)).flatten();
        (line.and(Tone::Faint, ghost.map(|hint| hint.shown).unwrap_or_default()), column)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recall_keeps_to_lines_that_start_alike_and_returns_to_the_draft() {
        let mut lines = FileHistory::new();
        for line in [":step x", "a > 0", ":step y"] {
            lines.add(line).unwrap();
        }
        let mut prompt = Prompt::new(lines);
        prompt.insert(":s");
        let (up, down) = (SearchDirection::Reverse, SearchDirection::Forward);
        let seen = [up, up, up, down, down].map(|direction| {
            prompt.recall(direction);
            prompt.text().to_owned()
        });
        assert_eq!(seen, [":step y", ":step x", ":step x", ":step y", ":s"]);
    }

    #[test]
    fn a_search_finds_the_text_anywhere_and_goes_on_backwards() {
        let mut lines = FileHistory::new();
        for line in ["exists x. x > a", ":run", "forall x. x > b"] {
            lines.add(line).unwrap();
        }
        let mut prompt = Prompt::new(lines);
        prompt.insert("x >");
        let seen = [(); 3].map(|()| (prompt.search(), prompt.text().chars().last().unwrap()));
        assert_eq!(seen, [(true, 'b'), (true, 'a'), (false, 'a')]);
    }

    #[test]
    fn tab_completes_what_is_certain_and_then_goes_round() {
        let (mut prompt, bench) = (Prompt::new(FileHistory::new()), Workbench::default());
        prompt.insert(":u");
        let seen = [(); 4].map(|()| {
            prompt.complete(&bench, 1);
            prompt.text().to_owned()
        });
        assert_eq!(seen, [":un", ":unpower ", ":undo ", ":unpower "]);
    }
}
