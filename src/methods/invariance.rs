//! Without loss of generality.
//!
//! **Theorem** (Harrison, 2009). Let a group of translations, rotations or positive scalings of the block's
//! variables move `x` and change the truth of no atom. Then the body has a solution just if it has one
//! with `x = 0`; or, for a scaling, with `x` one of 1, −1 and 0.
//!
//! `∃x y. x⁴ + y⁴ < a·x³y` is homogeneous, so `y` is 1, −1 or 0.

use super::{Technique, View};
use crate::algebra::{Rat, Var};
use crate::derivation::{Disjunct, Justification, Labels, Move, Way, Witness};
use crate::structure::{self, Motion};

method! {
    "invariance", Structure, Reduction, Block(make),
    "a translation, rotation or scaling that changes no atom takes a variable to 0, 1 or -1";
    switch Technique::new("invariance", "fix a variable by a translation, a rotation or a scaling");
}

fn make(view: &View) -> Option<Move> {
    let Disjunct { vars, body } = view.nonlinear()?;
    let (motion, x) = structure::invariance(vars, body)?;
    debug_assert!(body.mentions(x));
    let position = Position { motion, x };
    let children = (0..motion.positions().len()).map(|child| view.simplify(&body.at(x, &position.value(child))));
    Some(view.make(&METHOD, &[x], children.collect(), position))
}

#[derive(Debug)]
struct Position {
    motion: Motion,
    x: Var,
}

impl Position {
    fn value(&self, child: usize) -> Rat {
        Rat::from_integer(self.motion.positions()[child].into())
    }
}

impl Justification for Position {
    fn way(&self, _: &Move, child: usize, labels: Labels) -> Way {
        let short = format!("{} = {}", labels(&[self.x]), self.motion.positions()[child]);
        Way::other(&short, format!("a {} changes no atom, so {short} loses nothing", self.motion.name()))
    }

    fn way_back(&self, _: &Move, child: usize, witness: &mut Witness) {
        witness.point.assign(self.x, self.value(child).into());
    }
}
