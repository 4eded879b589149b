//! Signs, and sets of signs.

use std::cmp::Ordering;
use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Not};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sign {
    Negative,
    Zero,
    Positive,
}

impl Sign {
    pub const ALL: [Sign; 3] = [Sign::Negative, Sign::Zero, Sign::Positive];
}

impl From<Ordering> for Sign {
    fn from(ordering: Ordering) -> Self {
        match ordering {
            Ordering::Less => Sign::Negative,
            Ordering::Equal => Sign::Zero,
            Ordering::Greater => Sign::Positive,
        }
    }
}

impl Neg for Sign {
    type Output = Sign;
    fn neg(self) -> Sign {
        self * Sign::Negative
    }
}

impl Mul for Sign {
    type Output = Sign;
    fn mul(self, other: Sign) -> Sign {
        match (self, other) {
            (Sign::Zero, _) | (_, Sign::Zero) => Sign::Zero,
            _ if self == other => Sign::Positive,
            _ => Sign::Negative,
        }
    }
}

/// The signs that a value may have. As a relation to zero, `LE` is `≤ 0`.
///
/// `&`, `|` and `!` are set operations; `-`, `*` and `+` give the signs of the arithmetic result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Signs = Signs(0);
    pub const LT: Signs = Signs(1);
    pub const EQ: Signs = Signs(2);
    pub const LE: Signs = Signs(3);
    pub const GT: Signs = Signs(4);
    pub const NE: Signs = Signs(5);
    pub const GE: Signs = Signs(6);
    pub const ANY: Signs = Signs(7);
    #[cfg(test)]
    pub const RELATIONS: [Signs; 6] = [Self::EQ, Self::NE, Self::LT, Self::LE, Self::GT, Self::GE];

    pub fn contains(self, sign: Sign) -> bool {
        Signs::from(sign).implies(self)
    }

    pub fn implies(self, other: Signs) -> bool {
        self & other == self
    }

    /// The only sign in the set.
    pub fn single(self) -> Option<Sign> {
        Sign::ALL.into_iter().find(|&sign| self == sign.into())
    }

    pub fn pow(self, exponent: u32) -> Signs {
        match exponent {
            0 => Signs::GT,
            _ if exponent % 2 == 1 || !self.contains(Sign::Negative) => self,
            _ => (self & Signs::EQ) | Signs::GT,
        }
    }

    /// The union of `each` over the signs in the set.
    fn union(self, each: impl Fn(Sign) -> Signs) -> Signs {
        Sign::ALL
            .into_iter()
            .filter(|&s| self.contains(s))
            .fold(Signs::NONE, |all, s| all | each(s))
    }
}

impl From<Sign> for Signs {
    fn from(sign: Sign) -> Self {
        Signs(1 << sign as u8)
    }
}

impl BitAnd for Signs {
    type Output = Signs;
    fn bitand(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Signs;
    fn bitor(self, other: Signs) -> Signs {
        Signs(self.0 | other.0)
    }
}

impl Not for Signs {
    type Output = Signs;
    fn not(self) -> Signs {
        Signs(self.0 ^ 7)
    }
}

impl Neg for Signs {
    type Output = Signs;
    fn neg(self) -> Signs {
        Signs((self.0 & 2) | ((self.0 & 1) << 2) | (self.0 >> 2))
    }
}

impl Mul<Sign> for Signs {
    type Output = Signs;
    fn mul(self, sign: Sign) -> Signs {
        match sign {
            Sign::Negative => -self,
            Sign::Zero if self != Signs::NONE => Signs::EQ,
            _ => self,
        }
    }
}

impl Mul for Signs {
    type Output = Signs;
    fn mul(self, other: Signs) -> Signs {
        other.union(|sign| self * sign)
    }
}

impl Add for Signs {
    type Output = Signs;
    fn add(self, other: Signs) -> Signs {
        other.union(|sign| match sign {
            Sign::Zero => self,
            _ if self.contains(-sign) => Signs::ANY,
            _ => sign.into(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_on_sets_matches_arithmetic_on_numbers() {
        let sign = |n: i32| Sign::from(n.cmp(&0));
        let members = |set: Signs| (-2..=2).filter(move |&n| set.contains(sign(n)));
        for (a, b) in Signs::RELATIONS.into_iter().flat_map(|a| Signs::RELATIONS.map(|b| (a, b))) {
            let image = |op: fn(i32, i32) -> i32| {
                let values = members(a).flat_map(|x| members(b).map(move |y| op(x, y)));
                values.fold(Signs::NONE, |all, n| all | sign(n).into())
            };
            assert_eq!(a + b, image(|x, y| x + y));
            assert_eq!(a * b, image(|x, y| x * y));
            assert_eq!(a.pow(2), image(|x, _| x * x));
            assert_eq!(-a, image(|x, _| -x));
        }
    }
}
