//! Curves over a logarithmic axis.

use super::{Canvas, Line, Look, Text, Tone};

#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub label: String,
    /// The value at 0, 1, 2 and so on.
    pub values: Vec<usize>,
}

/// The first curve lies on top. Where there are several, a letter ends each and names it below.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chart {
    pub curves: Vec<Curve>,
    /// What goes up, and what goes across.
    pub axes: [&'static str; 2],
}

pub fn letter(curve: usize) -> char {
    ('A'..='Z').nth(curve).unwrap_or('*')
}

/// How many powers of ten an axis from 1 needs for these values; at least one.
pub fn decades<'a>(values: impl Iterator<Item = &'a usize>) -> u32 {
    values.max().unwrap_or(&1).saturating_sub(1).max(1).ilog10() + 1
}

/// The power of ten, in at most four columns.
fn decade(exponent: u32) -> String {
    if exponent < 4 { 10u32.pow(exponent).to_string() } else { format!("1e{exponent}") }
}

impl Chart {
    pub fn draw(&self, look: Look) -> Text {
        let mut legend = self.legend(look);
        legend.truncate(look.height.saturating_sub(5).min(look.height / 2));
        let rows = look.height.saturating_sub(legend.len() + 2).max(2);
        let decades = decades(self.curves.iter().flat_map(|curve| &curve.values));
        let margin = (0..=decades).map(|e| decade(e).len()).max().unwrap_or(1);
        let columns = look.width.saturating_sub(margin + 1).max(2);
        let last = self.curves.iter().map(|c| c.values.len()).max().unwrap_or(0).max(3) - 1;

        let across = |i: usize| i * (columns * Canvas::ACROSS - 1) / last;
        let down = |log: f64| {
            ((1.0 - log / f64::from(decades)) * (rows * Canvas::DOWN - 1) as f64).round() as usize
        };
        let mut canvas = Canvas::new(columns, rows);
        for (n, curve) in self.curves.iter().enumerate().rev() {
            let place =
                |(i, &value): (usize, &usize)| (across(i), down((value.max(1) as f64).log10()));
            let dots: Vec<_> = curve.values.iter().enumerate().map(place).collect();
            dots.windows(2).for_each(|pair| canvas.segment(pair[0], pair[1], Tone::Series(n)));
            if let Some(&end) = dots.last() {
                let mark = if self.curves.len() > 1 { letter(n) } else { '●' };
                canvas.letter(end, mark, Tone::Series(n));
            }
        }

        let label = |row: usize| {
            let mut here = (0..=decades).filter(|&e| down(f64::from(e)) / Canvas::DOWN == row);
            let here = if row + 1 == rows { here.next() } else { here.next_back() };
            here.map_or(format!("{:margin$}│", ""), |e| format!("{:>margin$}┤", decade(e)))
        };
        let plot = canvas.rows(look.charset).into_iter().enumerate();
        let mut text: Text =
            plot.map(|(i, row)| Line::of(Tone::Faint, label(i)).then(&row)).collect();
        text.push(ticks(last, margin + 1, look.width, |i| across(i) / Canvas::ACROSS));
        text.push(
            Line::of(Tone::Faint, format!("{:margin$} {} by {}", "", self.axes[0], self.axes[1]))
                .cut(look.width),
        );
        text.extend(legend);
        text
    }

    /// As many entries to a row as fit.
    fn legend(&self, look: Look) -> Text {
        let mut rows = Text::new();
        for (n, curve) in self
            .curves
            .iter()
            .enumerate()
            .filter(|(_, own)| self.curves.len() > 1 && !own.label.is_empty())
        {
            let entry = Line::of(Tone::Series(n), format!("{} ", letter(n)))
                .and(Tone::Plain, &curve.label)
                .cut(look.width);
            match rows.last_mut().filter(|last| last.width() + 3 + entry.width() <= look.width) {
                Some(last) => *last = std::mem::take(last).and(Tone::Plain, "   ").then(&entry),
                None => rows.push(entry),
            }
        }
        rows
    }
}

/// Round numbers from 0 to `last`, as many as have room.
fn ticks(last: usize, margin: usize, width: usize, column: impl Fn(usize) -> usize) -> Line {
    let room = last.to_string().len() + 3;
    let mut strides = (0..9).flat_map(|e| [1, 2, 5].map(|m| m * 10usize.pow(e)));
    let stride = strides.find(|&stride| column(stride) >= room).unwrap_or(last);
    (0..=last).step_by(stride).fold(Line::default(), |line, i| {
        let label = i.to_string();
        let start = (margin + column(i)).min(width.saturating_sub(label.len()));
        line.padded(start).and(Tone::Faint, label)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Charset;

    #[test]
    fn equal_ratios_are_equal_heights() {
        let curve =
            |label: &str, values: &[usize]| Curve { label: label.into(), values: values.into() };
        let chart = Chart {
            curves: vec![curve("up", &[1, 10, 100]), curve("flat", &[10, 10])],
            axes: ["n", "step"],
        };
        let text = chart.draw(Look { width: 13, height: 9, charset: Charset::Ascii });
        let row = |mark| text.iter().map(Line::to_string).find(|row| row.contains(mark)).unwrap();
        assert!(row('A').starts_with("100┤") && row('B').starts_with(" 10┤"), "{text:?}");
        assert_eq!([7, 8].map(|i| text[i].to_string()), ["    n by step", "A up   B flat"]);
    }
}
