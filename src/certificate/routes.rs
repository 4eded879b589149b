//! Ways to prove an answer that any method may have found. Each reduces a formula by the methods
//! that have proofs, and leaves the rest to cells. They compete, for each implication by itself.

use super::derivation::ClauseId;
use super::prover::{Direction, Prover};
use super::search::Goal;
use super::table::Literal;
use super::{Certificate, cells};
use crate::budget::{self, tuning};
use crate::engine::{self, Portfolio, Reduced, Reduction, Settings};
use crate::logic::Formula;
use crate::order::Projection::{self, Brown, Gmods, Triangular};

#[derive(Clone, Copy, Debug)]
pub struct Route {
    pub reduction: Reduction,
    pub projection: Projection,
}

/// What a route reduces.
#[derive(Clone, Copy, Debug)]
enum Subject {
    /// The question. What is left of it is held against the answer.
    Question,
    /// The sentence that the implication fails somewhere, in which the parameters may go first.
    Denial,
}

const fn route(reduction: Reduction, projection: Projection) -> Route {
    Route { reduction, projection }
}

/// In the order of [`tuning::DECISION_WEIGHTS`].
const FOR_SENTENCES: [Route; 8] = [
    route(Reduction::Values, Gmods),
    route(Reduction::Substitution, Gmods),
    route(Reduction::Identity, Gmods),
    route(Reduction::Learning, Gmods),
    route(Reduction::AffineEquations, Gmods),
    route(Reduction::AffineEquations, Triangular),
    route(Reduction::LinearEquations, Brown),
    route(Reduction::RationalPoints, Gmods),
];

/// In the order of [`tuning::IMPLICATION_WEIGHTS`].
const FOR_IMPLICATIONS: [(Subject, Route); 9] = [
    (Subject::Question, route(Reduction::Substitution, Gmods)),
    (Subject::Question, route(Reduction::RationalPoints, Gmods)),
    (Subject::Question, route(Reduction::LinearEquations, Triangular)),
    (Subject::Question, route(Reduction::AffineEquations, Triangular)),
    (Subject::Question, route(Reduction::AffineEquations, Brown)),
    (Subject::Denial, route(Reduction::Substitution, Gmods)),
    (Subject::Denial, route(Reduction::LinearEquations, Brown)),
    (Subject::Denial, route(Reduction::Identity, Gmods)),
    (Subject::Denial, route(Reduction::Learning, Gmods)),
];

impl Certificate {
    /// The truth of a sentence, with its proof.
    pub(crate) fn of_sentence(
        sentence: &Formula,
        settings: &Settings,
    ) -> Option<(Formula, Certificate)> {
        let routes = FOR_SENTENCES.into_iter().zip(tuning::DECISION_WEIGHTS);
        let routes = routes.filter(|(route, _)| route.reduction.applies(sentence, settings));
        let portfolio = routes.fold(Portfolio::new(), |portfolio, (route, weight)| {
            portfolio.weighted(weight, move || {
                let mut prover = Prover::default();
                let (truth, lemma) = prover.decide(sentence, route, settings)?;
                let answer = Formula::constant(truth);
                let certificate =
                    prover.certificate(&settings.assumptions, [sentence, &answer], &[lemma]);
                Some((answer, certificate.ok()?))
            })
        });
        portfolio.run()
    }

    /// That `question` and `answer` are equivalent where the assumptions hold.
    pub(crate) fn of_answer(
        question: &Formula,
        answer: &Formula,
        settings: &Settings,
    ) -> Option<Certificate> {
        let (mut prover, mut lemmas) = (Prover::default(), Vec::new());
        for direction in [Direction::Forwards, Direction::Backwards] {
            let (winner, lemma) = prover.compete([question, answer], direction, settings)?;
            prover = winner;
            lemmas.push(lemma);
        }
        prover.certificate(&settings.assumptions, [question, answer], &lemmas).ok()
    }
}

