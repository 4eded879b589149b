//! The tuned numbers of the methods, with their reasons; those of the arithmetic stand beside their
//! code. Allowances are in counted work, so changing one changes which answer is given, but never
//! whether it is right. They were tuned on the problems of `docs/performance.md`.

// The portfolio of `auto`

/// Most problems take less work than this, and need no threads.
pub const HEAD_START: u64 = 30_000;
/// A long formula takes long even when it is easy, and no other configuration would be quicker then.
pub const HEAD_START_AN_ATOM: u64 = 2_500;
/// Atoms past this many count four times in the head start, since simplifying is not linear.
pub const LONG_FORMULA: u64 = 200;
/// The weights of the five configurations on a sentence, which needs only one point: sampling finds that
/// best while the degrees are low.
pub const SENTENCE_WEIGHTS: [u64; 5] = [2, 2, 3, 6, 8];
/// With as many equations as variables, the order that solves them one by one is the likeliest to end.
pub const TRIANGULAR_WEIGHT: u64 = 1;
/// With parameters every cell is needed, so each variable that substitution saves counts for more.
pub const PARAMETER_WEIGHTS: [u64; 5] = [2, 5, 5, 8, 10];

// The search

/// The work that a stuck disjunct's first decomposition may take before its siblings get a turn.
pub const FIRST_DECOMPOSITION: u64 = 300_000;
/// Each later try may take this many times more, so that all earlier ones cost a fraction of the last.
pub const DECOMPOSITION_GROWTH: u64 = 8;
/// Reductions in one variable can undo those in another; after this many moves, they count as stuck.
pub const MAX_STALLS: usize = 64;
/// Sweeps are repeated at most this often, in case their moves go round in a circle.
pub const MAX_SWEEP_ROUNDS: usize = 100;
/// More facts around a block cost every simplification more than they save.
pub const MAX_AMBIENT: usize = 64;
/// Blocks with fewer variables gain more from the order and from the simplifier's whole view.
pub const LOCAL_VARS: usize = 24;
/// A variable in more atoms seldom goes without growth.
pub const LOCAL_ATOMS: usize = 6;
/// A disjunction is split at once if each of its parts has this many linear equations.
pub const ASSIGNED_VARS: usize = 4;
/// A step has no portfolio to tell that substitution has outgrown a decomposition, so size tells.
pub const OUTGROWN_ATOMS: usize = 400;
/// In more variables, even a long case is better substituted.
pub const OUTGROWN_VARS: usize = 3;

// Orders

/// A move that leaves less load than this costs more to compare with another than can be gained.
pub const HEAVY_LOAD: usize = 120;
/// So does one that raises the load less than this many times.
pub const LOAD_GROWTH: usize = 2;
/// The runner-up's move is given up at this many times the work of the first.
pub const SECOND_LOOK: u64 = 2;
/// For one variable's `sotd`, `ndrr` or `logmods`: about a twentieth of a second.
pub const PROJECTED_FEATURE: u64 = 5_000_000;

// Steps

/// A substitution that makes more atoms of one case is too large to follow, so a method for the block may take it.
pub const STEP_ATOMS: usize = 200;
/// Under `cad`, for one stage of a decomposition that is made whole. Past it, a covering takes over.
pub const STAGE: u64 = 500_000_000;
/// Under `auto`, and for all stages in one step: there the user wants the answer first.
pub const BRIEF_STAGE: u64 = 10_000_000;
/// Nobody follows the stages of more decompositions at once.
pub const STAGED_CASES: usize = 4;
/// In more variables, the stages are many and the last is out of reach.
pub const STAGED_LEVELS: usize = 8;
/// About a tenth of a second. A step that takes more is announced.
pub const FORECAST: u64 = 10_000_000;
/// So is one that makes a formula four times as long, and at least this long.
pub const SWOLLEN_ATOMS: usize = 1000;
/// Under `auto`, steps that have taken this much together may be in a configuration that a run would drop.
pub const LONG_STEPPING: u64 = 50_000_000;
/// So may this many steps. Each stage of a decomposition that takes a step counts as one.
pub const MANY_STEPS: usize = 200;
/// For the run that is then tried in their place.
pub const SHORTCUT: u64 = 500_000_000;

