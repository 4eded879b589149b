//! The plots of a race as SVG: for each task, what is allowed for each problem against the problems solved.

use super::regret::{Regret, Regrets};
use super::tally::{Section, Tally};
use crate::text::{Line, count, svg_text};

const WIDTH: f64 = 520.0;
const HEIGHT: f64 = 300.0;
const LEFT: f64 = 80.0;
const LEGEND: f64 = 260.0;
const ABOVE: f64 = 44.0;
const BELOW: f64 = 56.0;
const LEGEND_ROW: f64 = 20.0;
/// The axis starts no lower.
const LEAST: f64 = 1e-4;
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const DASHES: [&str; 3] = ["none", "7 3", "9 3 2 3"];

struct Panel<'a> {
    title: String,
    allowed: &'static str,
    problems: usize,
    /// The leader comes first.
    curves: Vec<Series<'a>>,
    /// The axis reaches this far at least.
    limit: f64,
}

struct Series<'a> {
    name: &'a str,
    /// An entrant's.
    number: Option<usize>,
    /// Ascending.
    values: Vec<f64>,
}

fn cactus<'a>(section: &'a Section) -> Panel<'a> {
    let curve = |(place, tally): (usize, &Tally<'a>)| Series {
        name: tally.name,
        number: (place < section.entrants.len()).then_some(tally.number),
        values: tally.cactus(),
    };
    let times = section.tallies().flat_map(|tally| &tally.rows).map(|row| row.charged_seconds());
    Panel {
        title: section.title(),
        allowed: "seconds allowed for each",
        problems: section.problems,
        curves: section.tallies().enumerate().map(curve).collect(),
        limit: times.fold(LEAST, f64::max),
    }
}

fn regret<'a>(regrets: &Regrets<'a>) -> Panel<'a> {
    let curve = |own: &Regret<'a>| Series {
        name: own.name,
        number: Some(own.number),
        values: own.ascending(),
    };
    Panel {
        title: regrets.title(),
        allowed: "work allowed, over that of the best order",
        problems: regrets.problems.len(),
        curves: regrets.entrants.iter().map(curve).collect(),
        limit: 1.0,
    }
}

pub fn plots(sections: &[Section], regrets: &[Regrets]) -> String {
    let (mut panels, mut top) = (String::new(), 0.0);
    for panel in sections.iter().map(cactus).chain(regrets.iter().map(regret)) {
        panels +=
            &format!("<g transform=\"translate({LEFT} {})\">\n{}</g>\n", top + ABOVE, panel.draw());
        top += ABOVE + HEIGHT.max(panel.curves.len() as f64 * LEGEND_ROW) + BELOW;
    }
    let (width, height) = (LEFT + WIDTH + LEGEND, f64::max(top, 1.0));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" {PREAMBLE}{panels}</svg>\n"
    )
}

const PREAMBLE: &str = "font-family=\"sans-serif\" font-size=\"13\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n";

/// An editor that saves a picture again lays its text out in its own way.
pub fn is_untouched_plot(text: &str) -> bool {
    let Some((start, rest)) = text.split_once(PREAMBLE) else { return false };
    start.starts_with("<svg ") && (rest == "</svg>\n" || rest.ends_with("</g>\n</svg>\n"))
}

struct Axes {
    problems: usize,
    /// The powers of ten at the bottom and the top.
    decades: (i32, i32),
}

impl Axes {
    fn of(panel: &Panel) -> Axes {
        let values = || panel.curves.iter().flat_map(|curve| &curve.values).copied();
        let low = values().fold(panel.limit, f64::min).max(LEAST).log10().floor() as i32;
        let high = values().fold(panel.limit, f64::max).log10().ceil() as i32;
        Axes { problems: panel.problems, decades: (low, high.max(low + 1)) }
    }

    fn x(&self, solved: usize) -> f64 {
        WIDTH * solved as f64 / self.problems as f64
    }

    fn y(&self, value: f64) -> f64 {
        let (low, high) = (f64::from(self.decades.0), f64::from(self.decades.1));
        HEIGHT * (high - value.log10().max(low)) / (high - low)
    }

    fn grid(&self) -> String {
        let rule = |path: String| format!("<path d=\"{path}\" stroke=\"#e2e2e2\"/>\n");
        let mut strides = (0..12).flat_map(|e| [1, 2, 5].map(|m| m * 10usize.pow(e)));
        let stride = strides.find(|stride| self.problems / stride <= 10).unwrap_or(1);
        let across = (0..=self.problems).step_by(stride).map(|n| {
            rule(format!("M{:.1} 0V{HEIGHT}", self.x(n)))
                + &text(self.x(n), HEIGHT + 18.0, "middle", &n.to_string())
        });
        let up = (self.decades.0..=self.decades.1).map(|e| {
            let (y, places) = (self.y(10f64.powi(e)), (-e).max(0) as usize);
            rule(format!("M0 {y:.1}H{WIDTH}"))
                + &text(-8.0, y + 4.0, "end", &format!("{:.places$}", 10f64.powi(e)))
        });
        across.chain(up).collect()
    }

    fn curve(&self, values: &[f64], stroke: &str) -> String {
        let point = |(n, &value): (usize, &f64)| format!("{:.1},{:.1}", self.x(n), self.y(value));
        let points: Vec<String> =
            values.first().into_iter().chain(values).enumerate().map(point).collect();
        format!("<polyline points=\"{}\" fill=\"none\" {stroke}/>\n", points.join(" "))
    }
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    svg_text((x, y), anchor, &Line::plain(words))
}

impl Panel<'_> {
    fn draw(&self) -> String {
        let axes = Axes::of(self);
        let title = format!("{}: {}", self.title, count(self.problems, "problem"));
        let mut svg = axes.grid()
            + &format!("<g font-weight=\"bold\">{}</g>\n", text(0.0, -12.0, "start", &title));
        svg += &text(WIDTH / 2.0, HEIGHT + 40.0, "middle", "problems solved");
        svg += &format!(
            "<g transform=\"rotate(-90)\">{}</g>\n",
            text(-HEIGHT / 2.0, -58.0, "middle", self.allowed)
        );
        // The leader is drawn last, and so on top.
        for (place, curve) in self.curves.iter().enumerate().rev() {
            let style =
                |n: usize| (COLOURS[n % COLOURS.len()], DASHES[n / COLOURS.len() % DASHES.len()]);
            let (colour, dashes) = curve.number.map_or(("#555555", "2 3"), style);
            let stroke =
                format!("stroke=\"{colour}\" stroke-width=\"2\" stroke-dasharray=\"{dashes}\"");
            let (x, y) = (WIDTH + 16.0, 10.0 + place as f64 * LEGEND_ROW);
            svg += &axes.curve(&curve.values, &stroke);
            svg += &format!("<path d=\"M{x} {y}h28\" {stroke}/>\n");
            svg += &text(
                x + 36.0,
                y + 4.0,
                "start",
                &format!("{} ({})", Line::plain(curve.name).cut(22), curve.values.len()),
            );
        }
        svg + &format!(
            "<rect width=\"{WIDTH}\" height=\"{HEIGHT}\" fill=\"none\" stroke=\"black\"/>\n"
        )
    }
}
