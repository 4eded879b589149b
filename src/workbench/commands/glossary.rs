//! The words of the screen, for `:help`.

use crate::methods;
use crate::order::Feature;
use crate::solver::Setting;

/// Each name, with a heading and the meaning. A name may have several.
pub fn words() -> impl Iterator<Item = (&'static str, String, &'static str)> {
    let own = GLOSSARY.iter().flat_map(|&(names, help)| {
        names.split(", ").map(move |name| (name, name.to_owned(), help))
    });
    let features = Feature::ALL.iter().flat_map(|feature| {
        let (name, short) = (feature.name(), feature.short());
        let names = [name].into_iter().chain((short != name).then_some(short));
        names.map(move |own| {
            (own, format!("{name}, a feature of a variable, in the column {short}"), feature.help())
        })
    });
    let rules =
        methods::rules().map(|rule| (rule.name, format!("{}, a rule", rule.name), rule.why));
    let settings =
        Setting::all().map(|own| (own.name, format!("{}, a setting", own.name), own.help));
    own.chain(features).chain(rules).chain(settings)
}

/// The names of each, between commas, and what they mean.
pub const GLOSSARY: &[(&str, &str)] = &[
    // The panes
    (
        "disjuncts, disjunct, case, cases",
        "The block being eliminated is a list of alternatives, and holds if one of them does. Each row has a number, its status, the branch that made it, and its formula. The status is `∃` with the variables that are left, `!` with one that is stuck, `done`, or `✗` for dropped. In the pane, `/` finds, `h` hides the dropped, `s` sorts, `f` folds and `y` copies.",
    ),
    (
        "counterexamples, counterexample",
        "A block `∀x. F` is read as `¬∃x. ¬F`. So its rows are the ways in which F can fail, and the block holds where none of them does. A row that is `done` and `true` makes the block false.",
    ),
    (
        "variables, var, variable",
        "The pane has a row for each variable that the selected disjunct still binds: some of its features, the rule that would take it, and its score. The first row goes next. Enter takes the selected one, and `w` opens its score. `:help NAME` explains a column.",
    ),
    (
        "why",
        "The pane tells where the selected disjunct came from: the rule, its test point and guard, the result, and then each atom. For an atom it shows what it `is` at the test point, the `rule` for that, what the rule `gives` with its parts put in, and what it `becomes` in the engine.",
    ),
    (
        "growth",
        "The atoms of the formula after each step, on a logarithmic axis, with a curve for each branch of the history.",
    ),
    ("history", "The pane has the tree of steps. Enter goes to the selected one."),
    (
        "cells, cell",
        "A decomposition cuts space into cells, on each of which every projection factor has one sign. The pane lists the factors, then the cells with their truth, sample and signs, then the atoms of the answer.",
    ),
    ("plot", "The region in which the formula holds, with the selected disjunct solid."),
    (
        "number line, number, line",
        "The roots and off-roots of a disjunct's atoms at the values of `:at`, with each atom's sign there. The formula can change its truth only at a root.",
    ),
    ("what next, what, next", "Once there is an answer, this pane lists what can be done with it."),
    // Their columns and words
    ("open", "A disjunct that still binds a variable, and to which some move applies."),
    (
        "done",
        "A disjunct that binds no variable any more. That says nothing of whether it is true.",
    ),
    (
        "dropped",
        "A disjunct that has turned out false. It stays in the list, so that Why can tell the reason.",
    ),
    (
        "stuck",
        "No rule of the strategy applies to the disjunct. Why names the variable and the atom in the way.",
    ),
    (
        "repeated",
        "A branch that gave a disjunct which the step had made already. It gets no second row.",
    ),
    (
        "score",
        "What the order makes of a variable; the lowest goes first. Numbers between commas are compared one by one. Under `auto` it is a weighted sum of logarithms of features, and `:why VAR` lists its terms.",
    ),
    (
        "rule",
        "The way in which a variable goes; `:help methods` lists them, and `:moves` those that apply. Under an atom in Why, it is the formula that says the same as the atom at the test point, but without a square root, a division, ε or ∞.",
    ),
    (
        "atom, atoms",
        "A polynomial compared with zero. The size of a formula is the number of its atoms.",
    ),
    (
        "block",
        "Quantifiers of one kind that stand together, as in `∃x y z`. Their variables may go in any order.",
    ),
    (
        "test point, test, point",
        "A value that is put in for the variable. If the disjunct has a solution at all, it has one at some test point: a root, an off-root or an infinity.",
    ),
    (
        "root, from atom",
        "A value at which an atom's polynomial is zero. It is written with a fraction or a square root, but never computed: the rules say what each atom means there.",
    ),
    (
        "off-root, epsilon, eps",
        "A test point `r + ε` just beside a root r, nearer than any other root. A strict inequality does not hold at its root, so its solutions start at an off-root.",
    ),
    (
        "infinity",
        "A test point beyond every root. There a polynomial has the sign of its highest coefficient that is not zero, turned round at −∞ by an odd power.",
    ),
    (
        "guard",
        "The condition under which a test point exists: a divisor is not zero, and what stands under a square root is not negative.",
    ),
    ("from", "The disjunct that this one is a child of, and the rule that made it."),
    (
        "is",
        "What an atom says at the test point, with letters for its parts: `A + B·√c` at a root of degree 2, or a fraction.",
    ),
    (
        "where, at root",
        "The polynomials that the letters of a rule stand for. Beside a root these are p and its derivatives, each with its value at the root.",
    ),
    ("gives", "The rule with its parts put in, before any simplification."),
    (
        "becomes",
        "What the engine makes of the atom. It is equivalent to what the rule gives, wherever the guard holds, but multiplied out and with short cuts.",
    ),
    ("simplified", "What the simplifier makes of that atom's result alone."),
    ("result", "The new disjunct: the guard and all atoms, simplified together."),
    (
        "facet, add, sum",
        "An inequality of a projected polyhedron. Add the multiples under it, and the bound variables cancel.",
    ),
    ("redundant", "Constraints of a polyhedron that no facet needs."),
    (
        "conflict",
        "Constraints that cannot all hold. Their multiples add up to a false statement about a number.",
    ),
    (
        "core",
        "The conjuncts that a refutation needs. With its lemmas they contradict each other by logic alone.",
    ),
    (
        "lemma, since",
        "A formula that holds for all values, which the search has learnt. Under it stands its reason: mostly multiples of the atoms of its denial that add up to a contradiction.",
    ),
    ("it takes, takes", "The conjuncts that a method on a whole block has replaced."),
    (
        "true at, tried at, tried",
        "Values that satisfy the disjunct; or those at which a universal part was put in.",
    ),
    (
        "level, stage",
        "A decomposition has a level for each variable. Its stages project the levels from the last to the first, lift the cells from the first to the last, and read off the answer.",
    ),
    (
        "factors, projection",
        "The polynomials whose roots bound the cells of a level: those of the input, and the coefficients, discriminants and resultants of the level above.",
    ),
    (
        "section, sector",
        "A cell on a root of a factor is a section, and one between two roots a sector.",
    ),
    (
        "sample, truth, signs, false",
        "Each cell is tested at one point of it. The signs are those of its level's factors there, in the order of the column heads.",
    ),
    (
        "mixed, spare, moot",
        "A cell is mixed if those above it differ in truth, spare if an earlier one has settled its quantifier, and moot if the assumptions fail in it.",
    ),
    (
        "keeps in, keeps out, keeps",
        "The cells at whose sample the answer turns with this atom alone.",
    ),
    ("holds, fails", "Whether a disjunct is true at the values of `:at`."),
    (
        "work",
        "The arithmetic that a run has counted. Unlike time, it is the same on every machine.",
    ),
    ("peak", "The most atoms that a run's disjuncts had at one time."),
    ("regret", "An order's work on a problem over that of the best fixed order."),
];