// Polyhedra

/// After this many pivots in one check, the simplex may be going round in a circle.
pub const GREEDY_PIVOTS: usize = 200;
/// With more pairs of bounds, testing each for redundancy costs more than finding the shadow's facets.
pub const MAX_PAIRS: usize = 400;
/// With so many variables to go, and twice as many as stay, the steps between cost more than the shadow.
pub const DEEP_PROJECTION: usize = 16;
/// In more dimensions a shadow has too many vertices to list.
pub const MAX_SHADOW_DIMENSION: usize = 6;
/// The simplifier runs at every move, and its test takes one simplex check for each atom.
pub const MAX_LINEAR_SIBLINGS: usize = 64;
/// Fewer cases are quicker split than tested for convexity.
pub const CONVEX_CASES: usize = 256;
/// A longer union is seldom convex, and takes long even to write out.
pub const MAX_UNION: usize = 4096;
/// To find that the disjunctions of a block are convex.
pub const CONVEXITY: u64 = 100_000_000;

// Methods for structure

/// After a longer answer by such a method, substitution gets a try.
pub const LONG_ANSWER: usize = 8;
/// For a formula by determinants. Where it takes longer, it is too long to be of use.
pub const STRUCTURE: u64 = 300_000_000;
/// The same, for one move on a variable of high degree.
pub const HIGH_DEGREE: u64 = 300_000_000;
/// A decomposition that ends within this gives a shorter answer than such a move.
pub const BRIEF_DECOMPOSITION: u64 = 20_000_000;
/// With so few parameters, a decomposition is always the better of the two.
pub const DECOMPOSED_PARAMETERS: usize = 2;
/// To eliminate the faces of a box, and to see that its inside adds nothing.
pub const FACES: u64 = 100_000_000;
/// A box has three to this power of faces.
pub const MAX_BOX_VARS: usize = 4;
/// To try the limits of a block, which mostly fails.
pub const LIMITS: u64 = 3_000_000;
/// To tell the variable table whether a block has a shape that a method takes.
pub const RECOGNITION: u64 = 2_000_000;
/// A count lists three to this power of sign patterns.
pub const MAX_COUNTED_SIGNS: usize = 9;
/// Each inequality beside the counted polynomial doubles the sequences, whose cases multiply.
pub const MAX_COUNTED_SIDES: usize = 1;
/// The characteristic polynomial of a larger matrix of parameters has too many terms.
pub const MAX_QUADRIC_VARS: usize = 24;
/// The shape of a nonlinear block is looked for at every move, and longer bodies seldom have one.
pub const MAX_INVARIANT_ATOMS: usize = 100;
/// The search is quadratic in the variables.
pub const MAX_INVARIANT_VARS: usize = 40;
/// Three cases cost more than a scaling saves on so few variables, if no degree is above 2.
pub const UNSCALED_VARS: usize = 3;
/// Each way to make variables equal is a disjunct.
pub const MAX_PARTITIONS: usize = 200;
/// In more variables, the discriminant costs more than the lower degrees save.
pub const MAX_ELEMENTARY_VARS: usize = 5;

// Learning from conflicts

