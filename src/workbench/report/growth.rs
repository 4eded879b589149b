//! The growth chart as SVG.

use crate::text::{Line, decades, svg_text};

const WIDTH: f64 = 480.0;
const HEIGHT: f64 = 180.0;
pub const COLOURS: [&str; 5] = ["#08519c", "#d95f02", "#1b9e77", "#7570b3", "#666"];

/// Its name, and for each node on the way to it, the sizes on the way to that and its own.
pub type Branch = (String, Vec<Vec<usize>>);

pub fn chart(branches: &[Branch]) -> String {
    let decades = decades(branches.iter().flat_map(|branch| branch.1.iter().flatten()));
    let steps = branches.iter().map(|branch| branch.1.len()).max().unwrap_or(0).max(2);
    let y = |atoms: usize| HEIGHT * (1.0 - (atoms.max(1) as f64).log10() / f64::from(decades));
    let x = |step: f64| WIDTH * step / (steps - 1) as f64;
    let words = |place, anchor, text: &str| svg_text(place, anchor, &Line::plain(text));
    let mut marks = words((-8.0, -16.0), "end", "atoms")
        + &words((WIDTH / 2.0, HEIGHT + 42.0), "middle", "step");
    for atoms in (0..=decades).map(|exponent| 10usize.saturating_pow(exponent)) {
        marks += &format!("<path d=\"M0 {:.1}H{WIDTH}\" stroke=\"#ddd\"/>", y(atoms));
        marks += &words((-8.0, y(atoms) + 4.0), "end", &atoms.to_string());
    }
    for step in (0..steps).step_by(steps.div_ceil(16)) {
        marks += &words((x(step as f64), HEIGHT + 22.0), "middle", &step.to_string());
    }
    for (((name, nodes), colour), row) in
        branches.iter().zip(COLOURS).zip(0..).collect::<Vec<_>>().into_iter().rev()
    {
        let points = nodes.iter().enumerate().flat_map(|(step, sizes)| {
            let across = move |i: usize| step as f64 - 1.0 + (i + 1) as f64 / sizes.len() as f64;
            sizes
                .iter()
                .enumerate()
                .map(move |(i, &atoms)| format!("{:.1},{:.1} ", x(across(i)), y(atoms)))
        });
        let (stroke, height) = (
            format!("fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\""),
            f64::from(row) * 20.0,
        );
        marks += &format!("<polyline points=\"{}\" {stroke}/>", points.collect::<String>());
        marks += &format!("<path d=\"M{} {height}h18\" {stroke}/>", WIDTH + 16.0);
        marks += &words((WIDTH + 40.0, height + 4.0), "start", name);
    }
    format!(
        "<svg width=\"{0}\" viewBox=\"-70 -34 {0} {1}\" role=\"img\" font-family=\"sans-serif\" font-size=\"14\">{marks}</svg>",
        WIDTH + 210.0,
        HEIGHT + 84.0,
    )
}
