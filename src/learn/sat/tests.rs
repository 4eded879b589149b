use batsat::{BasicSolver, SolverInterface, lbool};
use fastrand::Rng;

use super::*;

/// Clauses that the solver learns of only by falsifying them, and then only now and then.
struct Hidden(Vec<Vec<Lit>>, Rng);

impl Theory for Hidden {
    fn check(&mut self, trail: &[Lit], until: u64) -> Result<(), Vec<Lit>> {
        let is_false = |clause: &&Vec<Lit>| clause.iter().all(|&own| trail.contains(&!own));
        let looks = until == u64::MAX || self.1.bool();
        self.0.iter().find(is_false).filter(|_| looks).map_or(Ok(()), |clause| Err(clause.clone()))
    }

    fn breaks(&self, literal: Lit) -> bool {
        literal.index().is_multiple_of(5)
    }

    fn accept(&mut self) {}

    fn open_level(&mut self) {}

    fn back_to(&mut self, _: usize) {}
}

fn batsat_satisfies(clauses: &[Vec<Lit>], assumed: &[Lit], variables: usize) -> bool {
    let mut other = BasicSolver::default();
    let vars: Vec<_> = (0..variables).map(|_| other.new_var_default()).collect();
    let theirs = |own: &[Lit]| -> Vec<_> {
        own.iter().map(|own| batsat::Lit::new(vars[own.var()], own.0 % 2 == 0)).collect()
    };
    clauses.iter().for_each(|clause| _ = other.add_clause_reuse(&mut theirs(clause)));
    other.solve_limited(&theirs(assumed)) == lbool::TRUE
}

#[test]
fn batsat_agrees_on_each_question_of_a_series() {
    let mut verdicts = [0; 2];
    for seed in 0..300 {
        let (mut rng, mut sat) = (Rng::with_seed(seed), Sat::default());
        let (mut theory, mut all) = (Hidden(Vec::new(), rng.fork()), Vec::new());
        let literals: Vec<Lit> = (0..rng.usize(3..60)).map(|_| sat.fresh()).collect();
        let mut some = |count| -> Vec<Lit> {
            (0..count).map(|_| literals[rng.usize(..literals.len())].signed(rng.bool())).collect()
        };
        for round in 0..5 {
            for i in 0..literals.len() {
                let clause = some(if i % 9 == 8 { 2 } else { 3 });
                if i % 4 == 0 {
                    theory.0.push(clause.clone())
                } else {
                    sat.add(clause.clone())
                }
                all.push(clause);
            }
            let assumed = some(round % 4);
            match sat.solve(&mut theory, &assumed, u64::MAX - 1) {
                Status::Satisfied => {
                    let holds = |own: &Lit| sat.is_in_model(*own) && !sat.is_in_model(!*own);
                    assert!(all.iter().all(|own| own.iter().any(holds)), "{seed}");
                    assert!(assumed.iter().all(holds), "{seed}");
                    verdicts[0] += 1;
                }
                Status::Refuted(core) => {
                    assert!(core.iter().all(|own| assumed.contains(own)), "{seed}");
                    assert!(!batsat_satisfies(&all, &core, literals.len()), "{seed}");
                    verdicts[1] += 1;
                }
                Status::Unfinished => panic!("{seed}"),
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}

#[test]
fn a_long_search_forgets_clauses_and_can_be_taken_up_again() {
    let (mut sat, mut theory) = (Sat::default(), Hidden(Vec::new(), Rng::with_seed(1)));
    let pigeons: Vec<Vec<Lit>> = (0..9).map(|_| (0..8).map(|_| sat.fresh()).collect()).collect();
    for (i, own) in pigeons.iter().enumerate() {
        sat.add(own.clone());
        let pairs = pigeons[..i].iter().flat_map(|other| own.iter().zip(other));
        pairs.for_each(|(&a, &b)| sat.add(vec![!a, !b]));
    }
    let mut turns = std::iter::repeat_with(|| sat.solve(&mut theory, &[], budget::work() + 99_999));
    assert_eq!(turns.next(), Some(Status::Unfinished));
    assert_eq!(turns.find(|own| *own != Status::Unfinished), Some(Status::Refuted(Vec::new())));
    assert!(sat.conflicts > 2 * tuning::KEPT_CLAUSES as u64);
}
