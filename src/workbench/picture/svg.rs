//! A plot as an SVG file.

use std::fmt::Write;

use super::Plot;
use super::plane::{Mark, marks};
use super::raster::{Axis, Dot, raster};
use crate::algebra::Point;
use crate::cad::FullCad;
use crate::text::{Line, svg_text};
use crate::workbench::pen::Pen;

const SIDE: usize = 480;
const MARGIN: usize = 60;
const STRIP_HEIGHT: usize = 24;

const SHADE: &str = r##"stroke="#9ecae1" stroke-width="1.5""##;
const FAINT: &str = r##"stroke="#969696""##;
const BOLD: &str = r##"stroke="#08519c" stroke-width="2.5" stroke-linecap="round""##;
const SPOT: &str = r##"stroke="#08519c" stroke-width="8" stroke-linecap="round""##;

/// A stroke down each run of `kind` in each column.
fn strokes<T: PartialEq>(columns: &[Vec<T>], kind: T) -> String {
    let mut path = String::new();
    for (x, column) in columns.iter().enumerate() {
        let mut y = column.len();
        for run in column.chunk_by(|a, b| a == b) {
            y -= run.len();
            if run[0] == kind {
                let _ = write!(path, "M{x}.5 {y}v{}", run.len());
            }
        }
    }
    path
}

pub fn svg(plot: &Plot, pen: Pen) -> String {
    let x = &plot.axes[0];
    let columns = match <&[_; 2]>::try_from(&plot.axes[..]) {
        Ok(axes) => raster(&plot.region, axes, (SIDE, SIDE)),
        Err(_) => x
            .scan(&plot.region, SIDE, &mut Point::default())
            .into_iter()
            .map(|dot| vec![dot; STRIP_HEIGHT])
            .collect(),
    };
    let caption =
        [Line::plain("sampled"), pen.bindings(&plot.fixed), pen.formula(&plot.region, 200)];
    let caption = Line::joined(caption.into_iter().filter(|part| !part.is_empty()), "; ").cut(72);
    let layers = [(Dot::Inside, SHADE), (Dot::OpenEdge, FAINT), (Dot::Edge, BOLD)];
    framed(&columns, layers, &plot.axes, &caption, pen)
}

pub fn cells_svg(cad: &FullCad, axes: &[Axis; 2], pen: Pen) -> String {
    let layers =
        [(Mark::True, SHADE), (Mark::Wall, FAINT), (Mark::Curve, BOLD), (Mark::Point, SPOT)];
    framed(&marks(cad, axes, (SIDE, SIDE), None), layers, axes, &Line::default(), pen)
}

/// Each layer is a kind of dot, and the attributes of its strokes.
fn framed<T: PartialEq, const N: usize>(
    columns: &[Vec<T>],
    layers: [(T, &str); N],
    axes: &[Axis],
    caption: &Line,
    pen: Pen,
) -> String {
    let (x, height) = (&axes[0], columns[0].len());
    let (right, bottom) = (SIDE as f64, height as f64);
    let mut labels = svg_text((0.0, bottom + 20.0), "start", &pen.rational(&x.low))
        + &svg_text((right / 2.0, bottom + 20.0), "middle", &pen.var(x.var))
        + &svg_text((right, bottom + 20.0), "end", &pen.rational(&x.high))
        + &svg_text((right / 2.0, bottom + 44.0), "middle", caption);
    if let Some(y) = axes.get(1) {
        labels += &svg_text((-8.0, 12.0), "end", &pen.rational(&y.high));
        labels += &svg_text((-8.0, bottom / 2.0), "end", &pen.var(y.var));
        labels += &svg_text((-8.0, bottom), "end", &pen.rational(&y.low));
    }
    let paths = layers
        .map(|(kind, style)| format!("<path d=\"{}\" {style}/>\n", strokes(columns, kind)))
        .concat();
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="sans-serif" font-size="14">
<rect width="100%" height="100%" fill="white"/>
<g transform="translate({MARGIN} 20)">
{paths}<rect width="{SIDE}" height="{height}" fill="none" stroke="black"/>
{labels}</g>
</svg>
"##,
        SIDE + 2 * MARGIN,
        height + 20 + MARGIN,
    )
}
