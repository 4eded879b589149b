//! The words of the manual and of the screen, for `:help` and for `docs/glossary.md`.

use crate::methods;
use crate::order::Feature;
use crate::solver::Setting;

/// Each name, with a heading and the meaning. A name may have several.
pub fn words() -> impl Iterator<Item = (&'static str, String, &'static str)> {
    let own = TERMS.iter().chain(LABELS).flat_map(|&(names, help)| {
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
        methods::rules().map(|rule| (rule.name, format!("{}, a method", rule.name), rule.why));
    let settings =
        Setting::all().map(|own| (own.name, format!("{}, a setting", own.name), own.help));
    own.chain(features).chain(rules).chain(settings)
}

/// The words of the subject: the names of each, between commas, and what they mean.
pub const TERMS: &[(&str, &str)] = &[
    (
        "answer",
        "A formula without quantifiers that is equivalent to the question. For a sentence it is `true` or `false`.",
    ),
    ("assumption", "A condition on the parameters. The answer need only be right where it holds."),
    (
        "atom, atoms",
        "A comparison of two polynomials, such as `x^2 < a`. The size of a formula is the number of its atoms.",
    ),
    (
        "block",
        "Quantifiers of one kind that stand together, as in `exists x y z`. Their variables may be eliminated in any order.",
    ),
    ("bound, free", "A variable is bound if a quantifier introduces it, and free otherwise."),
    (
        "case",
        "One branch of a distinction, such as `a = 0` beside `a != 0`. A solved answer has one on each line.",
    ),
    (
        "cell",
        "A piece of space on which each polynomial of a decomposition keeps one sign. So one sample point decides the formula on all of it.",
    ),
    ("certificate", "The data in a proof file, which a checker written in Coq reads."),
    (
        "claim",
        "What a move asserts: that the formulas before and after it are equivalent. `:check` tests claims.",
    ),
    ("conjunct", "One of the parts that `and` joins."),
    (
        "core",
        "The conjuncts that a refutation needs. With its lemmas they contradict each other by logic alone.",
    ),
    (
        "covering",
        "A decomposition that makes only the cells that its question needs. They may overlap.",
    ),
    (
        "decomposition",
        "Cylindrical algebraic decomposition, or CAD: the method that cuts space into cells. It takes any degree, but few variables.",
    ),
    (
        "disjunct",
        "One of the alternatives into which a block is split. The block holds if one of them does.",
    ),
    ("facet", "An inequality that a polyhedron cannot do without."),
    (
        "feature",
        "A number that describes a variable, such as its degree. Orders compute their scores from features.",
    ),
    (
        "guard",
        "The condition under which a term or a test point exists: a divisor is not zero, and what stands under a square root is not negative.",
    ),
    (
        "identity",
        "An equation between polynomials that shows a sign, as `x^2 - 2*x + 1 = (x - 1)^2` does. The order of this name just takes the innermost variable.",
    ),
    ("infinity", "A test point beyond every root."),
    (
        "lemma",
        "A formula that holds for all values, which a search has learnt. In a Coq file, a named statement.",
    ),
    (
        "level, stage",
        "A decomposition has a level for each variable. Its stages project the levels from the last to the first, lift the cells from the first to the last, and read off the answer.",
    ),
    ("method", "A way to make a move. `:help methods` lists them."),
    ("model", "Values that satisfy a formula without quantifiers."),
    ("move", "One use of a method. It replaces one disjunct by new ones."),
    (
        "off-root, epsilon, eps",
        "A test point `r + ε` just beside a root r, nearer than any other root. The solutions of a strict inequality start there.",
    ),
    (
        "order",
        "What chooses the variable of a block that is eliminated next. It never means an inequality.",
    ),
    ("parameter", "A free variable of the question. The answer is a condition on the parameters."),
    ("peak", "The most atoms that a run's disjuncts had at one time."),
    ("polyhedron", "The solutions of a conjunction of linear atoms."),
    (
        "projection, factors",
        "Leaving a variable out. A decomposition finds the projection factors, the polynomials whose roots bound its cells, from those of the level above.",
    ),
    ("proved", "Said of an answer once Coq has accepted its proof."),
    ("quantifier", "`exists` (∃) or `forall` (∀). Its variable ranges over the real numbers."),
    (
        "regret",
        "An order's work on a problem, divided by that of the best fixed list of variables.",
    ),
    ("root", "A value of a variable at which a polynomial is zero."),
    (
        "rule",
        "A method of virtual substitution, or its recipe for one atom at one test point. The column `rule` also names other methods.",
    ),
    ("run", "Going to the answer at once, without keeping the steps."),
    (
        "score",
        "What the order makes of a variable; the lowest goes first. Numbers between commas are compared one by one. `:why VAR` shows its parts.",
    ),
    (
        "section, sector",
        "A cell on a root of a projection factor is a section, and one between two roots a sector.",
    ),
    ("sentence", "A formula without free variables. To decide it is to find whether it is true."),
    ("simplifier", "What tidies each new formula, for example `x > 0 and x > 1` to `x > 1`."),
    ("step", "One move in each disjunct that still has a bound variable."),
    ("strategy", "Which methods are used, and when."),
    ("strict, weak", "The inequalities `<` and `>` are strict, and `<=` and `>=` weak."),
    (
        "stuck",
        "No method of the strategy applies to the disjunct. `:why` names the variable and the atom in the way.",
    ),
    ("sweep", "One pass of some methods over the whole formula."),
    (
        "template",
        "A sentence `exists c. forall x. F`, which asks for coefficients c that make F hold everywhere.",
    ),
    (
        "test point, test, point",
        "A value that is put in for a variable. If a disjunct has a solution at all, it has one at some test point: a root, an off-root or an infinity.",
    ),
    (
        "virtual substitution, virtual, substitution",
        "Putting a test point into a formula by rules that leave no fraction, square root, ε or ∞ behind.",
    ),
    (
        "witness",
        "Values of the parameters and of the outermost `exists` variables that make the question true.",
    ),
    (
        "work",
        "The arithmetic that a run has counted. Unlike time, it is the same on every machine.",
    ),
];

/// The table of docs/glossary.md.
#[cfg(test)]
pub fn glossary() -> String {
    let row = |(names, help): &(&str, &str)| {
        let (first, others) = names.split_once(", ").unwrap_or((names, ""));
        // Other names are there for `:help`, unless the meaning speaks of them.
        let is_pair = !others.is_empty() && !first.contains(' ') && help.contains(others);
        format!("| **{}** | {help} |\n", if is_pair { names } else { first })
    };
    format!("| Word | Meaning |\n|---|---|\n{}", TERMS.iter().map(row).collect::<String>())
}

/// The same for the titles and labels of the panes.
pub const LABELS: &[(&str, &str)] = &[
    // The panes
    (
        "disjuncts",
        "The pane lists the alternatives of the block that is being eliminated. Each row has a number, its status, the branch that made it, and its formula. The status is `∃` with the variables that are left, `!` with one that is stuck, `done`, or `✗` for dropped. In the pane, `/` finds, `h` hides the dropped, `s` sorts, `f` folds and `y` copies.",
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
        "cells",
        "The pane lists a decomposition's projection factors, then the cells with their truth, sample and signs, then the atoms of the answer.",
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
        "repeated",
        "A branch that gave a disjunct which the step had made already. It gets no second row.",
    ),
    ("from atom", "The atom whose root the test point is."),
    ("add, sum", "Add these multiples of constraints, and the bound variables cancel."),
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
    ("redundant", "Constraints of a polyhedron that no facet needs."),
    (
        "conflict",
        "Constraints that cannot all hold. Their multiples add up to a false statement about a number.",
    ),
    (
        "since",
        "The reason for a lemma: mostly multiples of the atoms of its denial that add up to a contradiction.",
    ),
    ("it takes, takes", "The conjuncts that a method on a whole block has replaced."),
    (
        "true at, tried at, tried",
        "Values that satisfy the disjunct; or those at which a universal part was put in.",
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
];
