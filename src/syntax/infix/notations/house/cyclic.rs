//! `\sum_{cyc}` and `\prod_{cyc}`. The cycle is a run of the alphabet, such as `a b c` or `x_1 x_2 x_3`,
//! among the quantified variables, or among all of the text if there are none.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::budget::tick;
use crate::syntax::ReadError;
use crate::syntax::expr::{Construct, Expr, Op};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::substitute::{Capture, free_names, substitute};
use crate::syntax::infix::token::{Token, lex};

fn follows(a: &Arc<str>, b: &Arc<str>) -> bool {
    let (mut first, mut second) = (a.chars(), b.chars());
    let step =
        first.next_back().zip(second.next_back()).map(|(x, y)| u32::from(x) + 1 == u32::from(y));
    step == Some(true) && first.eq(second)
}

impl Parser<'_> {
    #[inline(never)]
    pub(super) fn cyclic(&mut self) -> Parsed {
        let (head, member) = (self.take(), self.operand_of(Token::Times)?);
        let (names, used) = (Vec::from_iter(self.candidates()), free_names(&member));
        let runs = names
            .chunk_by(follows)
            .filter(|run| run.len() > 2 && run.iter().any(|x| used.contains(x)));
        let [cycle] = runs.collect::<Vec<_>>()[..] else {
            let error = ReadError::new(head.span, "it is not clear which variables go round");
            return Err(error.hint("bind three or more letters in a row, as in `\\forall a,b,c:`, or write the terms out"));
        };
        self.note(format!("`cyc` goes round {}", cycle.join(", ")));
        let turned = |by: usize| {
            let image = |name: &str| {
                cycle
                    .iter()
                    .position(|own| **own == *name)
                    .map(|i| cycle[(i + by) % cycle.len()].clone())
            };
            substitute(
                &member,
                &|name| Some(Expr::leaf(Construct::Name(image(name)?), member.span)),
                Capture::Refused,
            )
        };
        let op = if head.token == Token::Own("sum") { Op::Add } else { Op::Multiply };
        self.node(op, (0..cycle.len()).map(turned).collect::<Parsed<Vec<_>>>()?, head.span)
    }

    fn candidates(&self) -> BTreeSet<Arc<str>> {
        if !self.scopes.bound_names().is_empty() {
            return self.scopes.bound_names().iter().cloned().collect();
        }
        let all = std::iter::successors(Some(lex(self.grammar, self.text, 0)), |&last| {
            Some(self.after(last))
        });
        let names = all
            .take_while(|own| own.token != Token::End)
            .inspect(|_| tick(6))
            .filter(|own| own.token == Token::Name);
        names.map(|own| (self.grammar.spelling)(self.source(own.span)).into()).collect()
    }
}
