//! Three-address code, as the grammar's actions emit it.

use std::collections::{HashMap, HashSet};
use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub enum Op {
    Add,
    Sub,
    Mul,
    Div,
}

/// Where a value is.
#[derive(Clone)]
pub enum Place {
    Number(i64),
    Variable(Rc<str>),
    /// The result of the quad at this index.
    Temporary(usize),
}

enum Quad {
    Binary(Op, Place, Place),
    Negate(Place),
    /// Copies a value to a variable. A statement ends with it, so no later quad reads either.
    Assign(Place, Place),
}

#[derive(Default)]
pub struct Quads {
    quads: Vec<Quad>,
    variables: HashSet<Rc<str>>,
}

#[derive(Debug)]
pub struct NumberTooLarge;

impl Display for NumberTooLarge {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "overflow: the largest number is {}", i64::MAX)
    }
}

impl Op {
    fn sign(self) -> char {
        match self {
            Self::Add => '+',
            Self::Sub => '-',
            Self::Mul => '*',
            Self::Div => '/',
        }
    }

    fn apply(self, left: i64, right: i64) -> Result<i64, &'static str> {
        let result: Option<i64> = match self {
            Self::Add => left.checked_add(right),
            Self::Sub => left.checked_sub(right),
            Self::Mul => left.checked_mul(right),
            Self::Div if right == 0 => return Err("division by zero"),
            Self::Div => left.checked_div(right),
        };
        result.ok_or("overflow")
    }
}

impl Quads {
    pub fn variable(&mut self, name: &str) -> Place {
        let name: Rc<str> = name.into();
        self.variables.insert(name.clone());
        Place::Variable(name)
    }

    pub fn emit(&mut self, op: Op, left: Place, right: Place) -> Place {
        self.push(Quad::Binary(op, left, right))
    }

    pub fn negate(&mut self, operand: Place) -> Place {
        self.push(Quad::Negate(operand))
    }

    pub fn assign(&mut self, name: &str, value: Place) -> Place {
        let variable: Place = self.variable(name);
        self.push(Quad::Assign(variable, value))
    }

    fn push(&mut self, quad: Quad) -> Place {
        self.quads.push(quad);
        Place::Temporary(self.quads.len() - 1)
    }

    /// Each quad as `(+, a, b, t1)`. The temporaries pass over the names that variables have.
    pub fn lines(&self) -> Vec<String> {
        let numbered =
            (1..=self.quads.len() + self.variables.len()).map(|number| format!("t{number}"));
        let temporaries: Vec<String> =
            numbered.filter(|name| !self.variables.contains(name.as_str())).collect();
        let name = |place: &Place| match place {
            Place::Number(value) => value.to_string(),
            Place::Variable(name) => name.to_string(),
            Place::Temporary(index) => temporaries[*index].clone(),
        };
        let line = |(quad, result): (&Quad, &String)| match quad {
            Quad::Binary(op, left, right) => {
                format!("({}, {}, {}, {result})", op.sign(), name(left), name(right))
            }
            Quad::Assign(variable, value) => format!("(=, {}, _, {})", name(value), name(variable)),
            Quad::Negate(operand) => format!("(neg, {}, _, {result})", name(operand)),
        };
        self.quads.iter().zip(&temporaries).map(line).collect()
    }

    /// Runs the quads, and returns the value at `result`.
    pub fn run(&self, result: &Place, bindings: &HashMap<String, i64>) -> Result<i64, String> {
        let value = |place: &Place, temporaries: &[i64]| match place {
            Place::Number(value) => Ok(*value),
            Place::Temporary(index) => Ok(temporaries[*index]),
            Place::Variable(name) => (bindings.get(&**name).copied())
                .ok_or_else(|| format!("`{name}` is unbound: give it a value, as in `{name}=1`")),
        };
        let mut temporaries: Vec<i64> = Vec::new();
        for (index, quad) in self.quads.iter().enumerate() {
            let outcome: Result<i64, &str> = match quad {
                Quad::Binary(op, left, right) => {
                    op.apply(value(left, &temporaries)?, value(right, &temporaries)?)
                }
                Quad::Assign(_, source) => Ok(value(source, &temporaries)?),
                Quad::Negate(operand) => Op::Sub.apply(0, value(operand, &temporaries)?),
            };
            temporaries
                .push(outcome.map_err(|fault| format!("{fault} in {}", self.lines()[index]))?);
        }
        value(result, &temporaries)
    }
}