/// A sentence with this many atoms is worth the clauses that learning sets up.
pub const LEARNT_ATOMS: usize = 40;
/// So is one with this many variables, which a decomposition seldom ends on.
pub const LEARNT_VARS: usize = 8;
/// On such a sentence with few cases and an equation to solve, substitution mostly wins.
pub const LEARNING_WEIGHT: u64 = 12;
/// On any other, learning is mostly the one configuration that ends. The others' weights count this many
/// times, and as many again for each [`LONG_FORMULA`].
pub const ENUMERATION_WEIGHT: u64 = 5;
/// Up to this, which a linear sentence has at any length. They still win if they end almost at once.
pub const MAX_ENUMERATION_WEIGHT: u64 = 40;
/// A step gives a search about a fifth of a second, and then goes on by the other methods.
pub const SEARCH_STEP: u64 = 20_000_000;
/// For a search in a long linear sentence as it was read.
pub const FIRST_SEARCH: u64 = 200_000_000;
/// The first turn of each search is enough for most sentences.
pub const FIRST_TURN: u64 = 1_000_000;
/// Longer turns would keep a search that is about to end waiting.
pub const LONGEST_TURN: u64 = 16_000_000;
/// So many learnt clauses are kept at first. With fewer, dear lemmas of the theory are forgotten too soon.
pub const KEPT_CLAUSES: usize = 3000;
/// The shortest stretch between two restarts.
pub const RESTART_CONFLICTS: u64 = 200;
/// A conflict of so few bounds stays as a clause, beside what is learnt from it.
pub const KEPT_LEMMA_ATOMS: usize = 24;
/// The first try of the complete method on the atoms in play.
pub const FIRST_CORE: u64 = 300_000;
/// It seldom ends on more atoms, so after a failure it waits once longer for each so many.
pub const CORE_ATOMS: usize = 30;
/// Each try to drop atoms from a core is a decision of its own.
pub const CORE_TRIES: usize = 60;
/// Intervals can narrow for ever, and seldom refute late.
pub const NARROWING_ROUNDS: usize = 4;
/// A longer end costs more in each later sum than it tells.
pub const MAX_END_BITS: usize = 128;
/// Binary places of the points at which a tangent is tried. Short numbers keep the simplex quick.
pub const TANGENT_BITS: [usize; 4] = [0, 2, 5, 10];
/// A small variable starts with 0 and 1, which is all that most multipliers need.
pub const FIRST_VALUES: usize = 2;
/// The subtropical question has an atom for each pair of terms of a polynomial.
pub const MAX_TERM_PAIRS: usize = 20_000;
/// A steeper curve gives numbers too long to test.
pub const MAX_CURVE_DEGREE: u64 = 200;
/// In more variables, a descent does not find the few solutions that there are.
pub const MAX_DESCENT_VARS: usize = 150;
/// A descent that has not gained a tenth in this many steps is in a hollow.
pub const MAX_STALLED_STEPS: usize = 150;
/// To make a point of the descent exact, and test it.
pub const ROUNDING: u64 = 50_000_000;
/// With fewer variables that have bounds on both sides, slices of their ranges tell too little.
pub const BOXED_VARS: usize = 4;
/// Each slice narrows all ranges, so a longer formula leaves no work for thin ones.
pub const MAX_SHAVED_ATOMS: usize = 5000;
/// For shaving one case.
pub const SHAVING: u64 = 30_000_000;
/// A range is cut into at most two to this power of slices.
pub const MAX_HALVINGS: u32 = 6;
/// Ranges can narrow for ever, by ever smaller steps.
pub const NARROWINGS_A_LINK: usize = 30;
/// A table of more Booleans has too many rows to be worth reading as a sum.
pub const MAX_TABLE_BOOLEANS: usize = 6;
/// The entries of a tableau in floating point, which is dense.
pub const MAX_TABLEAU: usize = 4_000_000;
/// Under a budget, the pump rounds once in so many solutions. The prices have settled by then.
pub const PRICING_ROUNDS: usize = 5;
/// A pump that has found nothing by then seldom does.
pub const PUMP_ROUNDS: usize = 200;
/// To make a vertex exact that was found in floating point, and test it.
pub const VERTEX: u64 = 100_000_000;
/// To test one requirement of a template on one candidate.
pub const COUNTEREXAMPLE: u64 = 30_000_000;
/// To find the parts of a refutation that matter.
pub const TRIMMING: u64 = 200_000_000;
/// A script's next question gets this much with what earlier ones have taught, and then a run of its own.
pub const INCREMENT: u64 = 5_000_000;
/// A linear one gets more, since a run of its own seldom does better.
pub const LINEAR_INCREMENT: u64 = 300_000_000;
/// Atoms that have been popped slow every search, so they may be only this share of those in use.
pub const IDLE_SHARE: usize = 2;
/// So few cost less than starting again.
pub const IDLE_ATOMS: usize = 100;
/// With fewer cases, a search saves little over taking them all.
pub const COVERED_CASES: usize = 64;
/// Without equivalences no shorter body has that many, so this spares the count.
pub const COVERED_ATOMS: usize = 12;
/// Where it wins it mostly wins by far, so it needs no great share.
pub const COVERING_WEIGHT: u64 = 4;

