//! Strategies: which rules are swept over the formula, and in what order.

use super::decompose::Projection;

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
    Luckiest, "luckiest", [Sweep::Luckiest], "equations of degree 1 or 2 whose coefficients are numbers";
    Lucky, "lucky", [Sweep::Lucky], "equations with a non-zero number among their coefficients";
    Equality, "equality", [Sweep::Equality], "any equation of degree 1 or 2";
    General, "general", [Sweep::General], "lucky equations, then all test points, then other equations";
    Leg, "leg", [Sweep::Lucky, Sweep::Equality, Sweep::General], "a sweep each of lucky, equality and general";
    Adaptive, "adaptive", [Sweep::General], "picks rule and variable together: lucky, then general, then equality";
    Vs, "vs", [Sweep::Vs], "virtual substitution with every technique, and no decomposition";
    Cad, "cad", [Sweep::Cad], "cylindrical algebraic decomposition alone";
    #[default] Auto, "auto", [Sweep::VsThenCad], "vs, with cad where it is stuck or outgrown";
}

impl Strategy {
    pub fn is_from_paper(self) -> bool {
        !matches!(self, Strategy::Vs | Strategy::Cad | Strategy::Auto)
    }

    /// The sweep that goes first, once: it uses only what cannot make a formula much larger.
    pub(super) fn opening(self) -> Option<Sweep> {
        match self {
            Strategy::Cad => None,
            Strategy::Vs | Strategy::Auto => Some(Sweep::LINEAR),
            _ => Some(Sweep::Opening),
        }
    }

    pub(super) fn fullest_sweep(self) -> Sweep {
        self.sweeps()[self.sweeps().len() - 1]
    }
}

/// One pass over all blocks with some of the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sweep {
    /// The luckiest rule, without a normal form.
    Opening,
    Luckiest,
    Lucky,
    Equality,
    General,
    /// Substitutions of one kind, and no more.
    Preparing(Preparation),
    Vs,
    VsThenCad,
    Cad,
    /// Some substitutions, then a decomposition of all that is left.
    Prepared(Preparation, Projection),
}

/// What is substituted before a decomposition. Each step further saves variables, but raises degrees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preparation {
    /// Equations of total degree 1.
    Affine,
    /// Equations that are linear in a variable whose coefficient is a number.
    Explicit,
    /// Equations that are linear in a variable, and degree shifts.
    Equations,
    /// Every rule that needs no square root.
    Rational,
    /// Every rule.
    Everything,
}

impl Sweep {
    pub const LINEAR: Sweep = Sweep::Preparing(Preparation::Explicit);

    pub fn is_opening(self) -> bool {
        matches!(
            self,
            Sweep::Opening | Sweep::Preparing(Preparation::Affine | Preparation::Explicit)
        )
    }

    /// Whether a disjunction of linear equations is split before any dearer move.
    pub fn splits_equations(self) -> bool {
        match self {
            Sweep::Vs | Sweep::VsThenCad => true,
            Sweep::Prepared(preparation, _) => !Sweep::Preparing(preparation).is_opening(),
            _ => false,
        }
    }

    /// What the blocks inside a block get first.
    pub fn inside(self) -> Option<Sweep> {
        match self {
            Sweep::Cad => None,
            Sweep::Prepared(Preparation::Everything, _) => Some(Sweep::LINEAR),
            Sweep::Prepared(preparation, _) => Some(Sweep::Preparing(preparation)),
            _ => Some(self),
        }
    }

    pub fn needs_equation(self) -> bool {
        self.is_opening() || matches!(self, Sweep::Luckiest | Sweep::Lucky | Sweep::Equality)
    }

    /// A decomposition takes a block together with the blocks inside it.
    pub fn is_outermost_first(self) -> bool {
        matches!(self, Sweep::Cad | Sweep::Prepared(..))
    }

    /// How to decompose a disjunct that no rule applies to.
    pub fn fallback(self) -> Option<Projection> {
        match self {
            Sweep::VsThenCad | Sweep::Cad => Some(Projection::default()),
            Sweep::Prepared(_, projection) => Some(projection),
            _ => None,
        }
    }
}
