//! Polynomials for tests.

use super::{Int, Monomial, Poly, Term, Var};

/// Reads `3aab - c + 1`: the letters are the variables from 0 up, repeated for a power.
pub fn poly(text: &str) -> Poly {
    let term = |word: &str| {
        let (number, letters) = word.split_at(word.find(char::is_alphabetic).unwrap_or(word.len()));
        let unit = if number == "-" { -1 } else { 1 };
        let var = |letter: u8| Poly::var(Var::new(usize::from(letter - b'a')));
        letters
            .bytes()
            .fold(Poly::constant(number.parse::<i64>().unwrap_or(unit)), |p, x| p * var(x))
    };
    let text = text.replace(' ', "").replace('-', "+-");
    text.split('+').filter(|word| !word.is_empty()).fold(Poly::zero(), |sum, word| sum + term(word))
}

/// Not constant; has at most `terms` terms of total degree at most `degree`.
pub fn random_poly(
    rng: &mut fastrand::Rng,
    vars: usize,
    degree: u32,
    terms: usize,
    bits: usize,
) -> Poly {
    let mut term = |_| {
        let times = |m: Monomial, x| m.times(&Monomial::power(Var::new(x), 1));
        let monomial =
            (0..rng.u32(0..=degree)).map(|_| rng.usize(..vars)).fold(Monomial::default(), times);
        let size =
            (0..bits).fold(Int::ZERO, |n, _| (&n << 1) + Int::from(rng.u32(0..2))) + Int::ONE;
        Term { monomial, coefficient: if rng.bool() { size } else { -size } }
    };
    loop {
        let p = Poly::from_terms((0..terms).map(&mut term).collect());
        if !p.is_constant() {
            return p;
        }
    }
}