// Assumptions

/// About a second, to find that the user's assumptions contradict each other.
pub const CONSISTENCY: u64 = 100_000_000;
/// To see that one more generic assumption can hold. It is asked at many moves, and may be left out.
pub const GENERIC_CONSISTENCY: u64 = 3_000_000;

// Shortening

/// For each of the two methods on a final answer: about a fifth of a second.
pub const SHORTENING: u64 = 20_000_000;
/// `:minimize` may take this many times more, since the user asked for it.
pub const MINIMIZE_EFFORT: u64 = 50;
/// One question about an atom may take this share, so that a hard one does not starve the rest.
pub const QUESTION_SHARE: u64 = 100;
/// In more variables no decomposition ends within the allowance.
pub const MAX_REFITTED_VARS: usize = 12;
/// Each question is about the whole formula, so beyond this few would be answered.
pub const MAX_PRUNED_ATOMS: usize = 2000;
/// Between blocks, a formula with fewer atoms has too little to lose.
pub const BETWEEN_BLOCKS_ATOMS: usize = 8;
/// Between blocks, shortening in more variables costs more than it saves the next block.
pub const BETWEEN_BLOCKS_VARS: usize = 4;
/// Between blocks it gets a tenth of [`SHORTENING`], and this many times what the inner blocks took.
pub const BETWEEN_BLOCKS_EFFORT: u64 = 4;

// The decomposition

/// Every polynomial is evaluated at every sample, so a pool starts no larger than this.
pub const POOL_POLYS: usize = 160;
/// One polynomial that tells two samples apart is enough; a few give the formula a choice.
pub const MAX_SEPARATORS: usize = 6;
/// A first guess from this many samples is often right, and still cheap to fit.
pub const FIRST_SAMPLES: usize = 600;
/// Each round fits a new formula, so it gathers several points where the last one failed.
pub const COUNTEREXAMPLES_A_ROUND: usize = 24;
/// Polishing a right answer may take this much work, and more if finding it took long.
pub const POLISHING: u64 = 3_000_000;

// The simplifier and the rules

/// Reducing by a known equation is tried at every move, so not on long polynomials.
pub const MAX_REDUCED_TERMS: usize = 400;
/// Each leading term of the equation that is tried costs a division.
pub const MAX_PIVOTS: usize = 3;
/// A remainder that is no shorter after this many steps is given up.
pub const MAX_REDUCTION_STEPS: usize = 4;
/// Comparing all pairs is quadratic, so each part meets only this many of the smallest.
pub const MAX_COMPARED: usize = 64;
/// Longer sums rarely bound a variable, and each try is quadratic in their length.
pub const MAX_PROPAGATED_TERMS: usize = 5;
/// An interval widens with every term, so that of a long sum decides nothing.
pub const MAX_INTERVAL_TERMS: usize = 60;
/// Isolating the roots of a higher degree is too dear to do at every move.
pub const MAX_ISOLATED_DEGREE: u32 = 30;
/// Every atom is tried against each known equation, so only this many are used.
pub const MAX_KNOWN_EQUATIONS: usize = 40;
/// A junction is simplified again at most this often: more finds little, and nests exponentially.
pub const SIMPLIFY_ROUNDS: usize = 5;
/// Each common part that is factored out counts all parts again.
pub const MAX_COMPACTED_PARTS: usize = 2000;
/// Past this many odd powers the sign cases would outgrow what they save, so the rest stay linear.
pub const MAX_SIGN_SPLITS: usize = 4;
/// A product of more factors than this has too many sign cases.
pub const MAX_SPLIT_FACTORS: usize = 3;

// Proofs

