//! What can be switched off, to see what it is worth. A method's own switch stands in its file.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Technique {
    pub name: &'static str,
    pub help: &'static str,
}

macro_rules! techniques {
    ($($constant:ident, $name:literal, $help:literal;)*) => {
        impl Technique {
            $(pub const $constant: Technique = Technique::new($name, $help);)*
            const SHARED: &[Technique] = &[$(Technique::$constant),*];
        }
    };
}

techniques! {
    UNPOWER, "unpower", "take powers of a variable out of atoms when simplifying";
    FACTOR, "factor", "factor polynomials, to lower degrees and find signs";
    DEDUCE, "deduce", "deduce signs and intervals from the bounds on variables";
    TREE, "tree", "substitute into the formula tree, without a disjunctive normal form";
    GAUSS, "gauss", "use equations below the top of a disjunct";
    REDUCE, "reduce", "reduce atoms by an equation before using its roots";
    BOUNDS, "bounds", "use only lower bounds or only upper bounds, whichever are fewer";
    STRUCTURAL, "structural", "drop the alternatives to a test point's own atom";
    CLUSTERS, "clusters", "let one test point stand for several roots of a quadratic";
    LINEAR, "linear", "project polyhedra as a whole, and drop linear atoms that their siblings imply";
    SHORTEN, "shorten", "shorten the final answer of vs, cad and auto, with bounded effort";
}

impl Technique {
    pub const fn new(name: &'static str, help: &'static str) -> Technique {
        Technique { name, help }
    }

    pub fn all() -> Vec<Technique> {
        let mut all = Technique::SHARED.to_vec();
        for switch in super::ALL.iter().filter_map(|method| method.switch) {
            if !all.contains(&switch) {
                all.push(switch);
            }
        }
        all
    }
}

/// The techniques that are on: all, by default.
#[derive(Clone, Debug, Default)]
pub struct Techniques {
    off: Vec<Technique>,
}

impl Techniques {
    pub fn has(&self, technique: Technique) -> bool {
        !self.off.contains(&technique)
    }

    pub fn set(&mut self, technique: Technique, on: bool) {
        self.off.retain(|&other| other != technique);
        self.off.extend((!on).then_some(technique));
    }
}
