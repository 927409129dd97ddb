//! Binary operators, parsed by precedence from a table.

use super::{Parsed, Parser, TokenKind};
use crate::ast::BinaryOperator;

/// One row of a language's table of binary operators. A higher level binds more tightly.
#[derive(Clone, Copy, Debug)]
pub struct Infix {
    symbol: &'static str,
    operator: BinaryOperator,
    level: u8,
    groups_right: bool,
}

impl Infix {
    /// An operator that groups to the left: `a - b - c` is `(a - b) - c`.
    pub const fn left(level: u8, symbol: &'static str, operator: BinaryOperator) -> Infix {
        Infix { symbol, operator, level, groups_right: false }
    }

    /// An operator that groups to the right: `a ^ b ^ c` is `a ^ (b ^ c)`.
    pub const fn right(level: u8, symbol: &'static str, operator: BinaryOperator) -> Infix {
        Infix { symbol, operator, level, groups_right: true }
    }

    /// How it is written.
    pub fn symbol(self) -> &'static str {
        self.symbol
    }

    /// What it means.
    pub fn operator(self) -> BinaryOperator {
        self.operator
    }

    /// How tightly it binds.
    pub fn level(self) -> u8 {
        self.level
    }
}

impl<'s> Parser<'s> {
    /// `operand { operator operand }`, grouped as the table says.
    pub fn binary(&mut self, table: &[Infix], operand: fn(&mut Parser<'s>) -> Parsed) -> Parsed {
        self.binary_from(0, table, operand)
    }

    /// Takes only operators of level `lowest` and above. The right operand of one takes only those
    /// that bind more tightly still, and leaves the others to this loop.
    fn binary_from(
        &mut self,
        lowest: u16,
        table: &[Infix],
        operand: fn(&mut Parser<'s>) -> Parsed,
    ) -> Parsed {
        self.nested(|parser| {
            let mut left = operand(parser)?;
            while let Some(infix) = parser.infix(table).filter(|it| u16::from(it.level) >= lowest) {
                let symbol = parser.advance();
                let tighter = u16::from(infix.level) + u16::from(!infix.groups_right);
                let right = parser.binary_from(tighter, table, operand)?;
                left = parser.node(infix.operator.into(), symbol, [left, right]);
            }
            Ok(left)
        })
    }

    /// The row for the next token, if it is an operator.
    #[inline]
    pub(crate) fn infix(&self, table: &[Infix]) -> Option<Infix> {
        if !matches!(self.kind(), TokenKind::Symbol | TokenKind::Keyword) {
            return None;
        }
        // Most rows differ in the first byte, which is far quicker to compare than the text.
        let first = self.peek().as_bytes().first();
        table.iter().find(|it| it.symbol.as_bytes().first() == first && self.at(it.symbol)).copied()
    }
}