/// The weights of the routes to a proof of a sentence. Values make the shortest proofs.
pub const DECISION_WEIGHTS: [u64; 8] = [4, 4, 2, 4, 8, 12, 8, 12];
/// The same for an implication between a question and its answer.
pub const IMPLICATION_WEIGHTS: [u64; 9] = [2, 3, 3, 3, 3, 4, 4, 4, 4];
/// Most implications take less work than this, and need no threads.
pub const PROOF_HEAD_START: u64 = 1_000_000;
/// The work of a search by logic and by signs, before cells are made.
pub const BRIEF_SEARCH: u64 = 20_000;
/// Coq's operations on one bit that count as a unit of work.
pub const COQ_BITS_A_UNIT: u64 = 4;
/// The work on a proof of the answer by substitution alone, which is there to fall back on.
pub const FALLBACK_PROOF: u64 = 100_000_000;
/// The work on a proof of the short answer before that fallback is made, and once it is there.
pub const SHORT_PROOF: [u64; 2] = [20_000_000, 1_000_000_000];
/// The work of a run that is to prove a step which left no trace that will do.
pub const DETOUR: u64 = 200_000_000;
/// Case splits in one propositional proof, besides two for each formula in it. The trace is meant
/// to make them all but needless.
pub const MAX_SPLITS: usize = 20_000;
/// Polynomials whose signs one arithmetic proof may split on, one within the other.
pub const MAX_SIGN_CASES: usize = 12;

// Solved answers

/// Mathematica's `Reduce` is often written where any answer will do, so solving gets only this much.
pub const SOLVING: u64 = 300_000_000;

/// For the values that show a verdict, beyond twice the work of the verdict: about a third of a second.
pub const EVIDENCE: u64 = 30_000_000;

// Identities

/// The work that each method for an inequality may take in the first round.
pub const FIRST_IDENTITY: u64 = 2_000_000;
/// The same, where someone is going to read the identity. It leaves room for thinning it out.
pub const READABLE_IDENTITY: u64 = 30_000_000;
/// For leaving out the squares that an identity can do without.
pub const THINNING: u64 = 20_000_000;
/// Each later round allows this many times more.
pub const IDENTITY_GROWTH: u64 = 6;
/// For the sign of a divisor or a radicand. One that takes more is hardly a side matter.
pub const SIDE_CONDITION: u64 = 20_000_000;
/// Changes of variables can undo each other; after this many within one another, the search gives up.
pub const REDUCTIONS: usize = 40;
/// A longer polynomial is only divided by those of the hypotheses.
pub const FACTORED_TERMS: usize = 120;
/// A factor is a convenience, and worth no more than this.
pub const BRIEF_FACTORING: u64 = 300_000;
/// Difference substitution that has not ended after so many rounds mostly never does.
pub const DIFFERENCE_DEPTH: usize = 5;
/// A semidefinite programme with more unknowns takes minutes.
pub const GRAM_ENTRIES: usize = 30_000;
/// Which inequality of a conjunction is the claim is a guess, so this many are tried.
pub const CLAIMS_TRIED: usize = 2;
/// A sentence with more atoms, or more variables, is not looked at as an inequality.
pub const INEQUALITY_ATOMS: usize = 120;
/// See [`INEQUALITY_ATOMS`]. Each radical and each quotient counts as one.
pub const INEQUALITY_VARS: usize = 24;
/// For solving the equations at a point that floats have proposed.
pub const CONFIRMATION: u64 = 3_000_000;
/// The weight of the search for an identity in a portfolio.
pub const IDENTITY_WEIGHT: u64 = 1;
/// A step tries an identity before a decomposition, for about half a second.
pub const IDENTITY_STEP: u64 = 50_000_000;
/// Each case of a template's denial is an identity of its own in one programme.
pub const TEMPLATE_CASES: usize = 32;
/// A range that takes more to eliminate is first guessed by floats, and then proved.
pub const QUICK_RANGE: u64 = 20_000_000;
/// After this, the elimination gets its turn again.
pub const GUESSED_RANGE: u64 = 600_000_000;
/// For a first bracket of a range, in case the call is cancelled.
pub const BRIEF_BRACKET: u64 = 20_000_000;
/// One part in this many of a time limit is kept for narrowing that bracket.
pub const BRACKET_SHARE: u32 = 5;
/// For deciding whether a term passes a number, in the first round.
pub const FIRST_PROBE: u64 = 2_000_000;
/// Each later round allows this many times more.
pub const PROBE_GROWTH: u64 = 4;
