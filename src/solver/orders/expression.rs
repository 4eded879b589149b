//! Arithmetic over the features of a variable. Scores only rank, so floating point is enough.

use crate::order::Feature;

pub type Unary = fn(f64) -> f64;
pub type Binary = fn(f64, f64) -> f64;

#[derive(Clone, Debug)]
pub enum Expression {
    Number(f64),
    Feature(Feature),
    Unary(Unary, Box<Expression>),
    /// Applied from left to right.
    Chain(Box<Expression>, Vec<(Binary, Expression)>),
}

impl Expression {
    pub fn value(&self, features: &dyn Fn(Feature) -> f64) -> f64 {
        match self {
            Expression::Number(value) => *value,
            Expression::Feature(feature) => features(*feature),
            Expression::Unary(apply, operand) => apply(operand.value(features)),
            Expression::Chain(first, rest) => {
                let next = |left, (apply, right): &(Binary, Expression)| {
                    apply(left, right.value(features))
                };
                rest.iter().fold(first.value(features), next)
            }
        }
    }
}
