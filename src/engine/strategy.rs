//! Strategies: which filters over the methods are swept over the formula, and in what order.

use crate::methods::Family::*;
use crate::methods::Pivot::{self, Affine, Any, Explicit, Luckiest, Lucky};
use crate::methods::{
    Method, MethodSet, Selection, boolean, cad, cover, elementary, general, half_degree,
    invariance, learn, local, polyhedron, reduce, shift,
};
use crate::order::Projection;

/// One pass over all blocks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sweep {
    pub methods: MethodSet,
    pub nesting: Nesting,
    pub form: Form,
    pub projection: Projection,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Nesting {
    InnermostFirst,
    /// A decomposition takes a block with those inside it, once they have had this sweep.
    OutermostFirst(Option<&'static Sweep>),
}

/// What the disjuncts are brought into before a method is tried, unless `tree` is in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Conjunctions,
    AsTheyAre,
}

/// The paper's opening needs no normal form.
const OPENING: Sweep = Sweep::opening(&[], &[Luckiest]);
const LUCKIEST: Sweep = Sweep::solving(&[Luckiest]);
const LUCKY: Sweep = Sweep::solving(&[Luckiest, Lucky]);
const EQUALITY: Sweep = Sweep::solving(&[Luckiest, Lucky, Any]);
const GENERAL: Sweep = Sweep::of(MethodSet::only(
    &[&boolean::METHOD, &general::METHOD],
    Selection { last: &[Any], ..LUCKY.methods.selection },
));
/// The opening of the others: it cannot make a formula much larger.
pub(super) const EXPLICIT: Sweep =
    Sweep::opening(&[&local::METHOD, &half_degree::METHOD, &elementary::METHOD], &[Explicit]);
const VS_QUADRATIC: Sweep = Sweep::of(MethodSet::VS_QUADRATIC);
const VS: Sweep = Sweep::of(MethodSet::VS);
pub(super) const VS_THEN_CAD: Sweep = Sweep::of(MethodSet::VS_THEN_CAD);
/// Steps follow one configuration, so it has the searches too.
const STEPPED: Sweep = Sweep::of(MethodSet::of(&[
    Substitution,
    Partition,
    Structure,
    HighDegree,
    Decomposition,
    Search,
    Identity,
]));
pub(super) const LEARNING: Sweep = Sweep::opening(&[&learn::METHOD, &cad::METHOD], &[]).after(None);
pub(super) const AFTER_SHADOWS: Sweep = LEARNING.after(Some(&VS_QUADRATIC));
pub(super) const IDENTITY: Sweep = Sweep::of(MethodSet::of(&[Identity]));
pub(super) const COVERING: Sweep = Sweep::of(cover::COVERING);
const CAD: Sweep = Sweep::of(MethodSet::CAD).after(None).projecting(Projection::Own);

// Some substitutions, then a decomposition. Each saves more variables, but raises the degrees.
pub(super) const AFFINE: Sweep = Sweep::opening(&[&local::METHOD], &[Affine]);
pub(super) const LINEAR: Sweep = Sweep::inner(&[&shift::METHOD], Selection::LINEAR);
pub(super) const WITHOUT_RADICALS: Sweep = Sweep::inner(RATIONAL, Selection::RATIONAL);
pub(super) const AFTER_AFFINE: Sweep =
    Sweep::decomposing(&[&polyhedron::METHOD], &[Affine]).after(Some(&AFFINE));
pub(super) const AFTER_EXPLICIT: Sweep =
    Sweep::decomposing(&[&polyhedron::METHOD, &invariance::METHOD], &[Explicit])
        .after(Some(&Sweep::opening(&[&local::METHOD], &[Explicit])));
pub(super) const AFTER_LINEAR: Sweep = Sweep::of(MethodSet::AFTER_LINEAR).after(Some(&LINEAR));
pub(super) const AFTER_RATIONAL: Sweep = Sweep::of(
    MethodSet::of(&[Partition, Decomposition]).and(RATIONAL).selecting(Selection::RATIONAL),
)
.after(Some(&WITHOUT_RADICALS));
const RATIONAL: &[&Method] = &[&shift::METHOD, &reduce::METHOD, &boolean::METHOD, &general::METHOD];
pub(super) const AFTER_ALL: Sweep = VS_THEN_CAD.after(Some(&EXPLICIT));