impl Prover {
    fn compete(
        &self,
        sides: [&Formula; 2],
        direction: Direction,
        settings: &Settings,
    ) -> Option<(Prover, ClauseId)> {
        let task = |(subject, route)| {
            move || {
                let mut prover = self.clone();
                let context = prover.proof.table.conjuncts(&settings.assumptions);
                let claim = prover.claim(sides[0], sides[1], direction);
                let lemma = prover.by_little_search(&context, &claim).or_else(|| match subject {
                    Subject::Question => {
                        prover.by_question(&context, sides, direction, route, settings)
                    }
                    Subject::Denial => prover.by_denial(&context, &claim, route, settings),
                });
                Some((prover, lemma?))
            }
        };
        let routes = FOR_IMPLICATIONS.into_iter().zip(tuning::IMPLICATION_WEIGHTS);
        let start =
            Portfolio::new().head_start(tuning::PROOF_HEAD_START, task(FOR_IMPLICATIONS[0]));
        routes.fold(start, |portfolio, (way, weight)| portfolio.weighted(weight, task(way))).run()
    }

    fn by_little_search(&mut self, context: &[Literal], claim: &[Literal]) -> Option<ClauseId> {
        let goal = Goal { context, claim, lemmas: &[], identities: &[] };
        budget::limited(tuning::BRIEF_SEARCH, || self.search.refute(&mut self.proof, goal))?
    }

    fn by_question(
        &mut self,
        context: &[Literal],
        [question, answer]: [&Formula; 2],
        direction: Direction,
        route: Route,
        settings: &Settings,
    ) -> Option<ClauseId> {
        let Reduced { formula: rest, derivation } =
            engine::reduce(question, route.reduction, settings)?;
        let [first, second, whole] = [(question, &rest), (&rest, answer), (question, answer)]
            .map(|(before, after)| self.claim(before, after, direction));
        let second = self.by_cells(context, &second, route.projection)?;
        let first = self.by_inferences(context, &first, &derivation).ok()?;
        self.by_logic(context, &whole, &[first, second]).ok()
    }

    pub(super) fn by_denial(
        &mut self,
        context: &[Literal],
        claim: &[Literal],
        route: Route,
        settings: &Settings,
    ) -> Option<ClauseId> {
        let (vars, body) = engine::open(&self.conjunction(context, claim));
        let sentence = Formula::exists(vars, body);
        let settings = &Settings { assumptions: Formula::constant(true), ..settings.clone() };
        route.reduction.applies(&sentence, settings).then_some(())?;
        let (_, lemma) = self.decide(&sentence, route, settings).filter(|(truth, _)| !truth)?;
        self.by_logic(context, claim, &[lemma]).ok()
    }

    /// Its truth, and the clause that says so where the assumptions hold.
    fn decide(
        &mut self,
        sentence: &Formula,
        route: Route,
        settings: &Settings,
    ) -> Option<(bool, ClauseId)> {
        let Reduced { formula: rest, derivation } =
            engine::reduce(sentence, route.reduction, settings)?;
        let (context, left) =
            (self.proof.table.conjuncts(&settings.assumptions), self.literal(&rest));
        let second = cells::decide(&mut self.proof, left, route.projection)?;
        let truth = self.proof.clause(second) == [left];
        let claim = self.claim(
            sentence,
            &rest,
            if truth { Direction::Backwards } else { Direction::Forwards },
        );
        let first = self.by_inferences(&context, &claim, &derivation).ok()?;
        let denial = [self.literal(sentence).signed(!truth)];
        Some((truth, self.by_logic(&context, &denial, &[first, second]).ok()?))
    }

    /// Each disjunct of the claim's first literal gets a covering of its own, with its own order.
    pub(super) fn by_cells(
        &mut self,
        context: &[Literal],
        claim: &[Literal],
        projection: Projection,
    ) -> Option<ClauseId> {
        let (&first, others) = claim.split_first()?;
        let cases = self.proof.table.formula(first);
        let by_case = |case: &Formula| {
            let claim = [&[self.literal(case)], others].concat();
            self.by_little_search(context, &claim).or_else(|| {
                let denial = self.literal(&self.conjunction(context, &claim));
                let lemma = cells::decide(&mut self.proof, denial, projection)?;
                (self.proof.clause(lemma) == [!denial])
                    .then(|| self.by_logic(context, &claim, &[lemma]).ok())?
            })
        };
        let lemmas = cases.disjuncts().iter().map(by_case).collect::<Option<Vec<_>>>()?;
        self.by_logic(context, claim, &lemmas).ok()
    }
}
