//! A mixed-integer linear program, in no solver's terms.

/// A column of a [`Program`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Variable(pub(super) usize);

/// A row of a [`Program`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constraint(pub(super) usize);

/// A question to the solution: what would it cost to move a constraint?
#[derive(Clone, Copy, Debug)]
pub(crate) struct Probe(pub(super) usize);

/// A sum of weighted variables and a constant.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expression {
    pub(super) terms: Vec<(Variable, f64)>,
    pub(super) constant: f64,
}

impl Expression {
    /// This plus `factor` times `other`.
    pub(crate) fn plus(mut self, factor: f64, other: impl Into<Self>) -> Self {
        self.add(factor, other);
        self
    }

    pub(crate) fn add(&mut self, factor: f64, other: impl Into<Self>) {
        let other = other.into();
        let terms = other.terms.into_iter();
        self.terms
            .extend(terms.map(|(variable, weight)| (variable, factor * weight)));
        self.constant += factor * other.constant;
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.terms.is_empty()
    }

    pub(super) fn value(&self, values: &[f64]) -> f64 {
        self.terms
            .iter()
            .fold(self.constant, |sum, (variable, weight)| {
                sum + weight * values[variable.0]
            })
    }

    /// Leaves one term a variable and none of weight 0, as the solvers demand.
    fn merge_terms(&mut self) {
        self.terms.sort_by_key(|term| term.0);
        self.terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += next.1;
            }
            same
        });
        self.terms.retain(|term| term.1 != 0.0);
    }
}

impl From<f64> for Expression {
    fn from(constant: f64) -> Self {
        Self {
            terms: Vec::new(),
            constant,
        }
    }
}

impl From<Variable> for Expression {
    fn from(variable: Variable) -> Self {
        Self {
            terms: vec![(variable, 1.0)],
            constant: 0.0,
        }
    }
}

impl From<&Self> for Expression {
    fn from(expression: &Self) -> Self {
        expression.clone()
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Column {
    pub(super) lower: f64,
    pub(super) upper: f64,
    pub(super) integer: bool,
    pub(super) cost: f64,
    /// A tiny cost that chooses among equal optima, and is left out of the reported cost.
    pub(super) tie_break: f64,
}

impl Column {
    pub(super) fn objective(&self) -> f64 {
        self.cost + self.tie_break
    }
}

/// `expression = 0`, or `expression ≤ 0`.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) expression: Expression,
    pub(super) equality: bool,
}

/// A cost to minimise under linear constraints.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
    /// Rows, each with the amount that a unit of the probe adds to its expression.
    probes: Vec<(Constraint, f64)>,
}

impl Program {
    /// A variable from 0 to `upper`, with a cost for each unit.
    pub(crate) fn variable(&mut self, upper: f64, cost: f64) -> Variable {
        self.columns.push(Column {
            lower: 0.0,
            upper,
            integer: false,
            cost,
            tie_break: 0.0,
        });
        Variable(self.columns.len() - 1)
    }

    /// As [`Self::variable`], but the constant 0 if there is no room above 0.
    pub(crate) fn quantity(&mut self, upper: f64, cost: f64) -> Expression {
        if upper > 0.0 {
            self.variable(upper, cost).into()
        } else {
            Expression::default()
        }
    }

    pub(crate) fn require_integer(&mut self, variable: Variable) {
        self.columns[variable.0].integer = true;
    }

    pub(crate) fn break_ties(&mut self, expression: &Expression, cost: f64) {
        for (variable, weight) in &expression.terms {
            self.columns[variable.0].tie_break += weight * cost;
        }
    }

    /// Demands `left = right`.
    pub(crate) fn equal(
        &mut self,
        left: impl Into<Expression>,
        right: impl Into<Expression>,
    ) -> Constraint {
        self.push_row(left.into().plus(-1.0, right), true)
    }

    /// Demands `left ≤ right`.
    pub(crate) fn at_most(
        &mut self,
        left: impl Into<Expression>,
        right: impl Into<Expression>,
    ) -> Constraint {
        self.push_row(left.into().plus(-1.0, right), false)
    }

    fn push_row(&mut self, mut expression: Expression, equality: bool) -> Constraint {
        expression.merge_terms();
        self.rows.push(Row {
            expression,
            equality,
        });
        Constraint(self.rows.len() - 1)
    }

    /// Asks for the marginal cost of adding to a constraint's left side.
    pub(crate) fn probe_left(&mut self, constraint: Constraint) -> Probe {
        self.probes.push((constraint, 1.0));
        Probe(self.probes.len() - 1)
    }

    /// Asks for the marginal cost of adding to a constraint's right side.
    pub(crate) fn probe_right(&mut self, constraint: Constraint) -> Probe {
        self.probes.push((constraint, -1.0));
        Probe(self.probes.len() - 1)
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.columns.len()
    }

    pub(crate) fn constraint_count(&self) -> usize {
        self.rows.len()
    }

    /// The probes, unless integer variables leave marginal costs undefined.
    pub(super) fn answerable_probes(&self) -> &[(Constraint, f64)] {
        if self.integer_count() == 0 {
            &self.probes
        } else {
            &[]
        }
    }

    pub(super) fn integer_count(&self) -> usize {
        self.columns.iter().filter(|column| column.integer).count()
    }
}