macro_rules! strategies {
    ($($(#[$mark:meta])? $variant:ident, $name:literal, $sweeps:expr, $help:literal;)*) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub enum Strategy { $($(#[$mark])? $variant),* }

        impl Strategy {
            pub const ALL: [Strategy; [$($name),*].len()] = [$(Strategy::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Strategy::$variant => $name),* }
            }

            pub fn help(self) -> &'static str {
                match self { $(Strategy::$variant => $help),* }
            }

            /// The sweeps that repeat while a quantifier goes. The last has every rule of the others.
            pub(super) fn sweeps(self) -> &'static [Sweep] {
                match self { $(Strategy::$variant => &$sweeps),* }
            }
        }
    };
}

strategies! {
    Luckiest, "luckiest", [LUCKIEST], "equations of degree 1 or 2 whose coefficients are numbers";
    Lucky, "lucky", [LUCKY], "equations with a non-zero number among their coefficients";
    Equality, "equality", [EQUALITY], "any equation of degree 1 or 2";
    General, "general", [GENERAL], "lucky equations, then all test points, then other equations";
    Leg, "leg", [LUCKY, EQUALITY, GENERAL], "a sweep each of lucky, equality and general";
    Adaptive, "adaptive", [GENERAL], "picks rule and variable together: lucky, then general, then equality";
    Vs, "vs", [VS_QUADRATIC, VS], "virtual substitution with every technique, and no decomposition";
    Certified, "certified", [VS], "the part of vs whose every step has a proof of its own";
    Cad, "cad", [CAD], "cylindrical algebraic decomposition alone";
    #[default] Auto, "auto", [STEPPED], "vs, with cad where it is stuck or outgrown";
}

impl Strategy {
    pub fn is_from_paper(self) -> bool {
        !matches!(self, Strategy::Vs | Strategy::Certified | Strategy::Cad | Strategy::Auto)
    }

    /// The sweep that goes first, once: it uses only what cannot make a formula much larger.
    pub(super) fn opening(self) -> Option<Sweep> {
        match self {
            Strategy::Cad => None,
            Strategy::Vs | Strategy::Certified | Strategy::Auto => Some(EXPLICIT),
            _ => Some(OPENING),
        }
    }

    pub(super) fn fullest_sweep(self) -> Sweep {
        self.sweeps()[self.sweeps().len() - 1]
    }
}

impl Sweep {
    pub const fn of(methods: MethodSet) -> Sweep {
        Sweep {
            methods,
            nesting: Nesting::InnermostFirst,
            form: Form::Conjunctions,
            projection: Projection::Brown,
        }
    }

    const fn solving(pivots: &'static [Pivot]) -> Sweep {
        Sweep::of(MethodSet::only(&[], Selection::solving(pivots)))
    }

    const fn opening(methods: &'static [&'static Method], pivots: &'static [Pivot]) -> Sweep {
        Sweep {
            form: Form::AsTheyAre,
            ..Sweep::of(MethodSet::only(methods, Selection::solving(pivots)))
        }
    }

    const fn decomposing(methods: &'static [&'static Method], pivots: &'static [Pivot]) -> Sweep {
        Sweep::of(
            MethodSet::of(&[Partition, Decomposition])
                .and(methods)
                .selecting(Selection::solving(pivots)),
        )
    }

    const fn inner(methods: &'static [&'static Method], selection: Selection) -> Sweep {
        let selection = Selection { splits_solvable: false, ..selection };
        Sweep::of(MethodSet::of(&[Partition]).and(methods).selecting(selection))
    }

    const fn after(self, inside: Option<&'static Sweep>) -> Sweep {
        Sweep { nesting: Nesting::OutermostFirst(inside), ..self }
    }

    pub const fn projecting(self, projection: Projection) -> Sweep {
        Sweep { projection, ..self }
    }

    /// What the blocks inside a block get first.
    pub fn inside(self) -> Option<Sweep> {
        match self.nesting {
            Nesting::InnermostFirst => Some(self),
            Nesting::OutermostFirst(inside) => inside.copied(),
        }
    }

    pub fn is_outermost_first(self) -> bool {
        self.nesting != Nesting::InnermostFirst
    }

    /// Whether it substitutes as far as it can, and then decomposes.
    pub fn falls_back(self) -> bool {
        !self.is_outermost_first() && self.methods.contains(&cad::METHOD)
    }
}
